"""Draws each step's batch. It depends on the seed and the step alone, so a resumed run equals an unbroken one."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np
import torch
from numpy.random import Generator
from torch import Tensor

from ..networks import Network
from ..schedule import Schedule
from .real_brains import RealBrain


class Patches(Protocol):
    def patch(self, random: Generator, size: int, hard: bool = False) -> tuple[Tensor, Tensor]:
        """The images and the labels of one random patch, each as (channel, z, y, x)."""


class Mixture:
    """Groups of cases, and the share of the patches that each group gives."""

    def __init__(self, groups: Sequence[Sequence[Patches]], shares: Sequence[float]) -> None:
        self.groups = groups
        self.shares = shares

    def batch(self, seed: int, step: int, schedule: Schedule) -> tuple[Tensor, Tensor]:
        random = np.random.default_rng([seed, step])
        # Evenly spaced draws give every batch much the same mixture, which steadies its normalisation.
        draws = (np.arange(schedule.batch) + random.random()) / schedule.batch
        images, labels = zip(*(self.patch(random, draw, schedule) for draw in draws), strict=True)
        return torch.stack(images), torch.stack(labels)

    def patch(self, random: Generator, draw: float, schedule: Schedule) -> tuple[Tensor, Tensor]:
        group = self.groups[int(np.searchsorted(np.cumsum(self.shares), draw * sum(self.shares)))]
        hard = schedule.hard_share > 0 and random.random() < schedule.hard_share
        return group[int(random.integers(len(group)))].patch(random, schedule.patch, hard)

    def review(self, network: Network | None) -> None:
        """Notes a network's false positives, or with none, forgets them."""
        for group in self.groups:
            for case in group:
                if isinstance(case, RealBrain):
                    case.note_false_positives(network)


class SliceMixture(Mixture):
    """Slices in all three planes. A cube is costly to make, so each step makes one and cuts from the latest few."""

    CUBES_IN_USE = 16
    LESION_SLICE_SHARE = 0.6
    GOLDEN_RATIO = 0.6180339887

    def __init__(self, groups: Sequence[Sequence[Patches]], shares: Sequence[float]) -> None:
        super().__init__(groups, shares)
        self.cubes: dict[int, Tensor] = {}

    def batch(self, seed: int, step: int, schedule: Schedule) -> tuple[Tensor, Tensor]:
        numbers = range(step, step + self.CUBES_IN_USE)
        self.cubes = {n: self.cubes[n] if n in self.cubes else self.cube(seed, n, schedule) for n in numbers}
        random, across = np.random.default_rng([seed, step]), schedule.mosaic
        order = random.permutation(np.resize(random.permutation(numbers), schedule.batch * across**2))
        slices = torch.stack([self.slice_of(random, self.cubes[number]) for number in order])
        # Side by side, small slices fill the deep layers' view as a whole brain does.
        mosaics = slices.unflatten(0, (schedule.batch, across, across)).permute(0, 3, 1, 4, 2, 5)
        mosaics = mosaics.flatten(4, 5).flatten(2, 3)
        return mosaics[:, :-1], mosaics[:, -1:]

    def cube(self, seed: int, number: int, schedule: Schedule) -> Tensor:
        return torch.cat(self.patch(np.random.default_rng([seed, number, 1]), number * self.GOLDEN_RATIO % 1, schedule))

    def slice_of(self, random: Generator, cube: Tensor) -> Tensor:
        slices = cube.movedim(int(random.integers(1, 4)), 0)
        with_lesion = (slices[:, -1].amax((1, 2)) > 0.5).nonzero()[:, 0]
        if len(with_lesion) and random.random() < self.LESION_SLICE_SHARE:
            return slices[with_lesion[int(random.integers(len(with_lesion)))]]
        return slices[int(random.integers(len(slices)))]

    def review(self, network: Network | None) -> None:
        self.cubes.clear()
        super().review(network)
