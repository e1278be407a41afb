"""Patches of a labelled patient, chosen by lesion rather than by voxel, with more lesions painted in."""

import numpy as np
import torch
from numpy.random import Generator
from scipy import ndimage
from torch import Tensor

from .acquisition import Slices
from .cases import Case
from .network import UNet
from .painting import Paint, Shapes
from .patches import blur, pick, sample, sampling_points, smooth_noise
from .regions import Region
from .scanning import scanned


class Spots:
    """Draws from a mask so that large components are met more often than small ones, but far from in proportion."""

    def __init__(self, mask: Tensor) -> None:
        components, _ = ndimage.label(mask.numpy(), np.ones((3, 3, 3)))
        self.voxels = mask.nonzero()
        self.weights = np.cumsum(np.bincount(components.ravel())[components[components > 0]] ** -0.65)

    def pick(self, random: Generator) -> Tensor:
        return self.voxels[np.searchsorted(self.weights, random.uniform(0, self.weights[-1]))].float()


class RealBrain:
    """Channels: FLAIR, T1, and the white and grey priors."""

    def __init__(self, case: Case, shapes: Shapes, slice_mm: float) -> None:
        flair, label, regions = case.volumes["flair"], case.volumes["label"], case.volumes["regions"]
        t1 = case.volumes.get("t1", torch.zeros_like(flair))
        deep = torch.isin(regions, torch.tensor([Region.WHITE_MATTER, Region.INFRATENTORIAL, Region.DEEP_GREY]))
        plain = deep & (flair > 0.7) & (flair < 1.15) & (label == 0)
        cortex = (regions == Region.CORTEX) & (label == 0)
        priors = case.volumes["white-prior"], case.volumes["grey-prior"]
        self.volumes = torch.stack([flair, t1, *priors, label, plain.float(), cortex.float()])
        self.shapes = shapes
        self.slice_mm = slice_mm

        self.lesions = Spots(label > 0.5)
        self.mistakes: Spots | None = None
        self.brain_voxels = (flair > 0).nonzero()[::7]
        self.bright_voxels = ((flair > 1.22) & (label == 0)).nonzero()

    def note_false_positives(self, network: UNet | None) -> None:
        if network is None:
            self.mistakes = None
            return
        with torch.no_grad():
            marked = network(self.volumes[None, :4].contiguous(memory_format=torch.channels_last_3d))[0][0, 0] > -1
        near_lesion = torch.from_numpy(ndimage.maximum_filter(self.volumes[4].numpy() > 0.1, 5))
        self.mistakes = Spots(marked & ~near_lesion)

    def centre(self, random: Generator) -> Tensor:
        draw = random.random()
        if draw < 0.42 and len(self.lesions.voxels):
            return self.lesions.pick(random)
        if draw < 0.72 and self.mistakes and len(self.mistakes.voxels):
            return self.mistakes.pick(random)
        return pick(random, self.bright_voxels if draw < 0.82 and len(self.bright_voxels) else self.brain_voxels)

    def patch(self, random: Generator, size: int) -> tuple[Tensor, Tensor]:
        centre = self.centre(random) + torch.from_numpy(random.uniform(-0.3, 0.3, 3) * size).float()
        thin = self.slice_mm < 2
        points = sampling_points(random, centre, size, random.uniform(0.9, 1.35 if thin else 1.15), 0.7)
        flair, t1, white, grey, label, plain, cortex = sample(self.volumes, points)
        if random.random() < (0.6 if thin else 0.25):
            flair = flair * brighter_cortex(random, flair, cortex)
        if random.random() < (0.3 if thin else 0.15):
            sites = (plain > 0.99) & (white > 0.3)
            paint = Paint.of(
                random, self.shapes.scattered(random, sites, int(random.integers(1, 3))), plain, 0.3 if thin else 0.5
            )
            factors, painted = torch.stack([paint.flair, paint.t1]), paint.label
            if not thin:
                slices = Slices.draw(random, size, self.slice_mm, axis=0)
                factors, painted = slices.image(factors), slices.label(painted)
            flair, t1, label = flair * factors[0], t1 * factors[1], label.maximum(painted)
        flair, t1, label = scanned(random, flair, t1, label, 0.15 if thin else 0)
        return torch.stack([flair, t1, white, grey]), label


def brighter_cortex(random: Generator, flair: Tensor, cortex: Tensor) -> Tensor:
    """As on a 3D FLAIR at 3 T, of which there is none to train on."""
    gain = random.uniform(0, 0.3) * (1 + 0.4 * smooth_noise(random, flair.shape[-1], random.uniform(5, 16))[0])
    return (1 + gain * blur(cortex, 0.8)) / (1 + 0.4 * gain.mean())
