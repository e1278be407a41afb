"""One phase of training."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Schedule:
    steps: int
    batch: int
    patch: int
    optimiser: Literal["adamw", "adam", "sgd", "muon"]
    learning_rate: float
    cross_entropy_weight: float = 1
    review_steps: tuple[int, ...] = ()
    """Before these steps, the network's false positives on its own cases become places to draw patches from."""
    frozen_norm: bool = False
    """Keeps the batch statistics of the phase before, as the exported network does."""
    hard_share: float = 0
    """Has no effect: every painted lesion can be faint. Recipes of release 0.1.0 name it."""
    small_lesions: bool = False
    """Instead of the paper's loss: Dice for each patch and cross-entropy, with small lesions weighted up."""
    steady_share: float = 0
    """The share of the steps before the rate begins to fall."""
    warm_up_steps: int | None = None
    decay: tuple[float, int] | None = None
    """The rate is multiplied by a factor every so many steps. Without it, the rate falls smoothly to zero."""
    padded: bool = False
    """For the cortical network: pads its convolutions, so that a small patch is answered for in full."""
    mosaic: int = 1
    """For the multi-branch network: each image is this many slices across and down."""

    def rate_at(self, step: int) -> float:
        warm_up = min(100, self.steps / 10) if self.warm_up_steps is None else self.warm_up_steps
        warm = min(1, (step + 1) / warm_up) if warm_up else 1
        if self.decay is None:
            return float(
                self.learning_rate * warm * min(1, (1 - step / self.steps) / max(1e-9, 1 - self.steady_share)) ** 0.9
            )
        factor, every = self.decay
        return self.learning_rate * warm * factor ** int(max(0, step - warm_up) // every)
