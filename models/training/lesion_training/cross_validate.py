"""Scores each network of a pack, through the product, on the patients that it left out."""

import argparse
import json
import shutil
from pathlib import Path

from .cases import IMAGES, patient_of
from .packing import write_manifest
from .product import product
from .recipe import Member, Recipe, Source
from .scoring import Scan, scores_of, segment


def single_network(recipe: Recipe, member: Member, pack: Path, target: Path) -> Path:
    target.mkdir(parents=True, exist_ok=True)
    write_manifest(recipe.manifest, [Path(shutil.copy(pack / f"{member.name}.onnx", target))], target)
    return target


def left_out(member: Member, source: Source, data: Path) -> list[Scan]:
    folders = (folder for folder in sorted(data.glob(source.folders)) if patient_of(folder.name) in member.leave_out)
    return [Scan(folder, folder / source.label, source.stripped) for folder in folders]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("recipe", type=Path)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--pack", type=Path, required=True)
    parser.add_argument("--work", type=Path, required=True, help="gets the masks, and scores.json for each source")
    parser.add_argument("--flair-alone", action="store_true")
    arguments = parser.parse_args()
    recipe = Recipe.read(arguments.recipe)
    names = [name for name in recipe.channels if f"{name}.nii.gz" in IMAGES][: 1 if arguments.flair_alone else None]
    for source in recipe.sources:
        work = arguments.work.resolve() / "-".join([Path(source.folders).parent.name, *names])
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
