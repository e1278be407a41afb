"""Paints cortical lesions into real thin-slice scans, simulates their MP2RAGE, and scores what a pack reports."""

import argparse
import json
from collections import Counter
from pathlib import Path

import nibabel
import numpy as np
import torch
from numpy.random import Generator
from scipy import ndimage

from .arrays import NEIGHBOURS
from .cases import IMAGES, Case, prepare
from .recipe import RECIPES, Recipe
from .regions import Region
from .samples.cortical_brains import cortex_and_white
from .samples.cortical_lesions import cortical_lesion
from .samples.mp2rage import rates_from, t1_levels, uniform_image
from .samples.patches import pick
from .scoring import MASK, Scan, segment, voxels_of, write_mask

LESIONS = 40
BOX = 24
UNI_NOISE = 0.02
KINDS = {1: "leukocortical", 2: "intracortical"}


def simulate(case: Case, random: Generator, folder: Path) -> Scan:
    """Writes the images, the raters' mask, and painted.nii.gz with each painted lesion's kind."""
    flair, regions, real = case.volumes["flair"].clone(), case.volumes["regions"], case.volumes["label"] > 0.5
    rates = rates_from(case.volumes["t1"], t1_levels(case))
    cortex, white = (((regions == region) & ~real).float() for region in (Region.CORTEX, Region.WHITE_MATTER))
    cortex, white = cortex_and_white(cortex, cortex + white, rates)
    free = ~torch.from_numpy(ndimage.maximum_filter(real.numpy(), 13))
    kinds, centres, middle = torch.zeros_like(flair), cortex.nonzero(), torch.zeros(BOX, BOX, BOX, dtype=torch.bool)
    middle[8:-8, 8:-8, 8:-8] = True
    count = 0
    while count < LESIONS:
        box = tuple(slice(at - BOX // 2, at + BOX // 2) for at in pick(random, centres).long().tolist())
        lesion = cortical_lesion(random, cortex[box], white[box], free[box] & middle)
        if lesion and (lesion.label > 0.5).sum() >= 3:
            flair[box] = lesion.on_flair(flair[box], float(flair[box][cortex[box] > 0.6].median()))
            rates[box] = lesion.on_rates(rates[box])
            kinds[box] += (lesion.label > 0.5) * (2 if lesion.intracortical else 1)
            free[box] = False
            count += 1
    folder.mkdir(parents=True, exist_ok=True)
    affine = np.eye(4)
    affine[:3, 3] = case.origin_mm.flip(0).numpy()
    uni = (4095 * uniform_image(random, rates, UNI_NOISE)).round()
    for name, volume in {"flair": flair, "t1": uni, "lesions": real.float(), "painted": kinds}.items():
        nibabel.Nifti1Image(volume.numpy().T, affine).to_filename(folder / f"{name}.nii.gz")
    return Scan(folder, folder / "lesions.nii.gz", stripped=True)


def tally(scan: Scan, results: Path) -> Counter[str]:
    """As in the paper, one shared voxel finds a lesion, and a mark that shares none with any lesion is false."""
    kinds = voxels_of(scan.folder / "painted.nii.gz")
    known = (kinds > 0) | (voxels_of(scan.truth) > 0.5)
    marks, mark_count = ndimage.label(voxels_of(results / MASK) > 0.5, NEIGHBOURS)
    origin = nibabel.Nifti1Image.from_filename(results / MASK).header.get_best_affine()[:3, 3]
    centres = np.reshape(ndimage.center_of_mass(marks > 0, marks, range(1, mark_count + 1)), (-1, 3)) + origin
    reported = {
        1 + int(np.linalg.norm(centres - lesion["centreRasMm"], axis=1).argmin()): lesion.get("cortical")
        for lesion in json.loads((results / "findings.json").read_text())["lesions"]
    }
    counts: Counter[str] = Counter()
    painted, painted_count = ndimage.label(kinds > 0, NEIGHBOURS)
    for number in range(1, painted_count + 1):
        voxels = painted == number
        kind = KINDS[int(kinds[voxels].max())]
        called = {reported[mark] for mark in np.unique(marks[voxels]) if mark}
        counts.update({f"{kind} painted": 1, f"{kind} found": bool(called), f"{kind} called so": kind in called})
        counts["found and called cortical"] += any(called)
    true_marks = set(np.unique(marks[known]))
    for mark, cortical in reported.items():
        for group in ("marks", "cortical marks")[: 2 if cortical else 1]:
            counts.update({group: 1, f"false {group}": mark not in true_marks})
    return counts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", type=Path, nargs="+", help="skull-stripped, with flair, t1 and perhaps lesions")
    parser.add_argument("--pack", type=Path, required=True)
    parser.add_argument("--work", type=Path, required=True)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    arguments.work.mkdir(parents=True, exist_ok=True)
    folders = [with_label(folder, arguments.work / "given" / folder.name) for folder in arguments.cases]
    prepared = prepare(folders, "lesions.nii.gz", True, Recipe.read(RECIPES / "cortical.toml"), arguments.work)
    random = np.random.default_rng(arguments.seed)
    scans = [simulate(Case.read(folder), random, arguments.work / "simulated" / folder.name) for folder in prepared]
    results = arguments.work / arguments.pack.name
    segment(scans, arguments.pack, results, "--probability_map")
    tallies = {scan.name: tally(scan, results / scan.name) for scan in scans}
    for name, counts in (tallies | {"all": sum(tallies.values(), Counter[str]())}).items():
        print(name, dict(sorted(counts.items())))


def with_label(folder: Path, copy: Path) -> Path:
    """A healthy person has no mask, and gets an empty one."""
    if (folder / "lesions.nii.gz").exists():
        return folder
    copy.mkdir(parents=True, exist_ok=True)
    for name in IMAGES[:2]:
        (copy / name).write_bytes((folder / name).read_bytes())
    write_mask(np.zeros(voxels_of(copy / IMAGES[0]).shape, bool), copy / IMAGES[0], copy / "lesions.nii.gz")
    return copy


if __name__ == "__main__":
    main()
