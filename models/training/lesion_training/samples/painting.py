"""Paints lesions into a patch, as faint as real ones."""

from dataclasses import dataclass, replace

import numpy as np
import torch
from numpy.random import Generator
from scipy import ndimage
from torch import Tensor

from .landmarks import OCCIPITAL_HORN, Landmarks
from .patches import ramp, smooth_noise
from .scene import Scene
from .shapes import WHOLE_PATCH, Shape, Shapes

OUTLINE_SHARE = 0.42
"""Raters end a lesion where it has this share of its contrast."""
RIM_SHARE = 0.1
BESIDE_BRIGHT_TISSUE = 1.25
"""Beside grey matter or a horn's lining, a rater needs this much more contrast."""
LARGEST_EXTRA_WEIGHT = 4
ENHANCING_SHARE = 0.03
FAINT_SHARE, FAINT_LEVEL = 0.45, 0.72
"""So many thin-slice patches have fainter lesions, and little noise, so that a rater would still see them."""
LEAST_CONTRAST = (100, 1000), (0.16, 0.26)
"""By a lesion's voxels. A fainter plaque would teach the network to mark the normal haze above the ventricles."""


def extra_weight(voxels: Tensor) -> Tensor:
    """Falls with a lesion's size, so that a speck is not lost in the loss beside a plaque."""
    return (30 / voxels.clamp(min=1) ** 0.67).clamp(max=LARGEST_EXTRA_WEIGHT)


@dataclass(frozen=True)
class Ground:
    """Where lesions can lie in a patch."""

    allowed: Tensor
    white: Tensor
    to_wall: Tensor
    to_cortex: Tensor
    places: Landmarks

    def scattered(self, random: Generator, shapes: Shapes, count: int) -> list[Shape]:
        """As often beside a ventricle or the cortex as in deep white matter, and now and then in deep grey."""
        volumes = self.allowed, self.white, self.to_wall, self.to_cortex
        allowed, white, to_wall, to_cortex = (volume[::2, ::2, ::2] for volume in volumes)
        white = (white > 0.8) & (allowed > 0.8)
        kinds = white & (to_cortex > 2.5), white & (to_wall < 3.5), white & (to_cortex < 2.5), (allowed > 0.8) & ~white
        sites = [2 * kind.nonzero() for kind in kinds]
        odds = np.array([0.38, 0.26, 0.24, 0.12]) * [min(1, len(some) / 60) for some in sites]
        if not odds.any():
            return []
        chosen = random.choice(len(sites), count, p=odds / odds.sum())
        lesions = (shapes.at_site(random, sites[kind], len(self.allowed)) for kind in chosen)
        return [
            replace(lesion, gain=BESIDE_BRIGHT_TISSUE) if kind >= 2 else lesion
            for kind, lesion in zip(chosen, lesions, strict=True)
        ]

    def confluent(self, random: Generator) -> Shape:
        """A band along the ventricles, thicker than their normal lining."""
        size = len(self.allowed)
        depth = random.uniform(-2, 4) + random.uniform(2, 5) * smooth_noise(random, size, 15)[0]
        depth = depth + random.uniform(0.4, 1.3) * smooth_noise(random, size, 5)[0]
        return Shape(WHOLE_PATCH, ramp(depth - self.to_wall) * ramp(depth - 1.8) * self.white)

    def along_occipital_horn(self, random: Generator) -> list[Shape]:
        """Now and then, a band that is thicker than the horn's own lining, whether CSF shows in it or not."""
        place = self.places.at(OCCIPITAL_HORN)
        if place.max() < 0.6 or random.random() > 0.45:
            return []
        uneven = smooth_noise(random, len(self.allowed), 9)[0]
        horn = self.places.collapsed_occipital_horn(
            random, random.uniform(1.2, 2.6), random.uniform(-76, -66), random.normal(7, 4)
        )
        band = ramp(horn - 0.5 + 0.12 * uneven, 0.25)
        depth = (random.uniform(2, 5) + uneven) * place
        band = band * (self.to_cortex > 1) + ramp(depth - self.to_wall) * ramp(depth - 1.6)
        return [Shape(WHOLE_PATCH, band.clamp(max=1) * self.white, BESIDE_BRIGHT_TISSUE, random.random() < 0.6)]


