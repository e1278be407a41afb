"""The losses of Wiltgen et al. (2024): Dice and cross-entropy at full resolution, Tversky and cross-entropy below."""

from torch import Tensor
from torch.nn import functional

MISS_WEIGHT = 0.7


def tversky(logits: Tensor, truth: Tensor, miss_weight: float) -> Tensor:
    """Over the whole batch, since many patches hold nothing to find. A weight of 0.5 gives the Dice loss."""
    found = logits.sigmoid()
    hits = (found * truth).sum()
    return 1 - (hits + 1) / ((1 - miss_weight) * found.sum() + miss_weight * truth.sum() + 1)


def supervised_loss(outputs: list[Tensor], truth: Tensor, cross_entropy_weight: float) -> Tensor:
    """Each coarser head counts half as much as the one above it."""
    total = truth.new_zeros(())
    for level, logits in enumerate(outputs):
        target = functional.avg_pool3d(truth, 2**level) if level else truth
        overlap = tversky(logits, target, MISS_WEIGHT if level else 0.5)
        cross_entropy = functional.binary_cross_entropy_with_logits(logits, target)
        total = total + (overlap + cross_entropy_weight * cross_entropy) / 2**level
    return total
