"""Scores a network of structures: on the maps that its recipe leaves out, on MS3SEG and on OASIS."""

import argparse
from collections import Counter, defaultdict
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from ..anatomy.collection import map_files, maps_of
from ..fitting import use_threads
from ..recipe import Recipe
from ..samples.shapes import Shapes
from ..samples.style import Style
from . import agreement, locations
from .agreement import Agreement
from .rated_structures import on_ms3seg, on_oasis
from .rendered_structures import RenderedHead
from .segmenter import Segmenter


def report(agreements: Iterable[tuple[str, Agreement]]) -> None:
    named: dict[str, list[Agreement]] = defaultdict(list)
    for name, one in agreements:
        named[name].append(one)
    for name, some in named.items():
        print(f"{name}: {agreement.summary(some)}", flush=True)


def score_maps(segmenter: Segmenter, recipe: Recipe, data: Path, work: Path, seed: int) -> None:
    """Each map as it is, and again without atrophy."""
    style = Style(Shapes(data / "lesion-shapes" / "shapes.npz"))
    agreements: list[tuple[str, Agreement]] = []
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for number, anatomy in enumerate(maps_of(map_files(recipe, data, left_out=True), recipe, work)):
        random = np.random.default_rng([seed, number])
        head = RenderedHead.of(random, anatomy, style, recipe.manifest["input"]["sizeMultiple"])
        for protocol, found in head.segmented(segmenter):
            agreements += [(f"Maps, {protocol}, {name}", one) for name, one in head.agreements(found)]
            counts[protocol] += head.locations(found)
    report(agreements)
    for protocol, some in counts.items():
        print(f"Maps, {protocol}, locations: {locations.summary(some)}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("recipe", type=Path)
    parser.add_argument("--network", type=Path, required=True, help="its ONNX file")
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--work", type=Path, required=True, help="gets the prepared maps and scans")
    parser.add_argument(
        "--on",
        nargs="+",
        choices=["maps", "ms3seg", "oasis"],
        default=["maps", "ms3seg"],
        help="OASIS is check-only: score it at the end, and choose nothing by it",
    )
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--threads", type=int)
    arguments = parser.parse_args()
    use_threads(arguments.threads)
    recipe, data, work = Recipe.read(arguments.recipe), arguments.data, arguments.work
    segmenter = Segmenter(arguments.network, recipe.channels)
    if "maps" in arguments.on:
        score_maps(segmenter, recipe, data, work, arguments.seed)
    if "ms3seg" in arguments.on:
        report(on_ms3seg(segmenter, recipe, data / "labelled" / "ms3seg", work / "ms3seg"))
    if "oasis" in arguments.on:
        report(on_oasis(segmenter, recipe, data / "check-only" / "oasis", work / "oasis"))


if __name__ == "__main__":
    main()
