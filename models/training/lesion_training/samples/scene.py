"""A patch before it is scanned, and the truth that goes with it."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum

from numpy.random import Generator
from torch import Tensor

TRUTH_CHANNELS = 3
Patch = Callable[[Generator], tuple[Tensor, Tensor]]
"""Each call scans it anew, and gives the images and the truth, both as (channel, z, y, x)."""


class Tissue(IntEnum):
    """What the tissue network tells apart. It gives a map each for the values from 1 to 3."""

    UNKNOWN = -1
    OTHER = 0
    LATERAL_VENTRICLE = 1
    CORTEX = 2
    INFRATENTORIAL = 3


@dataclass
class Scene:
    """An image's median is about 1, and an image that the case lacks is zero."""

    flair: Tensor
    t1: Tensor
    t2: Tensor
    priors: Tensor
    """The atlas's, in the order of PRIORS."""
    label: Tensor
    weight: Tensor
    """Of each voxel in the loss: above 1 in small lesions, 0 where the truth is unknown."""
    tissue: Tensor
    contrast: Tensor
    """How far each lesion rises above white matter, which decides whether a thick slice shows it."""
    cortex: Tensor
    white: Tensor
    thick: bool = False
    """Whether the FLAIR is still to be cut into thick slices."""
    noise: float = 0.065
    """The most that scanning may add to the FLAIR."""
    t1_levels: tuple[float, float, float] | None = None
    """Of CSF, cortex and white matter, where they are known."""
