"""Paints lesions into the cortex: faint on the FLAIR, and plain on an MP2RAGE."""

from dataclasses import dataclass

import torch
from numpy.random import Generator
from torch import Tensor

from .mp2rage import GREY_RATE
from .patches import blur, pick
from .shapes import ovoid

INTRACORTICAL_SHARE = 0.3


@dataclass(frozen=True)
class CorticalLesion:
    soft: Tensor
    flair_gain: float
    rate: float
    intracortical: bool

    @property
    def label(self) -> Tensor:
        return ((self.soft - 0.45) * 6 + 0.5).clamp(0, 1)

    def on_flair(self, flair: Tensor, cortex_level: float) -> Tensor:
        return flair.lerp(flair.clamp(min=cortex_level) * self.flair_gain, self.soft)

    def on_rates(self, rates: Tensor) -> Tensor:
        return rates.lerp(rates.clamp(max=self.rate), self.soft)


def cortical_lesion(random: Generator, cortex: Tensor, white: Tensor, sites: Tensor) -> CorticalLesion | None:
    """Leukocortical ones lie on the border of the cortex and the white matter, intracortical ones keep out of that."""
    within = random.random() < INTRACORTICAL_SHARE
    near_white = blur(white, 1.2)
    sites = (
        sites
        & (cortex > 0.6)
        & (blur(cortex + white, 1.2) > 0.8)
        & ((near_white < 0.2) if within else (near_white > 0.3))
    )
    if not sites.any():
        return None
    shape = ovoid(random, pick(random, sites.nonzero()), len(cortex), random.uniform(2.5, 5.5) ** 3).whole(cortex)
    soft = blur(shape * (cortex if within else (cortex + white).clamp(max=1)), 0.5)
    if soft.max() <= 0.7:
        return None
    return CorticalLesion(soft / soft.max(), random.uniform(1.1, 1.4), GREY_RATE * random.uniform(0.6, 0.85), within)


def with_cortical_lesions(
    random: Generator, flair: Tensor, rates: Tensor, cortex: Tensor, white: Tensor
) -> tuple[Tensor, Tensor, Tensor]:
    """The FLAIR, the rates and the label, with about one lesion in each 32-cube that holds cortex."""
    label = torch.zeros_like(flair)
    if (cortex > 0.6).any():
        level = float(flair[cortex > 0.6].median())
        for _ in range(random.poisson(min(8, flair.numel() / 32**3))):
            lesion = cortical_lesion(random, cortex, white, label == 0)
            if lesion:
                flair, rates, label = lesion.on_flair(flair, level), lesion.on_rates(rates), label.maximum(lesion.label)
    return flair, rates, label
