"""Paints the lesions of two visits: stable, new, enlarged or brighter ones, and the reverse of each."""

import math
from dataclasses import dataclass

import torch
from numpy.random import Generator
from torch import Tensor

from ..samples.painting import Paint
from ..samples.patches import blur, pick, ramp, smooth_noise
from ..samples.shapes import Shape, Shapes, ovoid
from ..samples.synthetic_brains import components
from .subjects import Subject

CHANGED_SHARE = 0.3
"""A voxel has changed where the other visit lacks this share of its contrast. A bright lesion that loses 15 % of its
signal, which is a clear change, loses little more."""
KINDS = {"new": 0.52, "lobe": 0.15, "rim": 0.1, "brighter": 0.23}


@dataclass(frozen=True)
class Course:
    """Each tensor is (visit, z, y, x)."""

    contrast: Tensor
    """What lesions add to the FLAIR, as a share of white matter's signal."""
    lesions: Tensor
    gained: Tensor
    """The lesion that this visit has and the other lacks."""
    weight: Tensor
    """What small changes weigh more in the loss."""

    @staticmethod
    def draw(
        random: Generator, subject: Subject, shapes: Shapes, level: float, stable: int, changes: tuple[int, int]
    ) -> "Course":
        """`changes` are the numbers of lesions that shrink or resolve, and that grow or are new."""
        allowed = subject.ground.allowed
        old = Paint.of(random, stable_shapes(random, subject, shapes, stable), allowed, level)
        # A stable lesion's contrast is never quite the same twice.
        drift = (random.normal(0, 0.04) + 0.05 * smooth_noise(random, len(allowed), 10)[0]).clamp(-0.12, 0.12)
        contrast = torch.stack([old.contrast * (1 - drift), old.contrast * (1 + drift)])
        lesions = old.label.maximum(subject.lesions).repeat(2, 1, 1, 1)
        outlines, weight = torch.zeros_like(lesions), torch.zeros_like(lesions)
        for visit, count in enumerate(changes):
            for kind, number in zip(KINDS, random.multinomial(count, list(KINDS.values())), strict=True):
                if number:
                    painted = changing_shapes(random, subject, shapes, kind, int(number), lesions[1 - visit])
                    paint = Paint.of(random, painted, allowed, level * random.uniform(0.9, 1.3))
                    left = share_at_other_visit(random, paint, kind)
                    for at, share in ((visit, torch.ones(())), (1 - visit, left)):
                        contrast[at] += (paint.contrast * share - contrast[at].clamp(min=0)).clamp(min=0)
                        lesions[at] = lesions[at].maximum(paint.label * ramp(share - 0.5, 0.2))
                    outlines[visit] = outlines[visit].maximum(paint.label)
                    weight[visit] = weight[visit].maximum(paint.weight)
        lacking = (contrast - contrast.flip(0).clamp(min=0)) / contrast.clamp(min=0.01)
        return Course(contrast, lesions, outlines * ramp(lacking - CHANGED_SHARE, 0.2), weight)

    def flair(self, subject: Subject, visit: int) -> Tensor:
        """A lesion takes the place of some of the normal brightness beneath it."""
        flair, contrast = subject.flairs[visit], self.contrast[visit]
        return flair + contrast - (0.8 * (flair - 1)).minimum(0.4 * contrast).clamp(min=0)


def stable_shapes(random: Generator, subject: Subject, shapes: Shapes, count: int) -> list[Shape]:
    if not count:
        return []
    lesions, draw = subject.ground.scattered(random, shapes, count), random.random()
    if draw < 0.2:
        return [*lesions, subject.ground.confluent(random)]
    return lesions + components(subject.unpainted_lesions, smallest=30) if draw < 0.45 else lesions


def changing_shapes(
    random: Generator, subject: Subject, shapes: Shapes, kind: str, count: int, old: Tensor
) -> list[Shape]:
    ground = subject.ground
    if kind == "new" or (kind == "brighter" and random.random() < 0.5):
        return ground.scattered(random, shapes, count)
    sites = ground.white > 0.8
    if kind == "lobe":
        near = blur(old, 1.2)
        beside = (near > 0.1) & (near < 0.4) & (ground.allowed > 0.7)
        sites = beside if beside.any() else sites
    if not sites.any():
        return []
    voxels, least_mm3, most_mm3 = sites.nonzero(), *((150, 4000) if kind == "rim" else (30, 900))
    volumes = (math.exp(random.uniform(math.log(least_mm3), math.log(most_mm3))) for _ in range(count))
    return [ovoid(random, pick(random, voxels), len(old), volume, lumpiness=0.13) for volume in volumes]


def share_at_other_visit(random: Generator, paint: Paint, kind: str) -> Tensor:
    """Of the painted contrast."""
    if kind == "rim":
        return ramp(blur(paint.label, 2) - random.uniform(0.62, 0.85), 0.25)
    return torch.tensor(random.uniform(0.1, 0.6) if kind == "brighter" else 0.0)
