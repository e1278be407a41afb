"""What a network gets wrong in patches. It picks the pairs to show again, and gives the learning curve."""

from dataclasses import dataclass

import numpy as np
import torch
from scipy import ndimage
from torch import Tensor
from torch.nn import functional

from ..arrays import NEIGHBOURS
from ..fitting import HALF_PRECISION
from ..networks import Network
from ..samples.mixture import Mixture
from ..schedule import Schedule

FALSELY_MARKED_SHARE = 0.02
LEAST_MARK_MM3, SMALLEST_CHANGE_MM3 = 8, 15
"""As in the product."""


def logits_of(network: Network, images: Tensor) -> Tensor:
    with torch.no_grad(), torch.autocast("cpu", torch.bfloat16, enabled=HALF_PRECISION):
        logits: Tensor = network(images.contiguous(memory_format=network.memory_format))[0]
    return logits.float()


def false_log_odds(logits: Tensor, truth: Tensor) -> Tensor:
    """For each patch, the level from which it has a mark's worth of voxels that are clear of any change."""
    changed = ((truth[:, :1] > 0) | (truth[:, 1:] == 0)).float()
    near = functional.interpolate(functional.max_pool3d(functional.max_pool3d(changed, 2), 3, 1, 1), scale_factor=2)
    return logits.masked_fill(near > 0, -torch.inf).flatten(1).topk(LEAST_MARK_MM3).values[:, -1]


def peaks_of_changes(logits: Tensor, label: Tensor) -> list[float]:
    parts, _ = ndimage.label(label.numpy() > 0.5, NEIGHBOURS)
    changes = ndimage.value_indices(parts, ignore_value=0).values()
    return [float(logits.numpy()[voxels].max()) for voxels in changes if len(voxels[0]) >= SMALLEST_CHANGE_MM3]


@dataclass(frozen=True)
class LeftOutPatches:
    """The same for every network, so that two scores differ by the networks alone."""

    batches: list[tuple[Tensor, Tensor]]
    schedule: Schedule

    @staticmethod
    def of(mixture: Mixture, schedule: Schedule, steps: int = 80) -> "LeftOutPatches":
        return LeftOutPatches([mixture.batch(0, step, schedule) for step in range(steps)], schedule)

    def score(self, network: Network) -> str:
        losses, false, peaks = [], [], []
        for images, truth in self.batches:
            logits = logits_of(network, images)
            losses.append(float(network.loss([logits], truth, self.schedule)))
            false += false_log_odds(logits, truth).tolist()
            peaks += [
                peak for patch in zip(logits[:, 0], truth[:, 0], strict=True) for peak in peaks_of_changes(*patch)
            ]
        found = sum(peak > np.quantile(false, 1 - FALSELY_MARKED_SHARE, method="higher") for peak in peaks)
        return (
            f"left-out loss {np.mean(losses):.3f}; {found} of {len(peaks)} changes found"
            f" where {FALSELY_MARKED_SHARE:.0%} of {len(false)} patches have a false mark"
        )
