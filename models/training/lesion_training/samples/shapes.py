"""The shapes of lesions: real outlines, and ovoids for the small ones that the outlines lack."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from numpy.random import Generator
from scipy.spatial.transform import Rotation
from torch import Tensor

from ..interpolation import sample
from .patches import lattice, pick

LARGEST_MOVED_MM3 = 2500
Box = tuple[slice, ...]
WHOLE_PATCH: Box = (slice(None),) * 3


@dataclass(frozen=True)
class Shape:
    """A lesion's share of each voxel, within a box of the patch."""

    box: Box
    share: Tensor
    gain: float = 1
    """Its contrast against the usual one."""
    around_csf: bool = False
    """Whether it closes over a narrow horn, whose CSF then shows on the T1 alone."""

    def whole(self, like: Tensor) -> Tensor:
        share = torch.zeros_like(like)
        share[self.box] = self.share
        return share


@dataclass(frozen=True)
class Outline:
    voxels_mm: Tensor
    """MNI coordinates, as (z, y, x)."""

    def at(self, points_mm: Tensor) -> Tensor:
        corner = self.voxels_mm.amin(0) - 1
        inside = self.voxels_mm - corner
        box = torch.zeros((inside.amax(0) + 2).tolist())
        box[inside.unbind(1)] = 1
        return sample(box[None], points_mm - corner)[0]


class Shapes:
    def __init__(self, file: Path | None) -> None:
        """Without a file of outlines, every lesion is an ovoid."""
        self.outlines: list[Outline] = []
        if file:
            with np.load(file) as archive:
                voxels = torch.from_numpy(archive["mni_mm"][:, ::-1].astype(np.int32))
                self.outlines = [Outline(part) for part in voxels.split(archive["sizes"].tolist())]
        self.movable = [outline for outline in self.outlines if len(outline.voxels_mm) <= LARGEST_MOVED_MM3]

    def at_site(self, random: Generator, sites: Tensor, size: int) -> Shape:
        """Of random size and direction, near one of the sites' voxels."""
        centre = pick(random, sites) + torch.from_numpy(random.uniform(-1, 1, 3)).float()
        if random.random() < 0.7 or not self.movable:
            largest_mm3 = random.choice([70, 250, 3000], p=[0.45, 0.35, 0.2])
            return ovoid(random, centre, size, math.exp(random.uniform(math.log(3), math.log(largest_mm3))))
        outline = self.movable[int(random.integers(len(self.movable)))]
        scale, middle = random.uniform(0.55, 1.1), outline.voxels_mm.float().mean(0)
        box, offsets = surroundings(random, centre, size, scale * float((outline.voxels_mm - middle).norm(dim=1).max()))
        return Shape(box, outline.at(offsets / scale + middle))


def ovoid(random: Generator, centre: Tensor, size: int, volume_mm3: float, lumpiness: float = 0.1) -> Shape:
    radius, stretch = (volume_mm3 * 3 / (4 * math.pi)) ** (1 / 3), np.exp(random.normal(0, 0.28, 3))
    radii = torch.from_numpy(np.maximum(0.75, radius * stretch / stretch.prod() ** (1 / 3))).float()
    box, offsets = surroundings(random, centre, size, 1.25 * float(radii.max()))
    waves = torch.from_numpy(random.normal(0, 1.6, (4, 3))).float()
    unit = offsets / radii
    lumps = lumpiness * (unit @ waves[:3] + 3 * waves[3]).sin().sum(-1)
    return Shape(box, (0.5 + radii.min() * (1 + lumps - unit.norm(dim=-1))).clamp(0, 1))


def surroundings(random: Generator, centre: Tensor, size: int, radius: float) -> tuple[Box, Tensor]:
    """A box with room for the blur, and its voxels' offsets from the centre, turned at random."""
    box = tuple(slice(max(0, int(at - radius - 3)), int(at + radius + 5)) for at in centre.tolist())
    turn = torch.from_numpy(Rotation.random(rng=random).as_matrix()).float()
    return box, (lattice(size)[box] + (size // 2 - centre)) @ turn
