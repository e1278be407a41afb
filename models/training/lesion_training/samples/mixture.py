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
from .scene import TRUTH_CHANNELS, Patch


class Source(Protocol):
    def draw(self, random: Generator, size: int) -> Patch: ...


class Mixture:
    """Groups of cases, and the share of the patches that each group gives.

    A patch costs half as much to make as to learn from, so each is scanned twice, some steps apart.
    """

    STEPS_APART = 8

    def __init__(self, groups: Sequence[Sequence[Source]], shares: Sequence[float]) -> None:
        self.groups = groups
        self.shares = shares
        self.waiting: dict[tuple[int, int, int, int], list[Patch]] = {}

    def batch(self, seed: int, step: int, schedule: Schedule) -> tuple[Tensor, Tensor]:
        again = step // self.STEPS_APART % 2
        first = step - again * self.STEPS_APART
        key = seed, first, schedule.batch, schedule.patch
        patches = self.waiting.pop(key, None) or self.patches(seed, first, schedule)
        if not again:
            self.waiting[key] = patches
        random = np.random.default_rng([seed, step, 2])
        images, truth = (torch.stack(parts) for parts in zip(*(patch(random) for patch in patches), strict=True))
        return (images.flip(-1), truth.flip(-1)) if again else (images, truth)

    def patches(self, seed: int, step: int, schedule: Schedule) -> list[Patch]:
        random = np.random.default_rng([seed, step])
        # Evenly spaced draws give every batch much the same mixture, which steadies its normalisation.
        draws = (np.arange(schedule.batch) + random.random()) / schedule.batch
        return [self.patch(random, draw, schedule) for draw in draws]

    def patch(self, random: Generator, draw: float, schedule: Schedule) -> Patch:
        group = self.groups[int(np.searchsorted(np.cumsum(self.shares), draw * sum(self.shares)))]
        return group[int(random.integers(len(group)))].draw(random, schedule.patch)

    def review(self, network: Network | None) -> None:
        """Notes a network's false positives, or with none, forgets them."""
        self.waiting.clear()
        for group in self.groups:
            for case in group:
                if isinstance(case, RealBrain):
                    case.note_false_positives(network)


class SliceMixture(Mixture):
    """Slices in all three planes. A cube is costly to make, so each step makes one and cuts from the latest few."""

    CUBES_IN_USE = 16
    LESION_SLICE_SHARE = 0.45
    BRIGHT_SLICE_SHARE = 0.4
    """Slices through bright normal tissue, which few random slices meet."""
    GOLDEN_RATIO = 0.6180339887

    def __init__(self, groups: Sequence[Sequence[Source]], shares: Sequence[float], prior: int | None = None) -> None:
        """`prior` is the channel of the atlas's normal brightness."""
        super().__init__(groups, shares)
        self.prior = prior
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
        return mosaics[:, :-TRUTH_CHANNELS], mosaics[:, -TRUTH_CHANNELS:]

    def cube(self, seed: int, number: int, schedule: Schedule) -> Tensor:
        random = np.random.default_rng([seed, number, 1])
        return torch.cat(self.patch(random, number * self.GOLDEN_RATIO % 1, schedule)(random))

    def slice_of(self, random: Generator, cube: Tensor) -> Tensor:
        slices = cube.movedim(int(random.integers(1, 4)), 0)
        with_lesion = (slices[:, -TRUTH_CHANNELS].amax((1, 2)) > 0.5).nonzero()[:, 0]
        draw = random.random()
        if len(with_lesion) and draw < self.LESION_SLICE_SHARE:
            return slices[with_lesion[int(random.integers(len(with_lesion)))]]
        if self.prior is not None and draw < self.LESION_SLICE_SHARE + self.BRIGHT_SLICE_SHARE:
            bright = (slices[:, 0] - 1).clamp(min=0) * slices[:, self.prior] * (1 - slices[:, -TRUTH_CHANNELS])
            weights = bright.square().sum((1, 2)).double().numpy() + 1e-9
            return slices[int(random.choice(len(slices), p=weights / weights.sum()))]
        return slices[int(random.integers(len(slices)))]

    def review(self, network: Network | None) -> None:
        self.cubes.clear()
        super().review(network)
