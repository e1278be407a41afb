"""Scans a patch for the network of structures: as a T1, a FLAIR or both, each with thin or thick slices."""

from enum import Flag, auto

import torch
from numpy.random import Generator
from torch import Tensor

from .acquisition import Slices, noisy, refocused, rippled, shaded
from .priors import PRIORS
from .scanning import with_contrast_agent
from .scene import Scene
from .style import Style

SLICE_MM = 2, 8.5
FLAIR_NOISE, T1_NOISE = 0.08, 0.06
THICK_T1_SHARE = 0.15
"""Of the T1s that do not share a thick FLAIR's slices."""


class Images(Flag):
    FLAIR = auto()
    T1 = auto()
    BOTH = FLAIR | T1


def acquired(random: Generator, scene: Scene, style: Style, images: Images) -> tuple[Tensor, Tensor]:
    """The style's channels, and the truth: lesions, weight and class. The truth stays at 1 mm."""
    seen, absent = scene.flair > 0, torch.zeros_like(scene.flair)
    named = {"flair": absent, "t1": absent} | dict(zip(PRIORS, scene.priors, strict=True))
    slices = None
    if Images.FLAIR in images:
        slices = slices_for(random, len(seen), style.thick_share)
        named["flair"] = degraded(random, scene.flair, slices, FLAIR_NOISE) * seen
    if Images.T1 in images:
        slices = slices if slices and random.random() < 0.55 else slices_for(random, len(seen), THICK_T1_SHARE)
        t1 = degraded(random, with_contrast_agent(random, scene.t1), slices, T1_NOISE)
        if Images.FLAIR in images and random.random() < 0.3:
            t1 = t1.lerp(t1.roll(int(random.choice([-1, 1])), int(random.integers(3))), random.uniform(0, 0.7))
        named["t1"] = t1 * seen
    truth = torch.stack([scene.label, scene.weight, scene.tissue])
    return torch.stack([named[channel] for channel in style.channels]), truth


def slices_for(random: Generator, size: int, thick_share: float) -> Slices | None:
    return Slices.draw(random, size, random.uniform(*SLICE_MM)) if random.random() < thick_share else None


def degraded(random: Generator, image: Tensor, slices: Slices | None, noise: float) -> Tensor:
    image = shaded(random, refocused(random, image), 0.15, 0.05)
    image = rippled(random, image) if random.random() < 0.15 else image
    # Averaging over a slice takes most of the noise away, and a real thick slice keeps some.
    return slices.image(noisy(random, image, 1.5 * noise)) if slices else noisy(random, image, noise)
