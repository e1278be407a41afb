"""The last step of every lesion patch: one of the many ways in which it could have been scanned."""

import torch
from numpy.random import Generator
from torch import Tensor

from .acquisition import Slices, noisy, refocused, shaded
from .patches import smooth_noise

FLAIR_ALONE_SHARE = 0.25
WITHOUT_T2_SHARE = 0.35


def scanned(
    random: Generator,
    flair: Tensor,
    t1: Tensor,
    label: Tensor,
    thick_share: float,
    alone_share: float = FLAIR_ALONE_SHARE,
) -> tuple[Tensor, ...]:
    size = flair.shape[-1]
    in_brain, has_t1 = flair > 0.01, t1 > 0.01
    flair = noisy(random, shaded(random, refocused(random, flair)), 0.07)
    t1 = noisy(random, shaded(random, with_contrast_agent(random, refocused(random, t1))), 0.05)
    if random.random() < thick_share:
        slices = Slices.draw(random, size, random.uniform(2, 6))
        flair, label = slices.image(flair), slices.label(label)
        t1 = slices.image(t1) if random.random() < 0.5 else t1
    if random.random() < thick_share:
        t1 = Slices.draw(random, size, random.uniform(2, 6)).image(t1)
    if random.random() < alone_share:
        t1 = torch.zeros_like(t1)
    return flair * in_brain, t1 * has_t1, label


def scanned_t2(random: Generator, t2: Tensor, thick_share: float) -> Tensor:
    if random.random() < WITHOUT_T2_SHARE:
        return torch.zeros_like(t2)
    image = noisy(random, shaded(random, refocused(random, t2)), 0.06)
    if random.random() < thick_share:
        image = Slices.draw(random, t2.shape[-1], random.uniform(2, 6)).image(image)
    return image * (t2 > 0.01)


def with_contrast_agent(random: Generator, t1: Tensor) -> Tensor:
    """Now and then, bright vessels in the dark spaces."""
    if random.random() > 0.15:
        return t1
    vessels = (1 - 2 * smooth_noise(random, t1.shape[-1], 5, 2).norm(dim=0)).clamp(min=0)
    enhanced: Tensor = t1 + vessels * (0.85 - t1).clamp(min=0) * random.uniform(2, 6)
    return enhanced
