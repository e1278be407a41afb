"""The last step of every lesion patch: one of the many ways in which it could have been scanned."""

import torch
from numpy.random import Generator
from torch import Tensor

from .acquisition import Slices, noisy, refocused, rippled, shaded
from .patches import smooth_noise
from .priors import PRIORS
from .scene import Scene
from .style import Style

FLAIR_ALONE_SHARE = 0.25
WITHOUT_T2_SHARE = 0.45


def scanned(
    random: Generator, scene: Scene, style: Style, alone_share: float = FLAIR_ALONE_SHARE
) -> tuple[Tensor, Tensor]:
    """The style's channels, and the truth: the label, its weight and the tissue."""
    size, label, weight = len(scene.flair), scene.label, scene.weight
    flair = shaded(random, refocused(random, scene.flair), 0.15, 0.04)
    flair = noisy(random, rippled(random, flair) if random.random() < 0.25 else flair, scene.noise)
    slices = Slices.draw(random, size, random.uniform(2, 7)) if scene.thick else None
    if slices:
        flair, label = slices.image(flair), slices.label(label, scene.contrast)
        weight = slices.image(weight)
    seen = scene.flair > 0.01
    label = label * seen
    named = {"flair": flair * seen} | dict(zip(PRIORS, scene.priors, strict=True))
    for name, image, absent_share in (("t1", scene.t1, alone_share), ("t2", scene.t2, WITHOUT_T2_SHARE)):
        present = name in style.channels and random.random() >= absent_share and image.any()
        named[name] = companion(random, image, name == "t1", slices, style) if present else torch.zeros_like(flair)
    return torch.stack([named[channel] for channel in style.channels]), torch.stack([label, weight, scene.tissue])


def companion(random: Generator, image: Tensor, is_t1: bool, flair_slices: Slices | None, style: Style) -> Tensor:
    """A T1 or T2, which may have the FLAIR's slices, others, or be a little out of register."""
    seen = image > 0.01
    image = with_contrast_agent(random, image) if is_t1 else image
    image = noisy(random, shaded(random, refocused(random, image), 0.22, 0.05), 0.05)
    if flair_slices and random.random() < 0.5:
        image = flair_slices.image(image)
    elif style.thick_slices and random.random() < 0.12:
        image = Slices.draw(random, len(image), random.uniform(2, 6)).image(image)
    if random.random() < 0.3:
        image = image.lerp(image.roll(int(random.choice([-1, 1])), int(random.integers(3))), random.uniform(0, 0.8))
    return image * seen


def with_contrast_agent(random: Generator, t1: Tensor) -> Tensor:
    """Now and then, bright vessels in the dark spaces."""
    if random.random() > 0.15:
        return t1
    vessels = (1 - 2 * smooth_noise(random, t1.shape[-1], 5, 2).square().sum(0).sqrt()).clamp(min=0)
    enhanced: Tensor = t1 + vessels * (0.85 - t1).clamp(min=0) * random.uniform(2, 6)
    return enhanced
