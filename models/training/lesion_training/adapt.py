"""Fine-tunes a model pack on a site's labelled patients, or trains its architecture anew. Run it again to resume."""

import argparse
import csv
import hashlib
import json
import shutil
from dataclasses import replace
from pathlib import Path
from typing import Any

from .cases import prepare
from .fitting import DEVICE, fit, use_threads
from .packing import export, write_manifest
from .product import HOME
from .recipe import Recipe, recipes_of
from .scoring import Scores, scores_of, segment
from .site.card import model_card
from .site.patients import LABEL, Split, Visit, gather
from .thresholds import best_rule
from .train import Group, Synthetic, mixture_of, pretrained

REAL_SHARE = 0.75
"""The other patches are synthetic, so that a few patients do not make the networks forget all other scanners."""
FITTED_TO_THE_OLD_NETWORKS = ("confidence", "thickSlicePeakThreshold", "misses")
"""A few validation patients are too few to fit these keys anew."""


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("patients", type=Path, help="as for segment --batch, each visit with a lesion mask or a SEG")
    parser.add_argument("--model", default="default", help="the old pack: a name under models/, or a folder")
    parser.add_argument("--output", type=Path, required=True, help="gets the new pack, which takes the folder's name")
    parser.add_argument("--work", type=Path, required=True, help="gets the patients' images and the checkpoints")
    parser.add_argument("--from-scratch", action="store_true", help="start from random weights")
    parser.add_argument("--recipe", type=Path, help="instead of the old pack's")
    parser.add_argument("--label", metavar="PATTERN", help="the mask's name beside a NIfTI FLAIR, such as '*_rater1*'")
    parser.add_argument("--stripped", action="store_true", help="the images have no skull")
    parser.add_argument("--seed", type=int, default=1, help="of the split")
    parser.add_argument("--threads", type=int)
    return parser.parse_args()


def pack_and_recipe(arguments: argparse.Namespace) -> tuple[Path, Path]:
    shipped = HOME / "models" / arguments.model
    pack = shipped if shipped.is_dir() else Path(arguments.model)
    if not (pack / "manifest.json").is_file():
        raise SystemExit(f"{pack} is not a model pack: it has no manifest.json")
    if arguments.output.resolve() == pack.resolve():
        raise SystemExit("--output would overwrite the old pack")
    places = [arguments.recipe] if arguments.recipe else recipes_of(pack)
    for file in places:
        if file.is_file():
            return pack, file
    raise SystemExit(f"There is no recipe at {' or '.join(map(str, places))}")


def write_visits(file: Path, parts: dict[str, list[Visit]], refused: dict[str, str]) -> None:
    rows = [(visit.name, visit.scan.name, part) for part, visits in parts.items() for visit in visits]
    rows += [(name, "", f"left out: {cause}") for name, cause in refused.items()]
    with file.open("w", newline="", encoding="utf-8") as table:
        csv.writer(table).writerows([("visit", "number", "use"), *rows])


def claim(work: Path, split: Split, *settings: object) -> str:
    """Checkpoints of another run may have seen this run's test patients. Returns the run's digest."""
    digest = hashlib.sha256(repr(settings).encode())
    for visit in (*split.training, *split.validation, *split.test):
        digest.update(visit.scan.name.encode())
        for file in sorted(visit.scan.folder.iterdir()):
            digest.update(file.read_bytes())
    stamp = work / "run"
    if stamp.exists() and stamp.read_text() != digest.hexdigest():
        raise SystemExit(f"{work} belongs to a run with other patients, labels or settings: use a new --work folder")
    stamp.write_text(digest.hexdigest())
    return digest.hexdigest()


def trained(recipe: Recipe, visits: list[Visit], start: Path | None, work: Path, pack: Path) -> list[Path]:
    cases = prepare([visit.scan.folder for visit in visits], LABEL, visits[0].scan.stripped, recipe, work)
    group = Group(REAL_SHARE, {case: visit.slice_mm for case, visit in zip(cases, visits, strict=True)})
    mixture = mixture_of(recipe, [group], Synthetic(1 - REAL_SHARE))
    shared = pretrained(recipe, mixture, work) if recipe.pretraining else None
    files = [pack / f"{member.name}.onnx" for member in recipe.members]
    for member, file in zip(recipe.members, files, strict=True):
        export(fit(recipe, member, mixture, work, start / file.name if start else shared), len(recipe.channels), file)
    return files


def best_thresholds(manifest: dict[str, Any], pack: Path, visits: list[Visit], results: Path) -> dict[str, float]:
    scans = [visit.scan for visit in visits]
    segment(scans, pack, results, "--segment_only", "--probability_map")
    best = best_rule(scans, results, manifest.get("smallestLesionVoxels", 0))
    return {"threshold": best.threshold, "peakThreshold": best.peak}


def tested(pack: Path, visits: list[Visit], results: Path) -> Scores:
    scans = [visit.scan for visit in visits]
    segment(scans, pack, results, "--segment_only")
    return scores_of(scans, results)


def main() -> None:
    arguments = parse()
    use_threads(arguments.threads)
    work, output = arguments.work, arguments.output
    old_pack, recipe_file = pack_and_recipe(arguments)
    old_manifest = json.loads((old_pack / "manifest.json").read_text(encoding="utf-8-sig"))
    recipe = Recipe.read(recipe_file)
    if not arguments.from_scratch:
        if not recipe.fine_tuning:
            raise SystemExit(f"{recipe_file} has no [[fine_tuning]]: add it, or use --from-scratch")
        # A pack holds no deep heads, and new ones would only disturb it.
        members = tuple(replace(member, deep_heads=0) for member in recipe.members)
        recipe = replace(recipe, pretraining=(), phases=recipe.fine_tuning, members=members)

    work.mkdir(parents=True, exist_ok=True)
    draft = work / "pack"
    draft.mkdir(exist_ok=True)
    write_manifest(recipe.manifest, [], draft)
    visits, refused = gather(arguments.patients, draft, arguments.label, arguments.stripped, work / "visits")
    write_visits(work / "visits.csv", {"usable": visits}, refused)
    print(f"{len(visits)} visits are usable and {len(refused)} are not; see {work / 'visits.csv'}", flush=True)
    split = Split.of(visits, arguments.seed)
    write_visits(work / "visits.csv", vars(split), refused)
    run = claim(work, split, recipe, old_manifest, arguments.from_scratch, arguments.stripped)

    old = tested(old_pack, split.test, work / "test-old")
    files = trained(recipe, split.training, None if arguments.from_scratch else old_pack, work, draft)
    manifest = {key: value for key, value in recipe.manifest.items() if key not in FITTED_TO_THE_OLD_NETWORKS}
    manifest |= {"name": output.resolve().name, "version": run[:8]}
    write_manifest(manifest, files, draft)
    manifest |= best_thresholds(manifest, draft, split.validation, work / "validation")
    write_manifest(manifest, files, draft)
    new = tested(draft, split.test, work / "test-new")

    origin = "Trained from random weights" if arguments.from_scratch else "Fine-tuned from the old pack"
    steps = sum(phase.steps for phase in recipe.pretraining + recipe.phases)
    method = f"{origin}, for {steps} steps of each network on the {'GPU' if DEVICE.type == 'cuda' else 'CPU'}."
    (draft / "README.md").write_text(model_card(old_manifest, manifest, method, split, old, new), encoding="utf-8")
    (draft / "recipe.toml").write_bytes(recipe_file.read_bytes())
    shutil.copytree(draft, output, dirs_exist_ok=True)
    print((output / "README.md").read_text(encoding="utf-8"))


if __name__ == "__main__":
    main()
