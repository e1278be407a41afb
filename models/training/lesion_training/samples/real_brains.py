"""Patches of a labelled patient, chosen by lesion rather than by voxel, with more lesions painted in."""

import numpy as np
import torch
from numpy.random import Generator
from scipy import ndimage
from torch import Tensor

from ..cases import Case
from ..networks import Network
from ..regions import Region
from .acquisition import Slices
from .painting import Paint, hard_lesions
from .patches import blur, pick, sample, sampling_points, smooth_noise
from .scanning import scanned, scanned_t2
from .style import Style


class Spots:
    """Draws from a mask's components `equally`, or else from large ones more often, but far from in proportion."""

    def __init__(self, mask: Tensor, equally: bool = False) -> None:
        components, _ = ndimage.label(mask.numpy(), np.ones((3, 3, 3)))
        self.voxels = mask.nonzero()
        self.weights = np.cumsum(
            np.bincount(components.ravel())[components[components > 0]] ** (-1.0 if equally else -0.65)
        )

    def pick(self, random: Generator) -> Tensor:
        return self.voxels[np.searchsorted(self.weights, random.uniform(0, self.weights[-1]))].float()


class RealBrain:
    def __init__(self, case: Case, style: Style, slice_mm: float) -> None:
        flair, label, regions = case.volumes["flair"], case.volumes["label"], case.volumes["regions"]
        t1 = case.volumes.get("t1", torch.zeros_like(flair))
        deep = torch.isin(regions, torch.tensor([Region.WHITE_MATTER, Region.INFRATENTORIAL, Region.DEEP_GREY]))
        plain = deep & (flair > 0.7) & (flair < 1.15) & (label == 0)
        cortex = (regions == Region.CORTEX) & (label == 0)
        priors = case.volumes["white-prior"], case.volumes["grey-prior"]
        self.volumes = torch.stack([flair, t1, *priors, label, plain.float(), cortex.float()])
        self.t2 = case.volumes.get("t2")
        self.style = style
        self.slice_mm = slice_mm

        self.brain = case.brain
        self.lesions = Spots(label > 0.5)
        self.mistakes: Spots | None = None
        self.brain_voxels = self.brain.nonzero()[::7]
        self.posterior_voxels = (regions == Region.INFRATENTORIAL).nonzero()[::7]
        self.bright_voxels = ((flair > 1.22) & (label == 0) & self.brain).nonzero()

    def whole(self) -> Tensor:
        """The networks' input, unvaried."""
        named = dict(zip(("flair", "t1", "white-prior", "grey-prior"), self.volumes, strict=False))
        named["t2"] = torch.zeros_like(named["flair"]) if self.t2 is None else self.t2
        return torch.stack([named[channel] for channel in self.style.channels])

    def note_false_positives(self, network: Network | None) -> None:
        if network is None:
            self.mistakes = None
            return
        with torch.no_grad():
            marked = network.scan(self.whole()) > -1
        near_lesion = torch.from_numpy(ndimage.maximum_filter(self.volumes[4].numpy() > 0.1, 5))
        self.mistakes = Spots(marked & ~near_lesion & self.in_reach())

    def in_reach(self) -> Tensor:
        """Where a false positive counts."""
        return torch.ones_like(self.brain)

    def centre(self, random: Generator) -> Tensor:
        draw = random.random()
        if draw < 0.42 and len(self.lesions.voxels):
            return self.lesions.pick(random)
        if draw < 0.72 and self.mistakes and len(self.mistakes.voxels):
            return self.mistakes.pick(random)
        return pick(random, self.bright_voxels if draw < 0.82 and len(self.bright_voxels) else self.brain_voxels)

    def patch(self, random: Generator, size: int, hard: bool = False) -> tuple[Tensor, Tensor]:
        posterior = hard and random.random() < 0.15
        centre = pick(random, self.posterior_voxels) if posterior else self.centre(random)
        centre = centre + torch.from_numpy(random.uniform(-0.3, 0.3, 3) * size).float()
        thin = self.slice_mm < 2
        points = sampling_points(random, centre, size, random.uniform(0.9, 1.35 if thin else 1.15), 0.7)
        flair, t1, white, grey, label, plain, cortex = sample(self.volumes, points)
        if random.random() < (0.6 if thin else 0.25):
            flair = flair * brighter_cortex(random, flair, cortex)
        if hard and thin:
            paint = hard_lesions(random, self.style.shapes, plain * (grey < 0.8), cortex * (flair > 0.75), 0.27)
        else:
            paint = self.painted(random, plain, white)
        thick_share = 0.15 * (thin and self.style.thick_slices)
        flair, t1, label = scanned(random, flair * paint.flair, t1 * paint.t1, label.maximum(paint.label), thick_share)
        named = {"flair": flair, "t1": t1, "white-prior": white, "grey-prior": grey, "t2": torch.zeros_like(flair)}
        if "t2" in self.style.channels and self.t2 is not None:
            named["t2"] = scanned_t2(random, sample(self.t2[None], points)[0] * paint.t2, thick_share)
        return torch.stack([named[channel] for channel in self.style.channels]), label[None]

    def painted(self, random: Generator, plain: Tensor, white: Tensor) -> Paint:
        """Now and then, a lesion or two in plain white matter, as this patient's slices would show them."""
        thin = self.slice_mm < 2
        if random.random() >= (0.3 if thin else 0.15):
            return Paint.none(plain)
        lesions = self.style.shapes.scattered(random, (plain > 0.99) & (white > 0.3), int(random.integers(1, 3)))
        paint = Paint.of(random, lesions, plain, 0.3 if thin else 0.5)
        if thin:
            return paint
        slices = Slices.draw(random, plain.shape[-1], self.slice_mm, axis=0)
        flair, t1 = slices.image(torch.stack([paint.flair, paint.t1]))
        return Paint(flair, t1, slices.label(paint.label))


def brighter_cortex(random: Generator, flair: Tensor, cortex: Tensor) -> Tensor:
    """As on a 3D FLAIR at 3 T, of which there is none to train on."""
    gain = random.uniform(0, 0.3) * (1 + 0.4 * smooth_noise(random, flair.shape[-1], random.uniform(5, 16))[0])
    return (1 + gain * blur(cortex, 0.8)) / (1 + 0.4 * gain.mean())
