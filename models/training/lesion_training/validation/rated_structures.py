"""Holds the structures against raters' labels: on the T1s of OASIS and the thick slices of MS3SEG."""

from collections.abc import Iterator
from pathlib import Path

import nibabel
import numpy as np
import torch
from torch import Tensor

from ..anatomy.classes import BrainClass
from ..arrays import Labels, reversed_axes
from ..cases import Case, prepare
from ..interpolation import sample
from ..recipe import NO_LABEL, Recipe
from ..samples.patches import moved
from ..samples.protocols import Images
from .agreement import Agreement
from .segmenter import Segmenter

OASIS = {
    "thalamus": (BrainClass.THALAMUS, (59, 60)),
    "lateral ventricles": (BrainClass.LATERAL_VENTRICLE, (49, 50, 51, 52)),
    "lateral ventricles, against labels without the temporal horns": (BrainClass.LATERAL_VENTRICLE, (51, 52)),
    "other deep grey matter": (BrainClass.DEEP_GREY, (23, 30, 36, 37, 55, 56, 57, 58)),
    "white matter": (BrainClass.WHITE_MATTER, (44, 45, 61, 62)),
    "cortex": (BrainClass.CORTEX, (31, 32, 47, 48, *range(100, 208))),
    "brainstem": (BrainClass.BRAINSTEM, (35,)),
    "cerebellum": (BrainClass.CEREBELLUM, (38, 39, 40, 41, 71, 72, 73)),
}
"""The class, and the label numbers of Neuromorphometrics that make it up."""
MS3SEG = {
    "all ventricles": (BrainClass.LATERAL_VENTRICLE, BrainClass.MIDLINE_VENTRICLE),
    "lateral ventricles, against labels of all": (BrainClass.LATERAL_VENTRICLE,),
}
"""Its one mask holds the third and fourth ventricles too."""


def classes_on(grid: nibabel.Nifti1Image, probabilities: Tensor, prepared: Path) -> Labels:
    """The likeliest class at the centre of each voxel of a grid in the FLAIR's world, as (x, y, z)."""
    network_grid, to_flair, to_mni = (
        nibabel.Nifti1Image.from_filename(prepared / f"{name}.nii").affine
        for name in ("flair", "template-to-flair", "template-to-mni")
    )
    to_network = reversed_axes(np.linalg.inv(network_grid) @ to_mni @ np.linalg.inv(to_flair) @ grid.affine)
    voxels = torch.from_numpy(np.indices(grid.shape[::-1], np.float32)).movedim(0, -1)
    slabs = [sample(probabilities, moved(slab, to_network)).max(0).indices for slab in voxels.split(16)]
    return torch.cat(slabs).numpy().astype(np.uint8).T


def with_t1_as_flair(scan: Path, folder: Path) -> Path:
    """The product prepares nothing without a FLAIR. The T1 stands in, and is not shown to the network as one."""
    folder.mkdir(parents=True, exist_ok=True)
    for name in ("flair.nii.gz", "t1.nii.gz"):
        (folder / name).write_bytes((scan / "t1.nii.gz").read_bytes())
    return folder


def scans_with(labels: str, folder: Path) -> list[Path]:
    scans = sorted(file.parent for file in folder.glob(f"*/{labels}"))
    if not scans:
        raise SystemExit(f"No scan in {folder} has a {labels}")
    return scans


def on_oasis(segmenter: Segmenter, recipe: Recipe, folder: Path, work: Path) -> Iterator[tuple[str, Agreement]]:
    scans = scans_with("labels.nii.gz", folder)
    copies = [with_t1_as_flair(scan, work / "copies" / scan.name) for scan in scans]
    for scan, prepared in zip(scans, prepare(copies, NO_LABEL, True, recipe, work), strict=True):
        labels = nibabel.Nifti1Image.from_filename(scan / "labels.nii.gz")
        probabilities = segmenter.probabilities(Case.read(prepared).volumes, Images.T1)
        found, truth = classes_on(labels, probabilities, prepared), np.asarray(labels.dataobj)
        for name, (brain_class, numbers) in OASIS.items():
            yield f"OASIS, {name}", Agreement.of(found == brain_class, np.isin(truth, numbers))


def on_ms3seg(segmenter: Segmenter, recipe: Recipe, folder: Path, work: Path) -> Iterator[tuple[str, Agreement]]:
    scans = scans_with("ventricles.nii.gz", folder)
    for scan, prepared in zip(scans, prepare(scans, NO_LABEL, False, recipe, work), strict=True):
        labels, case = nibabel.Nifti1Image.from_filename(scan / "ventricles.nii.gz"), Case.read(prepared)
        protocols = {"FLAIR alone": Images.FLAIR}
        if (scan / "t1.nii.gz").exists():
            protocols |= {"FLAIR and T1": Images.BOTH, "T1 alone": Images.T1}
        for name, images in protocols.items():
            found = classes_on(labels, segmenter.probabilities(case.volumes, images), prepared)
            for ventricles, classes in MS3SEG.items():
                agreement = Agreement.of(np.isin(found, classes), np.asarray(labels.dataobj) > 0)
                yield f"MS3SEG, {name}, {ventricles}", agreement
