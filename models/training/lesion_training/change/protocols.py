"""The FLAIR protocols of two visits, and what a scanner does to each image."""

import math
from dataclasses import dataclass

from numpy.random import Generator
from torch import Tensor

from ..samples.acquisition import noisy, refocused, rippled, shaded
from ..samples.patches import blur, smooth_noise

THICK_SLICE_MM = 4.5
"""The product's limit, beyond which it warns."""


@dataclass(frozen=True)
class Protocol:
    slice_mm: float
    slice_axis: int = 0
    """Of (z, y, x)."""

    @staticmethod
    def draw(random: Generator, thinnest_mm: float = 1) -> "Protocol":
        kind = random.choice(3, p=[0.33, 0.52, 0.15])
        slice_mm = (1, random.uniform(2, THICK_SLICE_MM), random.uniform(THICK_SLICE_MM, 7))[kind]
        axis = 0 if thinnest_mm > 1 else int(random.choice(3, p=[0.8, 0.05, 0.15]))
        return Protocol(max(slice_mm, thinnest_mm), axis)

    def changed(self, random: Generator, thinnest_mm: float = 1) -> "Protocol":
        """Most often the slices are a little thinner or thicker."""
        if random.random() < 0.35:
            return Protocol.draw(random, thinnest_mm)
        return Protocol(min(7, max(thinnest_mm, self.slice_mm * random.uniform(0.7, 1.4))), self.slice_axis)

    def degraded(self, random: Generator, flair: Tensor, severity: float) -> Tensor:
        """Not yet cut into slices, which will average the noise."""
        softer = blur(flair, random.uniform(0.3, 0.9)) if random.random() < 0.3 * severity else flair
        flair = flair.lerp(refocused(random, softer), severity)
        flair = shaded(random, flair, 0.07 * severity, 0.04 * severity)
        flair = rippled(random, flair) if random.random() < 0.3 * severity else flair
        blotches = smooth_noise(random, len(flair), random.uniform(2.5, 7))[0]
        flair = flair + severity * random.uniform(0, 0.025) * blotches
        return noisy(random, flair, (0.02 + 0.05 * severity) * math.sqrt(self.slice_mm))


def severity_of(random: Generator) -> float:
    """Up to 1, for both visits of a pair. Real pairs differ by about 3 % of grey matter's level, as the milder do."""
    return random.triangular(0.1, 0.2, 1)
