"""Scores the product's locations against a known anatomy."""

import json
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import nibabel
import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from ..arrays import NEIGHBOURS
from ..product import product
from ..scoring import Scan, voxels_of


def tally(scan: Scan, results: Path, truth_of: Callable[[NDArray[np.bool_]], str]) -> Counter[str]:
    """The product is given the scan's own mask. `truth_of` takes one of its lesions, as (x, y, z)."""
    t1 = ["--t1", scan.folder / "t1.nii.gz"] if (scan.folder / "t1.nii.gz").exists() else []
    mask = ["--annotate_only", "--existing_seg", scan.truth]
    product("segment", "--flair", scan.folder / "flair.nii.gz", *t1, "--stripped", *mask, "--output", results)
    reported = json.loads((results / "findings.json").read_text())["lesions"]
    centres = np.array([lesion["centreRasMm"] for lesion in reported])
    affine = nibabel.Nifti1Image.from_filename(scan.truth).affine
    lesions, _ = ndimage.label(voxels_of(scan.truth) > 0.5, NEIGHBOURS)
    counts: Counter[str] = Counter()
    for number, voxels in ndimage.value_indices(lesions, ignore_value=0).items():
        centre = nibabel.affines.apply_affine(affine, np.mean(voxels, 1))
        lesion, truth = reported[int(np.linalg.norm(centres - centre, axis=1).argmin())], truth_of(lesions == number)
        for group in ("all", truth, "uncertain" if lesion["locationUncertain"] else "not uncertain"):
            counts.update({group: 1, f"{group} right": lesion["location"] == truth})
    return counts


def summary(counts: Counter[str]) -> str:
    groups = "all", "periventricular", "juxtacortical", "subcortical", "infratentorial", "not uncertain", "uncertain"
    return "; ".join(f"{group} {counts[f'{group} right']} of {counts[group]}" for group in groups if counts[group])
