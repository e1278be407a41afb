"""The tissues of a made-up person and their images, with all that is bright on a FLAIR and yet no lesion."""

import torch
from numpy.random import Generator
from torch import Tensor

from .patches import smooth_noise


def ramp(values: Tensor, width: float = 1) -> Tensor:
    """From 0 to 1 as the values pass zero."""
    return (values / width + 0.5).clamp(0, 1)


def bump(mirrored_mm: Tensor, centre: tuple[float, ...], radii: tuple[float, ...]) -> Tensor:
    """A Gaussian at (z, y, x) on each side of the brain."""
    z, y, x = (
        ((along - middle) / radius).square() for along, middle, radius in zip(mirrored_mm, centre, radii, strict=True)
    )
    height: Tensor = (z + y + x).clamp(max=30).mul(-0.5).exp()
    return height


class Tissues:
    """One patch of a made-up person: sharp tissue borders, and ventricles and sulci of any width."""

    def __init__(self, random: Generator, maps: Tensor, points_mm: Tensor) -> None:
        white, grey, self.deep, self.posterior, to_ventricle, self.to_surface = maps
        size = white.shape[-1]
        self.points_mm = points_mm
        self.mirrored_mm = torch.stack([points_mm[..., 0], points_mm[..., 1], points_mm[..., 2].abs()])
        self.fine, self.medium, self.broad = (smooth_noise(random, size, wavelength, 3) for wavelength in (3, 6, 18))
        fluid = (1 - white - grey).clamp(min=0) * random.uniform(1, 4)
        # The atlas takes the blurred wall of the ventricles for grey matter.
        wall = ramp(3 - to_ventricle) * (1 - self.deep)
        white, grey = white + wall * (grey + fluid), grey * (1 - wall)
        odds = torch.stack([white * random.uniform(0.8, 2.5), grey, fluid * (1 - wall)]).add(0.004).log()
        sharpness = random.uniform(1.5, 4) * (1 - 0.6 * self.deep.maximum(self.posterior))
        shares = torch.softmax((odds + random.uniform(0.1, 0.55) * self.medium) * sharpness, 0)
        self.to_wall = to_ventricle - (random.exponential(1.6) - 1.4) * (1 + 0.3 * self.broad[0]) * (
            1 - 0.6 * self.deep
        )
        self.ventricle = ramp(-self.to_wall)
        self.white, self.grey, _ = shares * (1 - self.ventricle) * ramp(-self.to_surface)
        self.fluid = 1 - self.white - self.grey

    def open_to_lesions(self) -> Tensor:
        tissue: Tensor = self.white + self.grey * self.deep.maximum(0.8 * self.posterior)
        return tissue.mul(1.3).clamp(max=1)

    def plexus(self) -> Tensor:
        where = bump(self.mirrored_mm, (12, -34, 22), (10, 14, 9)) + bump(self.mirrored_mm, (18, -12, 7), (5, 12, 5))
        where = where + bump(self.mirrored_mm, (-32, -48, 0), (6, 5, 12))
        plexus: Tensor = ramp(self.fine[0] + 3 * where - 2.2) * self.fluid
        return plexus

    def flair(self, random: Generator, cortex: float) -> Tensor:
        """White matter is 1."""
        limbic = bump(self.mirrored_mm, (-18, -12, 26), (10, 18, 9)) + bump(self.mirrored_mm, (-2, 6, 37), (12, 18, 5))
        limbic = limbic + bump(self.mirrored_mm, (6, 30, 0), (22, 16, 7))
        grey = 1 + (cortex - 1) * (1 + 0.25 * self.broad[1]) * (1 - random.uniform(0.1, 0.9) * self.deep)
        grey = grey + random.uniform(0, 0.25) * limbic + random.uniform(0, 0.05) * (self.fine[1] + 1.5 * self.medium[2])
        tracts = bump(self.mirrored_mm, (8, -20, 23), (16, 5, 4)) + bump(self.mirrored_mm, (20, -52, 28), (12, 12, 8))
        white = 1 + random.uniform(0, 0.05) * self.broad[2] + random.uniform(0, 0.03) * self.medium[0]
        white = white + random.uniform(0, 0.3) * tracts + random.uniform(0, 0.2) * self.posterior
        image = white * self.white + grey * self.grey + random.uniform(0.03, 0.35) * self.fluid

        caps = bump(self.mirrored_mm, (5, 29, 17), (7, 5, 6)) + 0.5 * bump(self.mirrored_mm, (4, -70, 26), (6, 12, 6))
        septum = bump(self.mirrored_mm, (13, 4, 0), (7, 16, 1.5))
        septum = septum + 2 * bump(self.mirrored_mm, (17, -16, 0), (4, 12, 3))
        depth = random.uniform(0.6, 1.3) + random.uniform(0, 2.5) * caps
        lining = torch.exp(-(((self.to_wall - 0.5) / depth) ** 2)) * (1 + 0.3 * self.medium[1] + caps + septum)
        image = image + random.uniform(0, 0.45) * lining * (1 - self.ventricle)
        flow = bump(self.mirrored_mm, (-14, -32, 0), (22, 12, 4)) + bump(self.mirrored_mm, (-30, -12, 0), (14, 6, 14))
        image = image + random.uniform(0.3, 1.5) * self.plexus()
        image = image + max(0, random.uniform(-1.5, 1.8)) * flow * self.fluid * ramp(self.medium[2])
        leftover_skull = ramp(self.to_surface - 1.5) * ramp(self.medium[2] - 0.5)
        with_leftovers: Tensor = image + max(0, random.uniform(-2, 2)) * leftover_skull
        return with_leftovers

    def t1(self, random: Generator) -> tuple[Tensor, float]:
        """White matter is 1. Also gives the level of the cortex."""
        cortex = random.uniform(0.52, 0.9)
        grey = cortex + (1 - cortex) * (0.4 * self.deep + 0.1 * self.broad[1])
        image = (1 + 0.02 * self.medium[0]) * self.white + grey * self.grey
        return image + cortex * (random.uniform(0.15, 0.6) * self.fluid + 0.4 * self.plexus()), cortex

    def t2(self, random: Generator) -> Tensor:
        """Its median is about 1."""
        cortex = random.uniform(1.15, 1.55)
        grey = cortex + (1 - cortex) * random.uniform(0.2, 1.3) * self.deep
        image = (1 + 0.03 * self.medium[0]) * self.white + grey * self.grey + random.uniform(2, 3.6) * self.fluid
        scaled: Tensor = image / (0.3 + 0.7 * cortex)
        return scaled
