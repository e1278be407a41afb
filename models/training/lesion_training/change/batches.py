"""Draws each step's batch of pairs, and feeds the network's false marks back."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import torch
from numpy.random import Generator
from torch import Tensor

from ..networks import Network
from ..samples.mixture import Mixture, Source
from ..schedule import Schedule
from .mistakes import false_log_odds, logits_of


class PairMixture(Mixture):
    """A pair costs twice as much to make as to learn from, so each is shown several times, mirrored and turned."""

    STEPS_AHEAD = (0, 37, 101, 190)
    """A batch takes an equal part from the pairs of each of these steps."""
    MISTAKEN_LOG_ODDS, REPEATS = -1, 8
    """A pair with a false mark of this level is shown so many times more. A brain is a hundred patches, and few
    patches hold an artefact that looks like a lesion."""
    FEWEST_MISTAKES, MOST_MISTAKES = 64, 1000

    def __init__(self, groups: Sequence[Sequence[Source]], shares: Sequence[float]) -> None:
        super().__init__(groups, shares)
        self.made: dict[tuple[int, int], tuple[Tensor, Tensor]] = {}
        self.earlier_steps = 0
        """Those of the rounds before, since each round counts its steps from zero."""
        self.reviewer: Network | None = None
        self.mistakes: list[tuple[Tensor, Tensor]] = []

    def review(self, network: Network | None) -> None:
        """The network tries each new pair."""
        self.reviewer = network

    def batch(self, seed: int, step: int, schedule: Schedule) -> tuple[Tensor, Tensor]:
        step += self.earlier_steps
        part = replace(schedule, batch=max(1, schedule.batch // len(self.STEPS_AHEAD)))
        self.made = {key: pairs for key, pairs in self.made.items() if key[0] == seed and key[1] >= step}
        random, parts = np.random.default_rng([seed, step, 3]), []
        for key in ((seed, step + ahead) for ahead in self.STEPS_AHEAD):
            if key not in self.made:
                self.made[key] = super().batch(*key, part)
                self.note_mistakes(*self.made[key])
            parts.append(turned(random, *self.made[key]))
        if len(self.mistakes) >= self.FEWEST_MISTAKES:
            # They take the place of the pairs that have been shown most often.
            parts[:1] = [turned(random, *self.mistakes.pop(random.integers(len(self.mistakes)))) for _ in parts[0][0]]
        images, truth = (torch.cat(some) for some in zip(*parts, strict=True))
        return images, truth

    def note_mistakes(self, images: Tensor, truth: Tensor) -> None:
        if self.reviewer:
            mistaken = false_log_odds(logits_of(self.reviewer, images), truth) > self.MISTAKEN_LOG_ODDS
            self.mistakes += [(images[at], truth[at]) for at in mistaken.nonzero()] * self.REPEATS
            del self.mistakes[: -self.MOST_MISTAKES]


def turned(random: Generator, images: Tensor, truth: Tensor) -> tuple[Tensor, Tensor]:
    """The axial plane stays, since most slices lie in it."""
    axes = [axis for axis in (-3, -2, -1) if random.random() < 0.5]
    images, truth = images.flip(axes), truth.flip(axes)
    return (images.mT, truth.mT) if random.random() < 0.3 else (images, truth)
