"""Trains a model pack from a recipe. Run it again to resume."""

import argparse
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from .cases import Case, patient_of, prepared
from .fitting import fit, use_threads
from .networks.cortical import CorticalSize
from .networks.multibranch import MultibranchSize
from .packing import export, write_manifest
from .recipe import Member, Recipe
from .samples.cortical_brains import RealCortex, SyntheticCortex
from .samples.heads import Head
from .samples.mixture import Mixture, Patches, SliceMixture
from .samples.painting import Shapes
from .samples.real_brains import RealBrain
from .samples.style import Style
from .samples.synthetic_brains import SyntheticBrain


@dataclass(frozen=True)
class Group:
    """Prepared cases that give a share of the patches, each with the spacing of its FLAIR's slices."""

    share: float
    slice_mm: dict[Path, float]


def mixture_of(recipe: Recipe, real: Sequence[Group], shapes: Path | None) -> Mixture:
    groups: list[list[Patches]]
    if recipe.manifest["finds"] == "brain":
        heads = [[Case.read(folder) for folder in group.slice_mm] for group in real]
        groups = [[Head(case, invented_surroundings=False) for case in cases] for cases in heads]
        groups.append([Head(case, invented_surroundings=True) for cases in heads for case in cases])
    else:
        style = Style(Shapes(shapes), recipe.channels, recipe.thick_slices)
        cortical = isinstance(recipe.architecture, CorticalSize)
        brain, synthetic = (RealCortex, SyntheticCortex) if cortical else (RealBrain, SyntheticBrain)
        groups = [[brain(Case.read(folder), style, mm) for folder, mm in group.slice_mm.items()] for group in real]
        groups.append([synthetic(style)])
    shares = [group.share for group in real]
    kind = SliceMixture if isinstance(recipe.architecture, MultibranchSize) else Mixture
    return kind(groups, [*shares, 1 - sum(shares)])


def groups_for(recipe: Recipe, member: Member, data: Path, work: Path) -> list[Group]:
    sources = [prepared(recipe, source, data, work) for source in recipe.sources]
    unknown = set(member.leave_out) - {patient_of(folder.name) for folders in sources for folder in folders}
    if unknown:
        raise SystemExit(f"{member.name} leaves out {sorted(unknown)}, but no case is named so")
    return [
        Group(source.share, {f: source.slice_mm for f in folders if patient_of(f.name) not in member.leave_out})
        for source, folders in zip(recipe.sources, sources, strict=True)
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("recipe", type=Path)
    parser.add_argument("--data", type=Path, required=True, help="the folder that the recipe's sources lie in")
    parser.add_argument("--work", type=Path, required=True, help="gets the prepared cases and the checkpoints")
    parser.add_argument("--output", type=Path, required=True, help="gets the pack")
    parser.add_argument("--member", action="append", help="train and pack only this network")
    parser.add_argument("--threads", type=int)
    arguments = parser.parse_args()
    use_threads(arguments.threads)
    recipe = Recipe.read(arguments.recipe)
    for folder in (arguments.work, arguments.output):
        folder.mkdir(parents=True, exist_ok=True)

    files = []
    for member in recipe.members:
        if not arguments.member or member.name in arguments.member:
            groups = groups_for(recipe, member, arguments.data, arguments.work)
            mixture = mixture_of(recipe, groups, arguments.data / "lesion-shapes" / "shapes.npz")
            network = fit(recipe, member, mixture, arguments.work)
            files.append(arguments.output / f"{member.name}.onnx")
            export(network, len(recipe.channels), files[-1])
    write_manifest(recipe.manifest, files, arguments.output)


if __name__ == "__main__":
    main()
