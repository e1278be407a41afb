"""The losses of Wiltgen et al. (2024): Dice and cross-entropy at full resolution, Tversky and cross-entropy below."""

import numpy as np
import torch
from scipy import ndimage
from torch import Tensor
from torch.nn import functional

MISS_WEIGHT = 0.7
SMALL_LESION_VOXELS = 300


def tversky(logits: Tensor, truth: Tensor, miss_weight: float) -> Tensor:
    """Over the whole batch, since many patches hold nothing to find. A weight of 0.5 gives the Dice loss."""
    found = logits.sigmoid()
    hits = (found * truth).sum()
    return 1 - (hits + 1) / ((1 - miss_weight) * found.sum() + miss_weight * truth.sum() + 1)


def size_weights(truth: Tensor, heaviest: float) -> Tensor:
    """A weight for each voxel, so that missing a speck costs more than its few voxels."""
    weights = torch.ones_like(truth)
    if heaviest > 1:
        for label, weight in zip(truth[:, 0], weights[:, 0], strict=True):
            lesions, _ = ndimage.label(label.numpy() > 0.5, np.ones((3, 3, 3)))
            by_lesion = np.sqrt(SMALL_LESION_VOXELS / np.bincount(lesions.ravel()).clip(min=1)).clip(1, heaviest)
            # What the patch's border cuts only looks small.
            for axis in range(3):
                by_lesion[lesions.take([0, -1], axis)] = 1
            weight[:] = torch.from_numpy(by_lesion[lesions])
    return weights


def supervised_loss(outputs: list[Tensor], truth: Tensor, cross_entropy_weight: float, weights: Tensor) -> Tensor:
    """Each coarser head counts half as much as the one above it."""
    total = truth.new_zeros(())
    for level, logits in enumerate(outputs):
        target = functional.avg_pool3d(truth, 2**level) if level else truth
        overlap = tversky(logits, target, MISS_WEIGHT if level else 0.5)
        cross_entropy = functional.binary_cross_entropy_with_logits(logits, target, None if level else weights)
        total = total + (overlap + cross_entropy_weight * cross_entropy) / 2**level
    return total
