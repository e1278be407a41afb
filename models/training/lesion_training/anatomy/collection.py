"""Reads label maps, lets the product fit its template to each, and keeps the results in the work folder."""

from collections.abc import Sequence
from pathlib import Path

import nibabel
import numpy as np
from scipy import ndimage

from ..arrays import Affine, Labels, reversed_axes
from ..cases import Case, prepare
from ..product import HOME
from ..recipe import NO_LABEL, Recipe
from .atrophy import young
from .maps import AnatomyMap, smooth
from .structures import Structure, of_freesurfer, of_regions

MARGIN_VOXELS = 12


def atlas_map() -> AnatomyMap:
    """Stands in where no label maps are at hand. Its folds are an average's, and too smooth."""
    atlas = Case.read(HOME / "atlas")
    structures = of_regions(atlas.volumes["regions"].numpy().astype(np.uint8))
    structures[(structures == Structure.CEREBELLAR_CORTEX) & (atlas.volumes["white"].numpy() > 0.5)] = (
        Structure.CEREBELLAR_WHITE
    )
    return AnatomyMap.of(*cropped(structures, atlas.to_template))


def name_of(file: Path) -> str:
    return file.name.split(".")[0]


def map_files(recipe: Recipe, data: Path, left_out: bool) -> list[Path]:
    """The recipe's label maps for training, or those that it keeps out."""
    if recipe.anatomy is None:
        raise SystemExit("The recipe has no [anatomy]")
    files = sorted(data.glob(recipe.anatomy.files))
    unknown = set(recipe.anatomy.leave_out) - set(map(name_of, files))
    if unknown or not files:
        raise SystemExit(f"No label map {' or '.join(sorted(unknown))} matches {data / recipe.anatomy.files}")
    return [file for file in files if (name_of(file) in recipe.anatomy.leave_out) == left_out]


def maps_of(files: Sequence[Path], recipe: Recipe, work: Path, with_young: bool = True) -> list[AnatomyMap]:
    """Each person also gives a second map, without atrophy."""
    cache = work / "maps"
    endings = (".pt", ".young.pt") if with_young else (".pt",)
    missing = [file for file in files if not (cache / f"{name_of(file)}{endings[-1]}").exists()]
    folders = [with_plain_flair(file, cache / name_of(file)) for file in missing]
    for file, case in zip(missing, prepare(folders, NO_LABEL, True, recipe, work), strict=True):
        structures, to_world = read(file)
        to_template = np.linalg.inv(nibabel.Nifti1Image.from_filename(case / "template-to-flair.nii").affine) @ to_world
        structures, to_template = cropped(structures, reversed_axes(to_template))
        AnatomyMap.of(structures, to_template).save(cache / f"{name_of(file)}.pt")
        if with_young:
            AnatomyMap.of(young(structures), to_template).save(cache / f"{name_of(file)}.young.pt")
    return [AnatomyMap.load(cache / f"{name_of(file)}{ending}") for file in files for ending in endings]


def read(file: Path) -> tuple[Labels, Affine]:
    image = nibabel.as_closest_canonical(nibabel.Nifti1Image.from_filename(file))
    if not np.allclose(image.header.get_zooms(), 1, atol=0.05):
        raise SystemExit(f"The label map {file} must have voxels of 1 mm")
    return of_freesurfer(np.asarray(image.dataobj).astype(np.int32).T), image.affine


def with_plain_flair(file: Path, folder: Path) -> Path:
    structures, affine = read(file)
    levels = np.full(len(Structure), 1.15, np.float32)
    levels[: Structure.CSF], levels[Structure.CSF : Structure.WHITE] = 0, 0.15
    levels[[Structure.WHITE, Structure.WHITE_LESION, Structure.BRAINSTEM, Structure.CEREBELLAR_WHITE]] = 1
    brain = ndimage.binary_fill_holes(smooth(structures > Structure.CSF, 2) > 0.3)
    folder.mkdir(parents=True, exist_ok=True)
    nibabel.Nifti1Image((smooth(levels[structures], 0.6) * brain).T, affine).to_filename(folder / "flair.nii.gz")
    return folder


def cropped(structures: Labels, to_template: Affine) -> tuple[Labels, Affine]:
    (box,) = ndimage.find_objects((structures >= Structure.WHITE).astype(np.uint8))
    box = tuple(slice(max(0, side.start - MARGIN_VOXELS), side.stop + MARGIN_VOXELS) for side in box)
    return structures[box], to_template @ nibabel.affines.from_matvec(np.eye(3), [side.start for side in box])
