"""What a scanner does to a patch: shading, contrast, blur, noise and thick slices."""

from dataclasses import dataclass

import numpy as np
import torch
from numpy.random import Generator
from torch import Tensor

from .patches import along, blur, smooth_noise


@dataclass(frozen=True)
class Slices:
    """Thick slices along one axis, interpolated back to the patch's grid as the product does."""

    axis: int
    acquire: Tensor
    restore: Tensor

    @staticmethod
    def draw(random: Generator, size: int, spacing: float, axis: int | None = None) -> "Slices":
        centres = torch.arange(-random.uniform(0, spacing), size + spacing, spacing).float()
        distance = (centres[:, None] - torch.arange(size)).abs()
        profile = torch.softmax(-((distance / (0.5 * spacing * random.uniform(0.75, 1))) ** 4), 1)
        axis = int(random.choice(3, p=[0.7, 0.1, 0.2])) if axis is None else axis
        return Slices(axis, profile, (1 - distance / spacing).clamp(min=0).T)

    def image(self, volumes: Tensor) -> Tensor:
        return along(volumes, self.axis, self.restore @ self.acquire)

    def label(self, label: Tensor) -> Tensor:
        """A rater marks a slice where the lesion fills a good part of it."""
        return along((along(label, self.axis, self.acquire) > 0.4).float(), self.axis, self.restore)


def shaded(random: Generator, image: Tensor) -> Tensor:
    """Gamma, gain and a bias field."""
    gamma = float(np.exp(random.normal(0, 0.22)))
    bias = random.uniform(0, 0.07) * smooth_noise(random, image.shape[-1], 36)[0]
    return image.clamp(min=0).pow(gamma) * torch.exp(bias + random.normal(0, 0.05))


def noisy(random: Generator, image: Tensor, strongest: float) -> Tensor:
    """Magnitude noise, coloured as a reconstruction filter and resampling leave it."""
    noise = blur(torch.from_numpy(random.standard_normal(image.shape, dtype=np.float32)), random.uniform(0.3, 0.8))
    return (image + noise * (random.uniform(0, strongest) / noise.std())).abs()


def refocused(random: Generator, image: Tensor) -> Tensor:
    """Sharper or softer."""
    return image + random.uniform(-0.7, 1.3) * (image - blur(image, 1.0))
