"""Trilinear interpolation."""

import torch
from torch import Tensor
from torch.nn import functional


def sample(volumes: Tensor, points: Tensor) -> Tensor:
    """Reads (channel, z, y, x) volumes at (z, y, x) voxel coordinates; zero outside."""
    if volumes.dtype != torch.float32:
        # Only the part in reach is converted.
        last = torch.tensor(volumes.shape[1:]) - 1
        rough = points[::4, ::4, ::4].reshape(-1, 3)
        low = (rough.amin(0) - 7).long().clamp(min=0).minimum(last - 1)
        high = (rough.amax(0) + 8).long().minimum(last).maximum(low + 1) + 1
        volumes, points = volumes[:, low[0] : high[0], low[1] : high[1], low[2] : high[2]].float(), points - low
    scaled = points * (2 / (torch.tensor(volumes.shape[1:]) - 1)) - 1
    return functional.grid_sample(volumes[None], scaled.flip(-1)[None], align_corners=True)[0]
