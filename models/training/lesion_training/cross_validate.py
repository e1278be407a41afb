"""Scores each network of a pack, through the product, on the patients that it left out."""

import argparse
import json
import shutil
from pathlib import Path

from .cases import IMAGES, patient_of
from .packing import write_manifest
from .product import product
from .recipe import NO_LABEL, Member, Recipe, Source
from .scoring import Scan, scores_of, segment


def single_network(recipe: Recipe, member: Member, pack: Path, target: Path) -> Path:
    target.mkdir(parents=True, exist_ok=True)
    write_manifest(recipe.manifest, [Path(shutil.copy(pack / f"{member.name}.onnx", target))], target)
    return target


def left_out(member: Member, source: Source, data: Path) -> list[Scan]:
    folders = (folder for folder in sorted(data.glob(source.folders)) if patient_of(folder.name) in member.leave_out)
    return [Scan(folder, folder / source.label, source.stripped) for folder in folders]


def labelled_sources(recipe: Recipe) -> list[Source]:
    return [source for source in recipe.sources if source.label != NO_LABEL]


def sequences_of(recipe: Recipe, flair_alone: bool = False) -> list[str]:
    return [name for name in recipe.channels if f"{name}.nii.gz" in IMAGES][: 1 if flair_alone else None]


def results_of(recipe: Recipe, source: Source, work: Path, flair_alone: bool = False) -> Path:
    name = "-".join([Path(source.folders).parent.name, *sequences_of(recipe, flair_alone)])
    return work.resolve() / name / "results"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("recipe", type=Path)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--pack", type=Path, required=True)
    parser.add_argument("--work", type=Path, required=True, help="gets the masks, and scores.json for each source")
    parser.add_argument("--flair-alone", action="store_true")
    arguments = parser.parse_args()
    recipe = Recipe.read(arguments.recipe)
    names = sequences_of(recipe, arguments.flair_alone)
    for source in labelled_sources(recipe):
        work = results_of(recipe, source, arguments.work, arguments.flair_alone).parent
        scored: list[Scan] = []
        for member in recipe.members:
            scans = left_out(member, source, arguments.data)
            pack = single_network(recipe, member, arguments.pack, work / member.name)
            images = [f"{name}.nii.gz" for name in names]
            segment(scans, pack, work / "results", "--segment_only", "--probability_map", images=images)
            scored += scans
        (work / "scores.json").write_text(json.dumps(scores_of(scored, work / "results"), indent=2))
        print(f"\n{source.folders}, from {' and '.join(names)}")
        print(product("evaluate", "--cohort", work / "results" / "cohort.csv"))


if __name__ == "__main__":
    main()
