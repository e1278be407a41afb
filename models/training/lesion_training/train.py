"""Trains a model pack from a recipe. Run it again to resume."""

import argparse
from pathlib import Path

import torch

from .cases import Case, prepared
from .fitting import Mixture, Patches, fit
from .heads import Head
from .packing import export, write_manifest
from .painting import Shapes
from .real_brains import RealBrain
from .recipe import Member, Recipe
from .synthetic_brains import SyntheticBrain


def mixture_for(recipe: Recipe, member: Member, data: Path, work: Path) -> Mixture:
    sources = [[Case.read(folder) for folder in prepared(recipe, source, data, work)] for source in recipe.sources]
    unknown = set(member.leave_out) - {case.patient for cases in sources for case in cases}
    if unknown:
        raise SystemExit(f"{member.name} leaves out {sorted(unknown)}, but no case is named so")
    sources = [[case for case in cases if case.patient not in member.leave_out] for cases in sources]
    shares = [source.share for source in recipe.sources]
    groups: list[list[Patches]]
    if recipe.manifest["finds"] == "brain":
        groups = [[Head(case, invented_surroundings=False) for case in cases] for cases in sources]
        groups.append([Head(case, invented_surroundings=True) for cases in sources for case in cases])
    else:
        shapes = Shapes(data / "lesion-shapes" / "shapes.npz")
        groups = [
            [RealBrain(case, shapes, source.slice_mm) for case in cases]
            for source, cases in zip(recipe.sources, sources, strict=True)
        ]
        groups.append([SyntheticBrain(shapes)])
    return Mixture(groups, [*shares, 1 - sum(shares)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("recipe", type=Path)
    parser.add_argument("--data", type=Path, required=True, help="the folder that the recipe's sources lie in")
    parser.add_argument("--work", type=Path, required=True, help="gets the prepared cases and the checkpoints")
    parser.add_argument("--output", type=Path, required=True, help="gets the pack")
    parser.add_argument("--member", action="append", help="train and pack only this network")
    parser.add_argument("--threads", type=int, default=torch.get_num_threads())
    arguments = parser.parse_args()
    torch.set_num_threads(arguments.threads)
    torch.set_flush_denormal(True)
    recipe = Recipe.read(arguments.recipe)
    for folder in (arguments.work, arguments.output):
        folder.mkdir(parents=True, exist_ok=True)

    files = []
    for member in recipe.members:
        if not arguments.member or member.name in arguments.member:
            mixture = mixture_for(recipe, member, arguments.data, arguments.work)
            network = fit(recipe, member, mixture, arguments.work)
            files.append(arguments.output / f"{member.name}.onnx")
            export(network, len(recipe.channels), files[-1])
    write_manifest(recipe.manifest, files, arguments.output)


if __name__ == "__main__":
    main()
