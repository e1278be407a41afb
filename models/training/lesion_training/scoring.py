"""Segments and scores labelled scans through the product."""

import csv
import json
import shutil
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nibabel
import numpy as np
from numpy.typing import NDArray

from .cases import IMAGES
from .product import product

MASK = "space-flair_seg-lst.nii.gz"
PROBABILITY = "sub-X_ses-Y_space-FLAIR_seg-lst_prob.nii.gz"

Scores = dict[str, Any]
"""What `lesion-node evaluate --format json` prints."""


@dataclass(frozen=True)
class Scan:
    """A folder with flair.nii.gz and perhaps t1.nii.gz and t2.nii.gz, and its lesion mask."""

    folder: Path
    truth: Path
    stripped: bool = False

    @property
    def name(self) -> str:
        return self.folder.name


def segment(scans: Sequence[Scan], pack: Path, results: Path, *flags: str, images: Sequence[str] = IMAGES) -> None:
    """Each scan's files go to a folder of its name."""
    for stripped in {scan.stripped for scan in scans}:
        batch = results.with_name(f"{results.name}-input")
        shutil.rmtree(batch, ignore_errors=True)
        for scan in (scan for scan in scans if scan.stripped == stripped):
            (batch / scan.name).mkdir(parents=True)
            for file in (scan.folder / image for image in images if (scan.folder / image).exists()):
                shutil.copyfile(file, batch / scan.name / file.name)
        skull = ["--stripped"] if stripped else []
        product("segment", "--batch", batch, "--model", pack.resolve(), "--output", results, *skull, *flags)
        shutil.rmtree(batch)


def evaluate(pairs: Mapping[str, tuple[Path, Path]], work: Path) -> Scores:
    """From each case's name to its truth and its prediction."""
    with (work / "cohort.csv").open("w", newline="") as file:
        rows = [(name, truth.resolve(), prediction.resolve()) for name, (truth, prediction) in pairs.items()]
        csv.writer(file).writerows([("case", "truth", "prediction"), *rows])
    scores: Scores = json.loads(product("evaluate", "--cohort", work / "cohort.csv", "--format", "json"))
    return scores


def scores_of(scans: Sequence[Scan], results: Path) -> Scores:
    return evaluate({scan.name: (scan.truth, results / scan.name / MASK) for scan in scans}, results)


def voxels_of(file: Path) -> NDArray[np.float32]:
    return np.asarray(nibabel.Nifti1Image.from_filename(file).dataobj, np.float32)


def write_mask(mask: NDArray[np.bool_], like: Path, file: Path) -> Path:
    file.parent.mkdir(parents=True, exist_ok=True)
    affine = nibabel.Nifti1Image.from_filename(like).header.get_best_affine()
    nibabel.Nifti1Image(mask.astype(np.uint8), affine).to_filename(file)
    return file


def two_places(score: float | None) -> str:
    return "-" if score is None else f"{score:.2f}"
