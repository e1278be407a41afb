"""What a scanner does to a patch: shading, contrast, blur, noise and thick slices."""

from dataclasses import dataclass

import numpy as np
import torch
from numpy.random import Generator
from torch import Tensor

from .patches import along, blur, lattice, smooth_noise

FAINTEST_MARKED = 0.18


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

    def label(self, label: Tensor, contrast: Tensor | None = None) -> Tensor:
        """A rater marks a slice where the lesion fills a good part of it, and still shows."""
        marked = along(label, self.axis, self.acquire) > 0.35
        if contrast is not None:
            marked &= along(contrast.abs(), self.axis, self.acquire) > FAINTEST_MARKED
        return along(marked.float(), self.axis, self.restore)


def shaded(random: Generator, image: Tensor, gamma: float = 0.22, bias: float = 0.07) -> Tensor:
    """A change of gamma and gain, and a bias field, each up to about these logarithms."""
    field = random.uniform(0, bias) * smooth_noise(random, image.shape[-1], 36)[0] + random.normal(0, 0.04)
    return (image.clamp(min=1e-4).log() * float(np.exp(random.normal(0, gamma))) + field).exp()


def rippled(random: Generator, image: Tensor) -> Tensor:
    """The fine, curved stripes that motion and truncation leave."""
    size = image.shape[-1]
    direction = random.normal(0, 1, 3)
    wave = torch.from_numpy(direction / np.linalg.norm(direction) * random.uniform(1.2, 2.4)).float()
    bend, strength = smooth_noise(random, size, 16, 2)
    striped: Tensor = image * (1 + random.uniform(0, 0.035) * strength * (lattice(size) @ wave + 3 * bend).sin())
    return striped


def noisy(random: Generator, image: Tensor, strongest: float) -> Tensor:
    """Magnitude noise, coloured as a reconstruction filter and resampling leave it."""
    noise = blur(torch.from_numpy(random.standard_normal(image.shape, dtype=np.float32)), random.uniform(0.3, 0.8))
    return (image + noise * (random.uniform(0, strongest) / noise[::3].std())).abs()


def refocused(random: Generator, image: Tensor) -> Tensor:
    """Sharper or softer."""
    return image + random.uniform(-0.5, 1.1) * (image - blur(image, 1.0))
