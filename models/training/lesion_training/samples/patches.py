"""Cuts patches out of volumes, and makes the random fields that every augmentation uses."""

from collections.abc import Sequence

import numpy as np
import torch
from numpy.random import Generator
from scipy.spatial.transform import Rotation
from torch import Tensor
from torch.nn import functional


def smooth_noise(random: Generator, size: int, wavelength: float, channels: int = 1) -> Tensor:
    """(channels, size, size, size), near unit variance; the wavelength is in voxels."""
    knots = int(size / wavelength) + 2
    coarse = torch.from_numpy(random.standard_normal((channels, knots, knots, knots), dtype=np.float32))
    places = torch.arange(size) / wavelength + random.uniform(0, 1)
    weights = torch.exp(-2 * (places[:, None] - torch.arange(knots)) ** 2)
    weights = weights / weights.norm(dim=1, keepdim=True)
    return separable(coarse, [weights] * 3)


def separable(volumes: Tensor, matrices: Sequence[Tensor]) -> Tensor:
    """Applies one matrix along each of z, y and x."""
    for axis, matrix in enumerate(matrices):
        volumes = along(volumes, axis, matrix)
    return volumes


def along(volumes: Tensor, axis: int, matrix: Tensor) -> Tensor:
    if axis == 0:
        mixed: Tensor = (matrix @ volumes.flatten(-2)).unflatten(-1, volumes.shape[-2:])
        return mixed
    return matrix @ volumes if axis == 1 else volumes @ matrix.T


def blur(volumes: Tensor, sigma: float) -> Tensor:
    places = torch.arange(volumes.shape[-1])
    weights = torch.exp(-0.5 * ((places[:, None] - places) / max(sigma, 0.05)) ** 2)
    weights[weights < 1e-6] = 0  # Numbers too small for a float make the products very slow.
    return separable(volumes, [weights / weights.sum(1, keepdim=True)] * 3)


def sampling_points(random: Generator, centre: Tensor, size: int, zoom: float, warp: float) -> Tensor:
    """Where a patch's voxels lie in a volume: turned, stretched, bent and perhaps mirrored left to right."""
    steps = torch.arange(size) - (size - 1) / 2
    offsets = torch.stack(torch.meshgrid(steps, steps, steps, indexing="ij"), -1)
    stretch = zoom * random.uniform(0.92, 1.08, 3) * [1, 1, random.choice([-1, 1])]
    linear = Rotation.from_rotvec(random.normal(0, 0.14, 3)).as_matrix() * stretch
    bend = warp * smooth_noise(random, size, 12, 3).movedim(0, -1)
    return centre + offsets @ torch.from_numpy(linear.T).float() + bend


def sample(volumes: Tensor, points: Tensor) -> Tensor:
    """Reads (channel, z, y, x) volumes at (z, y, x) voxel coordinates; zero outside."""
    scaled = 2 * points / (torch.tensor(volumes.shape[1:]) - 1) - 1
    return functional.grid_sample(volumes[None], scaled.flip(-1)[None], align_corners=True)[0]


def pick(random: Generator, voxels: Tensor) -> Tensor:
    return voxels[int(random.integers(len(voxels)))].float()
