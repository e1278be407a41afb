"""Whole heads with painted lesions, whose truth is exact."""

from dataclasses import dataclass
from pathlib import Path

import nibabel
import numpy as np
import torch
from numpy.random import Generator
from numpy.typing import NDArray
from scipy import ndimage
from torch import Tensor

from ..anatomy.maps import AnatomyMap
from ..arrays import NEIGHBOURS
from ..cases import Case
from ..samples.acquisition import FAINTEST_MARKED, noisy, shaded
from ..samples.painting import Ground, Paint
from ..samples.patches import blur, lattice
from ..samples.real_brains import RealBrain
from ..samples.scene import Scene, Tissue
from ..samples.shapes import Shape, Shapes
from ..samples.style import Style
from ..samples.synthetic_brains import SyntheticBrain, ground_of
from ..samples.tissues import Tissues
from ..scoring import Scan

SIZE = 192
LESIONS = 80
LOCATIONS = {
    Tissue.LATERAL_VENTRICLE: "periventricular",
    Tissue.INFRATENTORIAL: "infratentorial",
    Tissue.CORTEX: "juxtacortical",
}
"""In the order in which the rule asks."""


def location_of(lesion: NDArray[np.bool_], tissue: NDArray[np.generic]) -> str:
    """The rule of Wiltgen et al. (2024), on a known anatomy."""
    (box,) = ndimage.find_objects(lesion.view(np.uint8))
    box = tuple(slice(max(0, side.start - 1), side.stop + 1) for side in box)
    touched = tissue[box][ndimage.binary_dilation(lesion[box], NEIGHBOURS)]
    return next((name for value, name in LOCATIONS.items() if (touched == value).any()), "subcortical")


def whole_head(brain: SyntheticBrain) -> Tensor:
    """Where the voxels of an upright cube around the brain lie in its map."""
    centre = (brain.brain_voxels.amin(0) + brain.brain_voxels.amax(0)) / 2
    return centre + lattice(SIZE) @ torch.from_numpy(brain.upright.T).float()


@dataclass(frozen=True)
class Head:
    scene: Scene
    origin_mm: Tensor

    @staticmethod
    def of_map(random: Generator, anatomy: AnatomyMap, shapes: Shapes, lesions: int) -> "Head":
        brain = SyntheticBrain(anatomy, Style(shapes))
        tissues = Tissues(random, anatomy, whole_head(brain))
        scene = brain.rendered(random, tissues, apart(random, ground_of(tissues), shapes, lesions), thick=False)
        for name, strongest in (("flair", scene.noise), ("t1", 0.05)):
            image = getattr(scene, name)
            setattr(scene, name, noisy(random, shaded(random, image, 0.1, 0.04), strongest) * (image > 0))
        return Head(scene, torch.full((3,), -SIZE / 2))

    @staticmethod
    def of_healthy(random: Generator, case: Case, shapes: Shapes, lesions: int) -> "Head":
        """The scan stays as it is around lesions of 10 to 200 mm3, painted as for training."""
        brain = RealBrain(case, Style(shapes), 1)
        corner = (torch.tensor(case.brain.shape) - SIZE) // 2
        scene, ground, _ = brain.at(random, lattice(SIZE) + SIZE // 2 + corner)
        small = [shape for shape in apart(random, ground, shapes, 2 * lesions) if 10 <= shape.share.sum() <= 200]
        paint = Paint.of(random, small[:lesions], ground.allowed, level=1)
        paint.onto(scene, brain.white_level, blur(scene.flair, 0.8) / brain.white_level - 1)
        return Head(scene, case.origin_mm + corner)

    def write(self, folder: Path, slice_mm: int = 1, with_t1: bool = True) -> Scan:
        """Axial slices. A thick one is marked where a lesion fills a third of it, and still shows."""
        flair, t1, label, contrast = (
            volume.unflatten(0, (-1, slice_mm)).mean(1)
            for volume in (self.scene.flair, self.scene.t1, (self.scene.label > 0.5).float(), self.scene.contrast.abs())
        )
        marked = label > 0.5 if slice_mm == 1 else (label > 0.3) & (contrast > FAINTEST_MARKED)
        origin_mm = self.origin_mm.flip(0).numpy() + np.array([0, 0, (slice_mm - 1) / 2])
        affine = nibabel.affines.from_matvec(np.diag([1.0, 1, slice_mm]), origin_mm)
        folder.mkdir(parents=True, exist_ok=True)
        volumes = {"flair": flair * 1000, "lesions": marked} | ({"t1": t1 * 1000} if with_t1 else {})
        for name, volume in volumes.items():
            nibabel.Nifti1Image(volume.short().numpy().T, affine).to_filename(folder / f"{name}.nii.gz")
        return Scan(folder, folder / "lesions.nii.gz", stripped=True)


def apart(random: Generator, ground: Ground, shapes: Shapes, count: int) -> list[Shape]:
    """Up to so many lesions, none of which runs into another."""
    taken = torch.zeros_like(ground.allowed, dtype=torch.bool)
    kept: list[Shape] = []
    for shape in ground.scattered(random, shapes, 2 * count):
        if len(kept) < count and not taken[shape.box].any():
            taken[shape.box] |= shape.share > 0
            kept.append(shape)
    return kept
