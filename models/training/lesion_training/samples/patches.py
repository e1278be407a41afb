"""Cuts patches out of volumes, and makes the random fields that every augmentation uses."""

from collections.abc import Sequence
from functools import cache

import numpy as np
import torch
from numpy.random import Generator
from scipy.spatial.transform import Rotation
from torch import Tensor

from ..arrays import Affine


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


@cache
def lattice(size: int) -> Tensor:
    """Each voxel's (z, y, x) from the patch's centre, on a last axis."""
    steps = torch.arange(size).float() - size // 2
    return torch.stack(torch.meshgrid(steps, steps, steps, indexing="ij"), -1)


def sampling_points(
    random: Generator, centre: Tensor, size: int, zoom: float, warp: float, upright: Affine | None = None
) -> Tensor:
    """Where a patch's voxels lie in a volume: turned, stretched, bent and perhaps mirrored left to right."""
    stretch = zoom * random.uniform(0.92, 1.08, 3) * [1, 1, random.choice([-1, 1])]
    linear = Rotation.from_rotvec(random.normal(0, 0.12, 3)).as_matrix() * stretch
    linear = linear if upright is None else upright @ linear
    points = centre + lattice(size) @ torch.from_numpy(linear.T).float()
    return points + warp * smooth_noise(random, size, 12, 3).movedim(0, -1) if warp else points


def moved(points: Tensor, affine: Affine) -> Tensor:
    matrix = torch.from_numpy(affine).float()
    return points @ matrix[:3, :3].T + matrix[:3, 3]


def nearest_bytes(volumes: Tensor, points: Tensor) -> Tensor:
    """Reads (z, y, x, 8) bytes as (8, ...), eight at a time. The border's values go on beyond it."""
    depth, height, width, _ = volumes.shape
    z, y, x = (
        (axis + 0.5).clamp(0, side - 1).int()
        for axis, side in zip(points.movedim(-1, 0).contiguous(), (depth, height, width), strict=True)
    )
    words = volumes.view(torch.int64).flatten().index_select(0, ((z * height + y) * width + x).flatten())
    return words.view(torch.uint8).view(-1, 8).T.contiguous().view(8, *z.shape)


def ramp(values: Tensor, width: float = 1) -> Tensor:
    """From 0 to 1 as the values pass zero."""
    return (values / width + 0.5).clamp(0, 1)


def pick(random: Generator, voxels: Tensor) -> Tensor:
    return voxels[int(random.integers(len(voxels)))].float()
