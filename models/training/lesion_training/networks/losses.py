"""The losses. A truth's channels are the label, each voxel's weight, and the tissue."""

import torch
from torch import Tensor
from torch.nn import functional

from ..schedule import Schedule

MISS_WEIGHT = 0.7
NEAR_LESION_WEIGHT = 5
SMOOTHING_VOXELS = 20
"""In a patch without lesions, this many false voxels cost half of the Dice loss."""
CLASS_SMOOTHING_VOXELS = 500
"""So that a structure which only grazes the batch does not decide the step."""


def tversky(logits: Tensor, truth: Tensor, miss_weight: float) -> Tensor:
    """Over the whole batch, since many patches hold nothing to find. A weight of 0.5 gives the Dice loss."""
    found = logits.sigmoid()
    hits = (found * truth).sum()
    return 1 - (hits + 1) / ((1 - miss_weight) * found.sum() + miss_weight * truth.sum() + 1)


def supervised_loss(outputs: list[Tensor], label: Tensor, cross_entropy_weight: float) -> Tensor:
    """Wiltgen et al. (2024): Dice and cross-entropy at full resolution, Tversky and cross-entropy below.

    Each coarser head counts half as much as the one above it.
    """
    total = label.new_zeros(())
    for level, logits in enumerate(outputs):
        target = functional.avg_pool3d(label, 2**level) if level else label
        overlap = tversky(logits, target, MISS_WEIGHT if level else 0.5)
        cross_entropy = functional.binary_cross_entropy_with_logits(logits, target)
        total = total + (overlap + cross_entropy_weight * cross_entropy) / 2**level
    return total


def small_lesion_loss(logits: Tensor, label: Tensor, weight: Tensor, schedule: Schedule) -> Tensor:
    """Weighted Dice for each patch by itself, so that no plaque elsewhere in the batch hides a missed speck."""
    found = logits.sigmoid()
    hits, marks = ((weight * part).flatten(1).sum(1) for part in (found * label, found + label))
    dice = (2 * hits + SMOOTHING_VOXELS) / (marks + SMOOTHING_VOXELS)
    cross_entropy = functional.binary_cross_entropy_with_logits(logits, label, weight)
    return 1 - dice.mean() + schedule.cross_entropy_weight * cross_entropy


def tissue_loss(logits: Tensor, label: Tensor, tissue: Tensor) -> Tensor:
    """A map for each tissue from 1 on. What lies around a lesion counts most, since it decides the location."""
    truth = (tissue == torch.arange(1, logits.shape[1] + 1, device=tissue.device).view(1, -1, 1, 1, 1)).float()
    weight = (1 + NEAR_LESION_WEIGHT * near_lesions(label)) * (tissue >= 0)
    overlap = tversky(logits[:, :1], truth[:, :1], 0.5)
    return 6 * functional.binary_cross_entropy_with_logits(logits, truth, weight) + 0.3 * overlap


def structure_loss(logits: Tensor, label: Tensor, weight: Tensor, classes: Tensor) -> Tensor:
    """Weighted cross-entropy, and Dice over the batch, in which a small class counts as a large one."""
    log_found = logits.contiguous().log_softmax(1).flatten(2)
    classes = classes.flatten(1)
    log_right = log_found.gather(1, classes[:, None])[:, 0]
    # A lesion looks like cortex, and one such voxel would make it juxtacortical.
    weight = (weight * (1 + 2 * near_lesions(label) + 3 * label)).flatten(1)
    cross_entropy = -(weight * log_right).mean()
    count = logits.shape[1]
    hits = logits.new_zeros(count).scatter_add(0, classes.flatten(), log_right.exp().flatten())
    sizes = classes.flatten().bincount(minlength=count)
    dice = (2 * hits + CLASS_SMOOTHING_VOXELS) / (log_found.exp().sum((0, 2)) + sizes + CLASS_SMOOTHING_VOXELS)
    return cross_entropy + 1 - dice[1:].mean()


def near_lesions(label: Tensor) -> Tensor:
    """1 within about 3 mm of a lesion."""
    near: Tensor = functional.interpolate(
        functional.max_pool3d(functional.max_pool3d(label, 2), 3, 1, 1), scale_factor=2
    )
    return near
