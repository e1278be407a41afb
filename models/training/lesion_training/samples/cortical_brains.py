"""Patches for the cortical network: z-scored, with the skull, and often with a simulated MP2RAGE for the T1."""

import math
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import torch
from numpy.random import Generator
from torch import Tensor

from ..cases import Case
from .cortical_lesions import with_cortical_lesions
from .mp2rage import GREY_RATE, WHITE_RATE, rates_from, t1_levels, uniform_image
from .real_brains import RealBrain, Spots
from .scanning import scanned
from .scene import Patch, Scene
from .style import Style
from .synthetic_brains import SyntheticBrain

UNI_SHARE = 0.45


@dataclass(frozen=True)
class Spread:
    """The mean and the standard deviation of an image in the brain."""

    mean: float
    deviation: float

    @staticmethod
    def of(image: Tensor, brain: Tensor) -> "Spread":
        values = image[brain & (image != 0)].float()
        return Spread(float(values.mean()), float(values.std())) if len(values) else Spread(0, 1)

    def z_scored(self, image: Tensor, random: Generator | None = None) -> Tensor:
        """Atrophy and the brain mask change the deviation from one patient to the next. No image stays zero."""
        jitter = math.exp(random.normal(0, 0.15)) if random else 1
        return (image - self.mean) / (self.deviation * jitter) if image.any() else image


USUAL_FLAIR, USUAL_T1, USUAL_UNI = Spread(0.94, 0.24), Spread(0.97, 0.27), Spread(0.97, 0.43)


def uni_of(random: Generator, rates: Tensor) -> Tensor:
    """Without its noisy background, as the product shows it to a network. The brain's median is about 1."""
    return uniform_image(random, rates * random.uniform(0.93, 1.07), random.uniform(0, 0.03)) * (rates > 0.01) / 0.5


def patch_of(random: Generator, scene: Scene, style: Style, flair: Spread, t1: Spread) -> Patch:
    """Its truth has a last channel for the cortical lesions."""
    cortical, alone_share = torch.zeros_like(scene.label), 0.15
    if scene.t1_levels and not scene.thick and random.random() < UNI_SHARE:
        rates = rates_from(scene.t1, scene.t1_levels)
        cortex, white = cortex_and_white(scene.cortex, scene.cortex + scene.white, rates)
        image, rates, cortical = with_cortical_lesions(random, scene.flair, rates, cortex * (1 - scene.label), white)
        scene = replace(scene, flair=image, t1=uni_of(random, rates), label=scene.label.maximum(cortical))
        t1, alone_share, style = USUAL_UNI, 0, replace(style, thick_slices=False)
    return partial(z_scored, scene, cortical, style, (flair, t1), alone_share)


def z_scored(
    scene: Scene, cortical: Tensor, style: Style, spreads: tuple[Spread, Spread], alone_share: float, random: Generator
) -> tuple[Tensor, Tensor]:
    images, truth = scanned(random, scene, style, alone_share)
    for channel, spread in enumerate(spreads):
        images[channel] = spread.z_scored(images[channel], random)
    return images, torch.cat([truth, cortical[None]])


def cortex_and_white(cortex: Tensor, mantle: Tensor, rates: Tensor) -> tuple[Tensor, Tensor]:
    """Where the regions and the image agree."""
    white = rates > (GREY_RATE + WHITE_RATE) / 2
    return cortex * ~white * (rates > 0.75 * GREY_RATE), mantle.clamp(max=1) * white


class RealCortex(RealBrain):
    def __init__(self, case: Case, style: Style, slice_mm: float, healthy: bool = False) -> None:
        super().__init__(case, style, slice_mm, healthy)
        self.lesions = Spots(case.volumes["label"] > 0.5, equally=True)
        self.flair_spread, self.t1_spread = (Spread.of(image, self.brain) for image in self.images[:2])
        # Thick slices show no cortex to paint in.
        self.t1_levels = t1_levels(case) if "t1" in case.volumes and slice_mm < 2 else None

    def whole(self) -> Tensor:
        flair, t1, *priors = super().whole()
        if self.t1_levels is None:
            t1 = self.t1_spread.z_scored(t1)
        else:
            t1 = USUAL_UNI.z_scored(uni_of(np.random.default_rng(0), rates_from(t1, self.t1_levels)))
        return torch.stack([self.flair_spread.z_scored(flair), t1, *priors])

    def draw(self, random: Generator, size: int) -> Patch:
        scene = replace(self.scene(random, size), t1_levels=self.t1_levels)
        return patch_of(random, scene, self.style, self.flair_spread, self.t1_spread)


class SyntheticCortex(SyntheticBrain):
    def draw(self, random: Generator, size: int) -> Patch:
        return patch_of(random, self.scene(random, size), self.style, USUAL_FLAIR, USUAL_T1)
