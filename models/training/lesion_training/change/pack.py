"""Writes the judge of change as a model pack, with a confidence that is fitted to its marks on simulated pairs."""

import argparse
import csv
import math
import shutil
from collections.abc import Sequence
from pathlib import Path

from scipy import special

from ..packing import write_manifest
from ..recipe import Recipe
from ..validation import calibration

FILE = "change.onnx"


def marks_in(table: Path) -> list[calibration.Mark]:
    """The increases. The table is that of the follow-up benchmark's part MARKS."""
    with table.open(newline="", encoding="utf-8-sig") as lines:
        rows = list(csv.DictReader(lines))
    return [
        calibration.Mark(
            row["pair"],
            (1, float(special.logit(min(float(row["peak"]), calibration.SUREST))), math.log(float(row["volume_mm3"]))),
            row["true"] == "true",
            asserted=True,
        )
        for row in rows
        if row["increase"] == "true"
    ]


def write_pack(recipe: Recipe, weights: Path, marks: Sequence[calibration.Mark], pack: Path) -> None:
    """Without marks, the recipe's own confidence stays."""
    manifest = dict(recipe.manifest)
    if marks:
        manifest["confidence"] = dict(zip(calibration.TERMS, calibration.fitted(marks).round(3).tolist(), strict=True))
    pack.mkdir(parents=True, exist_ok=True)
    write_manifest(manifest, [Path(shutil.copy(weights, pack / FILE))], pack)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("recipe", type=Path)
    parser.add_argument("--weights", type=Path, required=True, help="the judge's ONNX file")
    parser.add_argument("--marks", type=Path, help="a table of its marks, to which the confidence is fitted")
    parser.add_argument("--output", type=Path, required=True, help="the pack's folder")
    arguments = parser.parse_args()
    increases = marks_in(arguments.marks) if arguments.marks else []
    if arguments.marks and len({mark.true for mark in increases}) < 2:
        raise SystemExit(f"{arguments.marks} needs both true and false increases")
    write_pack(Recipe.read(arguments.recipe), arguments.weights, increases, arguments.output)
    if increases:
        print(calibration.reliability(increases, calibration.without_own_patient(increases)))


if __name__ == "__main__":
    main()
