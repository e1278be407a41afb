"""Writes pairs of visits whose changes are known, on the anatomies that training leaves out. Half are stable."""

import argparse
import json
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import torch
from numpy.random import Generator

from ..anatomy.collection import map_files, maps_of, name_of
from ..anatomy.maps import AnatomyMap
from ..cases import Case, prepare
from ..fitting import use_threads
from ..recipe import NO_LABEL, Recipe, shipped_recipe
from ..samples.patches import lattice
from ..samples.real_brains import RealBrain
from ..samples.shapes import Shapes
from ..samples.style import Style
from ..samples.synthetic_brains import SyntheticBrain
from ..validation.heads import SIZE
from .head_pairs import write_pair
from .protocols import Protocol
from .subjects import Subject

SAME, CHANGED, THICK = "same protocol", "changed protocol", "thick slices"
GROUPS = (SAME, CHANGED, SAME, THICK, SAME)
"""In turn, each for a stable pair and a changing one."""


def protocols_of(random: Generator, group: str) -> tuple[Protocol, Protocol]:
    if group == THICK:
        return (Protocol(round(random.uniform(5, 7), 1)),) * 2
    thin = [Protocol(1), Protocol(1), Protocol(2), Protocol(3), Protocol(3)]
    if group == SAME:
        return (thin[random.integers(len(thin))],) * 2
    choices = [Protocol(1), Protocol(2), Protocol(3), Protocol(3, slice_axis=2), Protocol(4)]
    earlier, later = random.choice(len(choices), 2, replace=False)
    return choices[earlier], choices[later]


def of_map(anatomy: AnatomyMap, style: Style, random: Generator, changed_protocol: bool) -> Subject:
    brain = SyntheticBrain(anatomy, style)
    centre = (brain.brain_voxels.amin(0) + brain.brain_voxels.amax(0)) / 2
    points = centre + lattice(SIZE) @ torch.from_numpy(brain.upright.T).float()
    return Subject.of_map(random, anatomy, points, changed_protocol)


def of_scan(brain: RealBrain, random: Generator, changed_protocol: bool) -> Subject:
    return Subject.of_scan(random, brain, lattice(SIZE) + torch.tensor(brain.brain.shape) // 2, changed_protocol)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("recipe", type=Path)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--work", type=Path, required=True, help="gets the prepared anatomies")
    parser.add_argument("--output", type=Path, required=True, help="gets a folder for each pair; finished ones stay")
    parser.add_argument("--pairs", type=int, default=200)
    parser.add_argument("--scan", type=Path, action="append", help="a stripped case of 1 mm, in place of the maps")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--threads", type=int)
    arguments = parser.parse_args()
    use_threads(arguments.threads)
    one_visit, work = shipped_recipe("default"), arguments.work
    style = Style(Shapes(arguments.data / "lesion-shapes" / "shapes.npz"), ("flair",))
    subjects: list[tuple[str, Callable[[Generator, bool], Subject]]]
    if arguments.scan:
        cases = map(Case.read, prepare(arguments.scan, NO_LABEL, True, one_visit, work / "scans"))
        subjects = [(case.name, partial(of_scan, RealBrain(case, style, 1))) for case in cases]
    else:
        files = map_files(Recipe.read(arguments.recipe), arguments.data, left_out=True)
        names = [name_of(file) + ending for file in files for ending in ("", " without atrophy")]
        maps = maps_of(files, one_visit, work)
        subjects = [(name, partial(of_map, anatomy, style)) for name, anatomy in zip(names, maps, strict=True)]
    for number in range(arguments.pairs):
        folder = arguments.output / f"pair-{arguments.seed}-{number:03}"
        if not (folder / "pair.json").exists():
            random, group = np.random.default_rng([arguments.seed, number]), GROUPS[number // 2 % len(GROUPS)]
            name, draw = subjects[number // 2 % len(subjects)]
            subject, protocols = draw(random, group == CHANGED), protocols_of(random, group)
            record = write_pair(random, subject, style.shapes, protocols, number % 2 == 0, folder)
            (folder / "pair.json").write_text(json.dumps({"anatomy": name, "group": group} | record, indent=2) + "\n")
            print(f"{folder.name}: {name}, {group}, {len(record['changes'])} changes", flush=True)


if __name__ == "__main__":
    main()
