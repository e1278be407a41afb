"""Scores each network of a pack, through the product, on the patients that it left out."""

import argparse
import csv
import shutil
import subprocess
from pathlib import Path

from .cases import HOME, patient_of
from .packing import write_manifest
from .recipe import Member, Recipe, Source


def product(*arguments: object) -> str:
    command = [str(HOME / "lesion-node"), *map(str, arguments)]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def single_network(recipe: Recipe, member: Member, pack: Path, target: Path) -> Path:
    target.mkdir(parents=True, exist_ok=True)
    write_manifest(recipe.manifest, [Path(shutil.copy(pack / f"{member.name}.onnx", target))], target)
    return target


def segment(cases: list[Path], images: list[str], source: Source, pack: Path, work: Path) -> None:
    batch = work / f"input-{pack.name}"
    for case in cases:
        (batch / case.name).mkdir(parents=True, exist_ok=True)
        for file in (case / f"{image}.nii.gz" for image in images):
            if file.exists():
                shutil.copyfile(file, batch / case.name / file.name)
    flags = ["--segment_only", *(["--stripped"] if source.stripped else [])]
    product("segment", "--batch", batch, "--model", pack, "--output", work / "results", *flags)


def report(cases: list[Path], source: Source, work: Path) -> None:
    with (work / "cohort.csv").open("w", newline="") as file:
        rows = [(c.name, c.resolve() / source.label, f"results/{c.name}/space-flair_seg-lst.nii.gz") for c in cases]
        csv.writer(file).writerows([("case", "truth", "prediction"), *rows])
    (work / "scores.json").write_text(product("evaluate", "--cohort", work / "cohort.csv", "--format", "json"))
    print(product("evaluate", "--cohort", work / "cohort.csv"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("recipe", type=Path)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--pack", type=Path, required=True)
    parser.add_argument("--work", type=Path, required=True, help="gets the masks, and scores.json for each source")
    parser.add_argument("--flair-alone", action="store_true")
    arguments = parser.parse_args()
    recipe = Recipe.read(arguments.recipe)
    images = ["flair"] if arguments.flair_alone else ["flair", "t1"]
    for source in recipe.sources:
        work = arguments.work.resolve() / "-".join([Path(source.folders).parent.name, *images])
        scored: list[Path] = []
        for member in recipe.members:
            cases = [c for c in sorted(arguments.data.glob(source.folders)) if patient_of(c.name) in member.leave_out]
            if cases:
                segment(cases, images, source, single_network(recipe, member, arguments.pack, work / member.name), work)
                scored += cases
        print(f"\n{source.folders}, from {' and '.join(images)}")
        report(scored, source, work)


if __name__ == "__main__":
    main()
