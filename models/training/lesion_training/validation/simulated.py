"""Scores lesions and locations on the anatomy maps that a recipe leaves out, and lesions painted into a real scan."""

import argparse
from collections import Counter
from functools import partial
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from ..anatomy.collection import map_files, maps_of, name_of
from ..arrays import NEIGHBOURS
from ..cases import Case, prepare
from ..product import product
from ..recipe import NO_LABEL, Recipe
from ..samples.shapes import Shapes
from ..scoring import Scan, scores_of, segment
from .heads import LESIONS, Head, location_of
from .locations import summary, tally

PROTOCOLS = {"1 mm": (1, True), "1 mm, FLAIR alone": (1, False), "6 mm": (6, True)}


def exact_location(head: Head, lesions: NDArray[np.int32], slice_mm: int, marked: NDArray[np.bool_]) -> str:
    """Of the whole painted lesion, however little of it the slices show."""
    numbers = lesions[marked.T.repeat(slice_mm, 0)]
    return location_of(lesions == np.bincount(numbers[numbers > 0]).argmax(), head.scene.tissue.numpy())


def score_locations(heads: dict[str, Head], work: Path) -> None:
    for number, (protocol, (slice_mm, with_t1)) in enumerate(PROTOCOLS.items()):
        counts: Counter[str] = Counter()
        for name, head in heads.items():
            scan = head.write(work / f"protocol-{number}" / name, slice_mm, with_t1)
            lesions, _ = ndimage.label(head.scene.label.numpy() > 0.5, NEIGHBOURS)
            counts += tally(scan, scan.folder / "results", partial(exact_location, head, lesions, slice_mm))
        print(f"Locations at {protocol}: {summary(counts)}", flush=True)


def score_lesions(scans: list[Scan], pack: Path, results: Path) -> None:
    segment(scans, pack, results, "--segment_only")
    scores_of(scans, results)
    print(product("evaluate", "--cohort", results / "cohort.csv"), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("recipe", type=Path)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--work", type=Path, required=True)
    parser.add_argument("--pack", type=Path, help="score this pack's lesions, instead of the locations")
    parser.add_argument("--healthy", type=Path, help="a skull-stripped case to paint lesions into")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    recipe, work = Recipe.read(arguments.recipe), arguments.work
    work.mkdir(parents=True, exist_ok=True)
    random, shapes = np.random.default_rng(arguments.seed), Shapes(arguments.data / "lesion-shapes" / "shapes.npz")
    files = map_files(recipe, arguments.data, left_out=True)
    maps = maps_of(files, recipe, work, with_young=False)
    heads = {name_of(f): Head.of_map(random, anatomy, shapes, LESIONS) for f, anatomy in zip(files, maps, strict=True)}
    if not arguments.pack:
        score_locations(heads, work / "locations")
        return
    scans = [head.write(work / "heads" / name) for name, head in heads.items()]
    score_lesions(scans, arguments.pack, work / "heads-results")
    if arguments.healthy:
        (case,) = prepare([arguments.healthy], NO_LABEL, True, recipe, work / "healthy")
        scan = Head.of_healthy(random, Case.read(case), shapes, LESIONS).write(work / "painted" / case.name)
        score_lesions([scan], arguments.pack, work / "painted-results")


if __name__ == "__main__":
    main()
