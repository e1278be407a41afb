"""How well a structure that was found agrees with the true one."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Mask


@dataclass(frozen=True)
class Agreement:
    dice: float
    volume_bias: float
    """The volume that was found less the true one, as a share of the true one."""

    @staticmethod
    def of(found: Mask, truth: Mask) -> "Agreement":
        return Agreement(2 * (found & truth).sum() / (found.sum() + truth.sum()), found.sum() / truth.sum() - 1)


def summary(agreements: Sequence[Agreement]) -> str:
    dice, bias = [a.dice for a in agreements], [100 * a.volume_bias for a in agreements]
    return (
        f"Dice {np.mean(dice):.3f} ({min(dice):.3f} to {max(dice):.3f}), "
        f"volume {np.mean(bias):+.1f} % ({min(bias):+.1f} to {max(bias):+.1f}), {len(dice)} scans"
    )
