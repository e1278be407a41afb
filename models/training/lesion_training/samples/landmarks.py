"""Where the normal brain is bright or dark on a FLAIR, in the template's coordinates. Both sides are alike."""

import torch
from numpy.random import Generator
from torch import Tensor

Blob = tuple[tuple[float, float, float], tuple[float, float, float]]
"""A Gaussian's centre and its standard deviations, as (z, y, x) in mm."""

FRONTAL_HORN: list[Blob] = [((4, 29, 18), (9, 7, 7))]
OCCIPITAL_HORN: list[Blob] = [((5, -76, 22), (9, 16, 8))]
OCCIPITAL_TIP: list[Blob] = [((6, -86, 19), (9, 10, 6))]
SEPTUM_AND_FORNIX: list[Blob] = [((10, 6, 0), (7, 13, 2.5)), ((18, -18, 0), (4.5, 13, 5))]
PERIAQUEDUCTAL_GREY: list[Blob] = [((-9, -30, 0), (7, 3, 3)), ((-11, -2, 0), (6, 7, 4))]
PONTINE_TEGMENTUM: Blob = ((-30, -34, 0), (9, 3, 6))
TEGMENTUM: list[Blob] = [((-13, -25, 2), (4, 4, 3.5)), PONTINE_TEGMENTUM]
MIDDLE_CEREBELLAR_PEDUNCLE: list[Blob] = [((-37, -42, 19), (6, 8, 5.5))]
TERMINAL_ZONE: list[Blob] = [((22, -50, 28), (11, 11, 7))]
GENU: list[Blob] = [((5, 28, 0), (9, 6, 12))]
CALLOSAL_RADIATION: list[Blob] = [((32, -12, 14.5), (4.5, 16, 4))]
CINGULUM: list[Blob] = [((35, -12, 7.5), (3.5, 22, 3))]
LIMBIC_CORTEX: list[Blob] = [((-18, -12, 26), (10, 18, 9)), ((-2, 6, 37), (12, 18, 5)), ((6, 30, 0), (22, 16, 7))]
IRON_RICH_NUCLEI: list[Blob] = [((-10, -18, 8), (3, 4, 5)), ((-34, -57, 15), (5, 7, 5))]
PLEXUS: list[Blob] = [((17, -18, 9), (5, 14, 7)), ((9, -35, 25), (9, 6, 6)), ((-38, -46, 0), (5, 5, 14))]
GLOMUS: list[Blob] = [((8, -37, 28), (11, 7, 8)), ((-7, -27, 33), (7, 8, 6)), ((13, -8, 2), (5, 10, 5))]
FOURTH_VENTRICLE_WALL: list[Blob] = [((-32, -42, 5), (8, 6, 4))]
CORD: list[Blob] = [((-72, -45, 0), (11, 12, 9))]
CSF_FLOW: list[Blob] = [((-18, -34, 0), (22, 10, 4)), ((-30, -12, 0), (14, 6, 14)), ((6, -4, 0), (8, 10, 4))]


class Landmarks:
    def __init__(self, template_mm: Tensor) -> None:
        self.z, self.y, x = template_mm.movedim(-1, 0).contiguous()
        self.x = x.abs()
        self.bounds = [(float(axis[::4, ::4, ::4].min()), float(axis[::4, ::4, ::4].max())) for axis in self.axes]

    @property
    def axes(self) -> tuple[Tensor, Tensor, Tensor]:
        return self.z, self.y, self.x

    def in_reach(self, blob: Blob) -> bool:
        return all(
            low - 3 * sigma - 4 < middle < high + 3 * sigma + 4
            for (low, high), middle, sigma in zip(self.bounds, *blob, strict=True)
        )

    def at(self, blobs: list[Blob]) -> Tensor:
        """From 0 to about 1. A scalar zero where the patch is far from all of them."""
        total = torch.zeros(())
        for centre, sigmas in filter(self.in_reach, blobs):
            z, y, x = ((a - c).square_().mul_(-0.5 / s**2) for a, c, s in zip(self.axes, centre, sigmas, strict=True))
            total = total + z.add_(y).add_(x).clamp_(min=-15).exp_()
        return total

    def corticospinal_tract(self, width: float, across: float = 0, along: float = 0, height: float = 22) -> Tensor:
        """A tube from the cerebral peduncle through the internal capsule's posterior limb, fanning out above."""
        if not self.in_reach(((10, -20, 20), (18, 4, 5))):
            return torch.zeros(())
        x = 24 + across - 0.008 * (self.z - 24).clamp(max=0).square().clamp(max=2200)
        y = -17.5 + along - 0.12 * self.z.clamp(min=0)
        sigma = width + 0.07 * (self.z - 10).clamp(min=0)
        distance = ((self.x - x).square() + 0.6 * (self.y - y).square()) / sigma.square()
        tube: Tensor = (distance + ((self.z - 4) / height).square()).clamp(max=30).mul(-0.5).exp()
        return tube

    def collapsed_occipital_horn(self, random: Generator, width: float, end: float, height: float) -> Tensor:
        """Its two linings, with no CSF between them, are one thin bright sheet."""
        if not self.in_reach(OCCIPITAL_HORN[0]):
            return torch.zeros(())
        behind = (-46 - self.y).clamp(0, 60)
        x = random.normal(34, 2) - random.uniform(0.8, 1.15) * (0.55 * behind - 0.0033 * behind.square())
        across = ((self.x - x) / width).square() + ((self.z - height) / random.uniform(2, 7)).square()
        sheet: Tensor = (across + ((self.y - end - 12) / 12).pow(4)).clamp(max=30).mul(-0.5).exp()
        return sheet

    def bright_prior(self) -> Tensor:
        """The atlas's map of where any of them can be bright. The shipped networks were trained on it as it is."""
        horns = [*FRONTAL_HORN, *OCCIPITAL_HORN, *OCCIPITAL_TIP]
        midline = SEPTUM_AND_FORNIX + PERIAQUEDUCTAL_GREY + [((-15, -25, 2.5), (4, 4, 3)), PONTINE_TEGMENTUM]
        places = 0.6 * self.at(horns).clamp(max=1) + self.at(midline) + 0.6 * self.at(PLEXUS)
        return (places + self.corticospinal_tract(4, height=26)).clamp(max=1)
