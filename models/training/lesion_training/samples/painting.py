"""Paints lesions into patches: real outlines, and ovoids for the small ones that the outlines lack."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from numpy.random import Generator
from scipy.spatial.transform import Rotation
from torch import Tensor

from .patches import blur, pick, sample, smooth_noise

LARGEST_MOVED_MM3 = 2500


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

    def scattered(self, random: Generator, sites: Tensor, count: int) -> list[Tensor]:
        """Lesions of random size and direction, each centred on a voxel of the mask."""
        size = sites.shape[-1]
        centres = sites.nonzero()
        steps = torch.arange(size).float()
        grid = torch.stack(torch.meshgrid(steps, steps, steps, indexing="ij"), -1)
        lesions = []
        for _ in range(count if len(centres) else 0):
            turn = torch.from_numpy(Rotation.random(rng=random).as_matrix()).float()
            offsets = (grid - pick(random, centres) - random.uniform(-0.5, 0.5)) @ turn
            if random.random() < 0.5 or not self.movable:
                radii = torch.tensor(random.uniform(1.4, 3) * random.uniform([0.85, 0.85, 1], [1.1, 1.1, 1.8])).float()
                lesions.append((0.5 + radii.min() * (1 - (offsets / radii).norm(dim=-1))).clamp(0, 1))
            else:
                outline = self.movable[int(random.integers(len(self.movable)))]
                lesions.append(outline.at(offsets / random.uniform(0.55, 1.1) + outline.voxels_mm.float().mean(0)))
        return lesions


@dataclass(frozen=True)
class Paint:
    """Factors by which lesions change the FLAIR and the T1, and their label."""

    flair: Tensor
    t1: Tensor
    label: Tensor

    @property
    def t2(self) -> Tensor:
        return self.flair.pow(1.3)

    @staticmethod
    def none(like: Tensor) -> "Paint":
        return Paint(torch.ones_like(like), torch.ones_like(like), torch.zeros_like(like))

    @staticmethod
    def of(random: Generator, lesions: list[Tensor], allowed: Tensor, faintest: float, spread: float = 0.7) -> "Paint":
        """The label ends where a lesion has half its brightness."""
        flair, t1, label = (torch.zeros_like(allowed) for _ in range(3))
        texture = 1 + 0.16 * smooth_noise(random, allowed.shape[-1], 4)[0]
        for lesion in lesions:
            soft = blur(lesion * allowed, random.uniform(0.4, 1.0))
            if soft.max() < 0.55:
                continue
            soft = soft / soft.max()
            core = blur(soft, 1.2)
            # A rater needs more contrast to mark a speck than a patch.
            least = faintest * float(np.clip((80 / soft.sum().item()) ** 0.25, 0.6, 1.25))
            flair = flair.maximum(soft * (0.75 + 0.3 * core) * texture * (least + random.triangular(0, 0, spread)))
            enhances = random.random() < 0.04
            t1 = t1 + soft * (0.5 + 0.5 * core) * (0.35 if enhances else -random.uniform(0.06, 0.5))
            label = label.maximum(((soft - 0.42) * 6 + 0.5).clamp(0, 1))
        return Paint(1 + flair, (1 + t1).clamp(min=0.3), label)

    def over(self, other: "Paint") -> "Paint":
        return Paint(self.flair.maximum(other.flair), self.t1 * other.t1, self.label.maximum(other.label))


def hard_lesions(random: Generator, shapes: Shapes, white: Tensor, grey: Tensor, faintest: float) -> Paint:
    """What is missed most: faint specks in white matter, and bright lesions that reach into grey."""
    specks = shapes.scattered(random, white > 0.9, int(random.integers(1, 4)))
    in_grey = shapes.scattered(random, grey > 0.9, int(random.random() < 0.5))
    tissue = (white + grey).clamp(max=1)
    return Paint.of(random, specks, white, faintest, 0.3).over(Paint.of(random, in_grey, tissue, 0.45, 0.45))
