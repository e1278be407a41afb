"""Scores the shipped packs and their combinations on the patients that all of their first networks left out."""

import argparse
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from .cross_validate import labelled_sources, left_out, single_network
from .product import HOME
from .recipe import shipped_recipe
from .scoring import MASK, PROBABILITY, Scan, scores_of, segment, two_places, voxels_of, write_mask
from .thresholds import Rule

PACKS = ("default", "multibranch", "cortical")
COLUMNS = ("dice", "lesionF1", "lesionSensitivity", "lesionPpv")


def majority(results: Sequence[Path]) -> NDArray[np.bool_]:
    return np.asarray(np.mean([voxels_of(folder / MASK) for folder in results], axis=0) > 0.5)


def mean(results: Sequence[Path]) -> NDArray[np.bool_]:
    return Rule(0.5).marked(np.mean([voxels_of(folder / PROBABILITY) for folder in results], axis=0))


def combine(scans: Sequence[Scan], fusion: Callable[[Sequence[Path]], NDArray[np.bool_]], work: Path) -> None:
    for scan in scans:
        results = [work / name / scan.name for name in PACKS]
        write_mask(fusion(results), results[0] / MASK, work / fusion.__name__ / scan.name / MASK)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--work", type=Path, required=True)
    parser.add_argument("--also", type=Path, action="append", default=[], help="a skull-stripped case to score too")
    arguments = parser.parse_args()
    recipes = {name: shipped_recipe(name) for name in PACKS}
    if len({frozenset(recipe.members[0].leave_out) for recipe in recipes.values()}) > 1:
        raise SystemExit("The packs' first networks leave out different patients")
    first = recipes[PACKS[0]]
    groups = {source.folders: left_out(first.members[0], source, arguments.data) for source in labelled_sources(first)}
    groups |= {folder.name: [Scan(folder, folder / "lesions.nii.gz", True)] for folder in arguments.also}
    scans = [scan for group in groups.values() for scan in group]
    for name, recipe in recipes.items():
        pack = single_network(recipe, recipe.members[0], HOME / "models" / name, arguments.work / "packs" / name)
        segment(scans, pack, arguments.work / name, "--segment_only", "--probability_map")
    for fusion in (majority, mean):
        combine(scans, fusion, arguments.work)

    print("Each cell:", ", ".join(COLUMNS), "\n\n| |", " | ".join(groups), "|")
    for name in (*PACKS, "majority", "mean"):
        means = (scores_of(group, arguments.work / name)["mean"] for group in groups.values())
        print(f"| {name} |", " | ".join(", ".join(two_places(one[key]) for key in COLUMNS) for one in means), "|")


if __name__ == "__main__":
    main()