@dataclass(frozen=True)
class Paint:
    contrast: Tensor
    """What lesions add to the FLAIR, as a share of white matter's signal."""
    t1: Tensor
    """The factor by which they change the T1."""
    label: Tensor
    weight: Tensor

    @staticmethod
    def of(random: Generator, lesions: list[Shape], allowed: Tensor, level: float) -> "Paint":
        """At a level of 1, a lesion's brightest voxel is 1.2 to 1.7 times as bright as white matter."""
        contrast, t1, label, weight = (torch.zeros_like(allowed) for _ in range(4))
        texture = smooth_noise(random, len(allowed), random.uniform(3, 6))[0] * random.uniform(0.03, 0.15) + 1
        darkness = random.uniform(0.15, 0.9)
        for lesion in lesions:
            box = lesion.box
            soft = blurred(lesion.share * allowed[box], random.uniform(0.4, 0.95))
            if soft.numel() == 0 or soft.max() < 0.25:
                continue
            soft = soft / soft.max()
            inside = ramp(soft - OUTLINE_SHARE, 0.2)
            voxels = inside.sum()
            peak = max(float(np.interp(voxels, *LEAST_CONTRAST)), level * random.triangular(0.2, 0.29, 0.65))
            peak *= lesion.gain * (1.15 if voxels > 200 else 1)
            profile, core = soft, soft
            if voxels > 80:
                core = blurred(soft, 1.6)
                # Plaques fade into dirty white matter, and some have a centre as dark as CSF.
                halo, hole = random.uniform(0, 0.7), max(0, random.uniform(-14, 2)) * (core - 0.8).clamp(min=0) * 5
                profile = (1 - halo) * soft + halo * core / core.max()
                if voxels > 600:
                    profile = profile.maximum(random.uniform(0, 0.5) * blurred(core, 2.5))
                profile = profile - hole
            contrast[box] = torch.where(
                profile < 0, profile * peak, contrast[box].maximum(profile * peak * texture[box])
            )
            change = 0.35 if random.random() < ENHANCING_SHARE else -darkness * peak * random.uniform(0.4, 1.5)
            t1[box] += change * soft * (0.5 + 0.5 * core)
            t1[box] -= lesion.around_csf * random.uniform(0.3, 0.6) * ramp(soft - random.uniform(0.6, 0.85), 0.3)
            label[box] = label[box].maximum(inside)
            # Its rim weighs as much, or the network would draw small lesions too large.
            weight[box] = weight[box].maximum(ramp(soft - RIM_SHARE, 0.1) * extra_weight(voxels))
        return Paint(contrast, (1 + t1).clamp(min=0.2), label, weight)

    def onto(self, scene: Scene, white_level: float, excess: Tensor) -> None:
        """A lesion takes the place of most of the `excess` that was bright beneath it."""
        replaced = (excess.clamp(min=0) * 0.8 * self.label).minimum(self.contrast.clamp(min=0) * 0.7)
        scene.flair = scene.flair + white_level * (self.contrast - replaced) * (scene.flair > 0)
        scene.t1, scene.t2 = scene.t1 * self.t1, scene.t2 * (1 + 1.4 * self.contrast.abs())
        scene.label, scene.contrast = scene.label.maximum(self.label), scene.contrast.maximum(self.contrast)
        scene.weight = scene.weight.maximum((1 + self.weight) * (scene.weight > 0))


def blurred(box: Tensor, sigma: float) -> Tensor:
    return torch.from_numpy(ndimage.gaussian_filter(box.numpy(), sigma, mode="nearest", truncate=2.5))
