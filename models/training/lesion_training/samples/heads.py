"""Patches for the brain network: real brains inside their own, recoloured or wholly synthetic surroundings."""

from functools import partial

import numpy as np
import torch
from numpy.random import Generator
from scipy import ndimage
from torch import Tensor

from ..cases import Case
from ..interpolation import sample
from .acquisition import Slices, noisy, shaded
from .patches import blur, pick, sampling_points, smooth_noise
from .scene import Patch


class Head:
    """Channels: the image and the brain prior."""

    def __init__(self, case: Case, invented_surroundings: bool) -> None:
        brain = case.volumes["label"] > 0.5
        distance = torch.from_numpy(ndimage.distance_transform_edt(~brain.numpy())).float()
        names = ("flair", "t1", "brain-prior", "label")
        self.volumes = torch.stack([*(case.volumes[name] for name in names), distance])
        self.brain_voxels = brain.nonzero()
        self.invented_surroundings = invented_surroundings

    def draw(self, random: Generator, size: int) -> Patch:
        """Each call of the patch gives another place in the head."""
        return partial(self.patch, size=size)

    def patch(self, random: Generator, size: int) -> tuple[Tensor, Tensor]:
        centre = pick(random, self.brain_voxels) + torch.from_numpy(random.normal(0, 5, 3)).float()
        points = sampling_points(random, centre, size, random.uniform(0.85, 1.1), 1.2)
        flair, t1, _, label, distance = sample(self.volumes, points)
        # The atlas never fits exactly, so the network must not simply copy it.
        misfit = 0.9 * smooth_noise(random, size, 24, 3).movedim(0, -1) + torch.tensor(random.normal(0, 0.7, 3)).float()
        prior = sample(self.volumes[2:3], points + misfit)[0]

        inside = with_disease(random, t1 if random.random() < 0.2 else flair, prior)
        if random.random() < 0.07:
            image = inside * label
        else:
            outside = invent(random, distance) if self.invented_surroundings else recolour(random, flair, t1)
            keep = (1.5 - distance).clamp(0, 1)
            image = noisy(random, shaded(random, keep * inside + (1 - keep) * outside), 0.08)
        if random.random() < 0.5:
            image = Slices.draw(random, size, random.uniform(1.5, 4.2)).image(image)
        if random.random() < 0.2:
            seen = field_of_view(random, size)
            image, label = image * seen, label * seen
        return torch.stack([image, prior]), label[None]


def with_disease(random: Generator, brain: Tensor, prior: Tensor) -> Tensor:
    """Bright lesions and wide fluid spaces are brain too."""
    spots = smooth_noise(random, brain.shape[-1], random.uniform(3, 9))[0] * (prior > 0.97)
    return brain * (
        1 + random.uniform(0, 0.9) * (spots - 1.5).mul(3).clamp(0, 1) - 0.9 * (-spots - 1.8).mul(3).clamp(0, 1)
    )


def recolour(random: Generator, flair: Tensor, t1: Tensor) -> Tensor:
    """Fat is dark on some FLAIRs and as bright as on a T1 on others."""
    share = float(np.clip(random.uniform(-0.3, 1.3), 0, 1))
    return ((1 - share) * flair + share * t1) * random.uniform(0.7, 1.7)


def invent(random: Generator, distance: Tensor) -> Tensor:
    """Skull, marrow and scalp as shells of random depth and brightness, with blobs for a face and neck."""
    size = distance.shape[-1]
    depth = distance * torch.exp(0.3 * smooth_noise(random, size, 10)[0])
    edges = torch.tensor(np.cumsum(random.uniform([1.3, 0.3, 0.3, 1.5], [3, 2, 1.5, 5]))).float()
    levels = torch.tensor(random.uniform([0, 0, 0, 0.3, 0], [0.3, 1.6, 0.4, 3, 0.05])).float()
    shells = levels[torch.bucketize(depth, edges)]
    blobs = smooth_noise(random, size, random.uniform(3, 8))[0].add(0.7).clamp(0, 2.5) * random.uniform(0.4, 1.2)
    is_face = (smooth_noise(random, size, 24)[0] > 0.3) & (depth > edges[0])
    return blur(torch.where(is_face, blobs, shells), 0.5)


def field_of_view(random: Generator, size: int) -> Tensor:
    steps = torch.arange(size) - size / 2
    z, y, x = torch.meshgrid(steps, steps, steps, indexing="ij")
    height = z * random.choice([-1, 1]) + random.normal(0, 0.2) * y + random.normal(0, 0.1) * x
    seen: Tensor = (height < random.uniform(0, size / 2)).float()
    return seen
