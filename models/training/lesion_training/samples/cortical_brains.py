"""Patches for the cortical network: z-scored, with the skull, and mostly with a simulated MP2RAGE for the T1."""

import math
from dataclasses import dataclass

import numpy as np
import torch
from numpy.random import Generator
from scipy.spatial.transform import Rotation
from torch import Tensor

from ..cases import Case
from ..regions import Region
from .cortical_lesions import with_cortical_lesions
from .mp2rage import FLUID_RATE, GREY_RATE, WHITE_RATE, rates_of, uniform_image
from .patches import blur, sample
from .real_brains import RealBrain, Spots, brighter_cortex
from .scanning import scanned
from .style import Style
from .synthetic_brains import SyntheticBrain, with_lesions

UNI_SHARE = 0.65


@dataclass(frozen=True)
class Spread:
    """The mean and the standard deviation of an image in the brain."""

    mean: float
    deviation: float

    @staticmethod
    def of(image: Tensor, brain: Tensor) -> "Spread":
        values = image[brain & (image != 0)]
        return Spread(float(values.mean()), float(values.std())) if len(values) else Spread(0, 1)

    def z_scored(self, image: Tensor, random: Generator | None = None) -> Tensor:
        """Atrophy and the brain mask change the deviation from one patient to the next. No image stays zero."""
        jitter = math.exp(random.normal(0, 0.15)) if random else 1
        return (image - self.mean) / (self.deviation * jitter) if image.any() else image


def augmented_points(random: Generator, centre: Tensor, size: int) -> Tensor:
    """As in the paper: turned about z by up to 90 degrees, scaled by up to 5 %, and flipped along any axis."""
    steps = torch.arange(size) - (size - 1) / 2
    offsets = torch.stack(torch.meshgrid(steps, steps, steps, indexing="ij"), -1)
    turn = Rotation.from_rotvec([random.uniform(-0.5, 0.5) * math.pi, 0, 0]).as_matrix()
    linear = turn * random.uniform(0.95, 1.05) * random.choice([-1, 1], 3)
    return centre + offsets @ torch.from_numpy(linear.T).float()


def uni_of(random: Generator, rates: Tensor) -> Tensor:
    """Without its noisy background, as the product shows it to a network. The brain's median is about 1."""
    return uniform_image(random, rates * random.uniform(0.93, 1.07), random.uniform(0, 0.03)) * (rates > 0.01) / 0.5


class RealCortex(RealBrain):
    def __init__(self, case: Case, style: Style, slice_mm: float) -> None:
        super().__init__(case, style, slice_mm)
        self.lesions = Spots(case.volumes["label"] > 0.5, equally=True)
        self.flair_spread, self.t1_spread = (Spread.of(image, self.brain) for image in self.volumes[:2])
        # Thick slices show no cortex to paint in.
        self.tissues = None
        if "t1" in case.volumes and slice_mm < 2:
            rates = rates_of(case)
            self.tissues = torch.stack([rates, *cortex_and_white(case, rates)])
            self.uni_spread = Spread.of(uni_of(np.random.default_rng(0), rates), self.brain)

    def whole(self) -> Tensor:
        flair, t1 = self.volumes[:2]
        if self.tissues is None:
            return torch.stack([self.flair_spread.z_scored(flair), self.t1_spread.z_scored(t1)])
        uni = uni_of(np.random.default_rng(0), self.tissues[0])
        return torch.stack([self.flair_spread.z_scored(flair), self.uni_spread.z_scored(uni)])

    def in_reach(self) -> Tensor:
        return self.brain

    def patch(self, random: Generator, size: int, hard: bool = False) -> tuple[Tensor, Tensor]:
        centre = self.centre(random) + torch.from_numpy(random.uniform(-10, 10, 3)).float()
        points = augmented_points(random, centre, size)
        flair, t1, white_prior, _, label, plain, cortex = sample(self.volumes, points)
        if random.random() < 0.4:
            flair = flair * brighter_cortex(random, flair, cortex)
        paint = self.painted(random, plain, white_prior)
        flair, label, cortical = flair * paint.flair, label.maximum(paint.label), torch.zeros_like(label)
        if self.tissues is not None and random.random() < UNI_SHARE:
            rates, cortex, white = sample(self.tissues, points)
            flair, rates, cortical = with_cortical_lesions(random, flair, rates * paint.t1, cortex, white)
            flair, t1, label = scanned(random, flair, uni_of(random, rates), label.maximum(cortical), 0, 0)
            t1 = self.uni_spread.z_scored(t1, random)
        else:
            flair, t1, label = scanned(random, flair, t1 * paint.t1, label, 0, 0.15)
            t1 = self.t1_spread.z_scored(t1, random)
        return torch.stack([self.flair_spread.z_scored(flair, random), t1]), torch.stack([label, cortical])


def cortex_and_white(case: Case, rates: Tensor) -> tuple[Tensor, Tensor]:
    """Where the regions and the image agree, clear of the patient's own lesions."""
    regions = case.volumes["regions"]
    mantle = ((regions == Region.CORTEX) | (regions == Region.WHITE_MATTER)) & (case.volumes["label"] == 0)
    white = rates > (GREY_RATE + WHITE_RATE) / 2
    return ((regions == Region.CORTEX) & mantle & ~white & (rates > 0.75 * GREY_RATE)).float(), (mantle & white).float()


class SyntheticCortex(SyntheticBrain):
    def patch(self, random: Generator, size: int, hard: bool = False) -> tuple[Tensor, Tensor]:
        centre, outline = self.place(random, min(size, 40))
        tissues = self.tissues_at(random, augmented_points(random, centre, size))
        level = random.uniform(1.05, 1.5)
        paint = self.painted(random, tissues, outline, level)
        flair = with_lesions(tissues.flair(random, level), paint, level)
        grey_rate = GREY_RATE * (1 + 0.25 * tissues.deep + 0.03 * tissues.broad[1])
        rates = WHITE_RATE * tissues.white + grey_rate * tissues.grey + FLUID_RATE * tissues.fluid
        cortex = tissues.grey * (1 - tissues.deep) * (1 - tissues.posterior)
        flair, rates, cortical = with_cortical_lesions(random, flair, rates * paint.t1, cortex, tissues.white)
        in_mask = tissues.to_surface < random.uniform(0, 5)
        flair, rates = blur(torch.stack([flair, rates]), random.uniform(0.4, 0.7)) * in_mask
        flair, uni, label = scanned(random, flair, uni_of(random, rates), paint.label.maximum(cortical), 0, 0)
        images = Spread(0.93, 0.27).z_scored(flair, random), Spread(0.97, 0.43).z_scored(uni, random)
        return torch.stack(images), torch.stack([label, cortical])
