"""Fits a pack's confidence to the results of cross_validate, and shows how it holds outside the fit."""

import argparse
import json
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

import nibabel
import numpy as np
from numpy.typing import NDArray
from scipy import ndimage, optimize, special

from ..arrays import NEIGHBOURS
from ..cases import patient_of
from ..cross_validate import labelled_sources, left_out, results_of
from ..recipe import Recipe
from ..scoring import MASK, PROBABILITY, Scan, voxels_of

TERMS = ("intercept", "peakLogOdds", "logVolume")
SUREST = 0.9999
TRUE_SHARE = 0.1
"""As for `evaluate`: a mark is true when the raters marked this much of it."""
RIDGE = 0.1
BINS = (0, 0.2, 0.4, 0.6, 0.8, 1.0001)


@dataclass(frozen=True)
class Mark:
    patient: str
    terms: tuple[float, float, float]
    true: bool
    asserted: bool


def marks_of(scan: Scan, results: Path, manifest: dict[str, Any]) -> list[Mark]:
    """The lesions and the possible lesions, as the product finds them."""
    probability, mask = voxels_of(results / PROBABILITY), voxels_of(results / MASK) > 0.5
    suspected, _ = ndimage.label(probability > (manifest.get("possibleThreshold") or 1), NEIGHBOURS)
    possible = (suspected > 0) & ~np.isin(suspected, np.unique(suspected[mask]))
    voxel_mm3 = abs(np.linalg.det(nibabel.Nifti1Image.from_filename(results / MASK).affine))
    truth, marks = voxels_of(scan.truth) > 0.5, []
    for voxels in ndimage.value_indices(ndimage.label(mask | possible, NEIGHBOURS)[0], ignore_value=0).values():
        values = probability[voxels].astype(float)
        if len(values) >= manifest.get("smallestLesionVoxels", 0):
            terms = 1.0, float(special.logit(min(values.max(), SUREST))), float(np.log(values.sum() * voxel_mm3))
            marks.append(Mark(patient_of(scan.name), terms, truth[voxels].mean() >= TRUE_SHARE, mask[voxels].any()))
    return marks


def fitted(marks: Sequence[Mark]) -> NDArray[np.float64]:
    terms, signs = np.array([mark.terms for mark in marks]), np.array([1 if mark.true else -1 for mark in marks])

    def loss(weights: NDArray[np.float64]) -> float:
        return float(RIDGE * weights[1:] @ weights[1:] - special.log_expit(signs * (terms @ weights)).sum())

    return np.asarray(optimize.minimize(loss, np.zeros(len(TERMS))).x)


def without_own_patient(marks: Sequence[Mark]) -> NDArray[np.float64]:
    """Each mark's confidence by a fit to all other patients."""
    fits = {one: fitted([mark for mark in marks if mark.patient != one]) for one in {mark.patient for mark in marks}}
    return np.asarray(special.expit([fits[mark.patient] @ mark.terms for mark in marks]))


def reliability(marks: Sequence[Mark], confidence: NDArray[np.float64]) -> str:
    true, asserted = np.array([[mark.true, mark.asserted] for mark in marks]).T
    groups = {f"{low:.1f} to {high:.1f}": (confidence >= low) & (confidence < high) for low, high in pairwise(BINS)}
    groups |= {"Lesions": asserted, "Possible lesions": ~asserted}
    rows = (
        f"| {name} | {some.sum()} | {confidence[some].mean():.2f} | {true[some].mean():.2f} |"
        for name, some in groups.items()
        if some.any()
    )
    return "\n".join(("| | Marks | Mean confidence | Share that raters marked |", *rows))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("recipe", type=Path)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--work", type=Path, required=True, help="as for cross_validate")
    arguments = parser.parse_args()
    recipe = Recipe.read(arguments.recipe)
    marks = [
        mark
        for source in labelled_sources(recipe)
        for member in recipe.members
        for scan in left_out(member, source, arguments.data)
        for mark in marks_of(scan, results_of(recipe, source, arguments.work) / scan.name, recipe.manifest)
    ]
    print("confidence:", json.dumps(dict(zip(TERMS, fitted(marks).round(3).tolist(), strict=True))))
    print(reliability(marks, without_own_patient(marks)))


if __name__ == "__main__":
    main()
