"""Trains a model pack from a recipe. Run it again to resume."""

import argparse
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from .anatomy.collection import atlas_map, map_files, maps_of
from .anatomy.maps import AnatomyMap
from .cases import Case, patient_of, prepared
from .fitting import fit, use_threads
from .networks import Network
from .networks.cortical import CorticalSize
from .networks.multibranch import MultibranchSize
from .packing import export, write_manifest
from .recipe import NO_LABEL, Member, Recipe
from .samples.cortical_brains import RealCortex, SyntheticCortex
from .samples.heads import Head
from .samples.mixture import Mixture, SliceMixture, Source
from .samples.protocols import Images
from .samples.real_brains import RealBrain
from .samples.shapes import Shapes
from .samples.structure_brains import StructureBrain
from .samples.style import Style
from .samples.synthetic_brains import SyntheticBrain

PRETRAINED = Member("pretrained", seed=0)


@dataclass(frozen=True)
class Group:
    """Prepared cases that give a share of the patches, each with the spacing of its FLAIR's slices."""

    share: float
    slice_mm: dict[Path, float]
    healthy: bool = False


@dataclass(frozen=True)
class Synthetic:
    """What the other patches are made from."""

    share: float
    maps: Sequence[AnatomyMap] = ()
    shapes: Path | None = None


def mixture_of(recipe: Recipe, real: Sequence[Group], synthetic: Synthetic) -> Mixture:
    groups: list[list[Source]]
    if recipe.manifest["finds"] == "brain":
        heads = [[Case.read(folder) for folder in group.slice_mm] for group in real]
        groups = [[Head(case, invented_surroundings=False) for case in cases] for cases in heads]
        groups.append([Head(case, invented_surroundings=True) for cases in heads for case in cases])
    elif recipe.manifest["finds"] == "structures":
        if real:
            raise SystemExit("Structures are learnt from synthesis alone, so the recipe can have no sources")
        style = Style(Shapes(synthetic.shapes), recipe.channels, thick_share=recipe.thick_share)
        maps, protocols = synthetic.maps or [atlas_map()], (Images.T1, Images.FLAIR, Images.BOTH)
        groups = [[StructureBrain(anatomy, style, images) for anatomy in maps] for images in protocols]
        return Mixture(groups, [1] * len(groups))
    else:
        whole_head = recipe.manifest["input"].get("wholeHead", False)
        style = Style(Shapes(synthetic.shapes), recipe.channels, recipe.thick_slices, whole_head, recipe.thick_share)
        cortical = isinstance(recipe.architecture, CorticalSize)
        scanned, rendered = (RealCortex, SyntheticCortex) if cortical else (RealBrain, SyntheticBrain)
        groups = [
            [scanned(Case.read(folder), style, mm, group.healthy) for folder, mm in group.slice_mm.items()]
            for group in real
        ]
        groups.append([rendered(anatomy, style) for anatomy in synthetic.maps or [atlas_map()]])
    shares = [*(group.share for group in real), synthetic.share]
    if isinstance(recipe.architecture, MultibranchSize):
        prior = recipe.channels.index("bright-prior") if "bright-prior" in recipe.channels else None
        return SliceMixture(groups, shares, prior)
    return Mixture(groups, shares)


def groups_for(recipe: Recipe, member: Member, data: Path, work: Path) -> list[Group]:
    sources = [prepared(recipe, source, data, work) for source in recipe.sources]
    unknown = set(member.leave_out) - {patient_of(folder.name) for folders in sources for folder in folders}
    if unknown:
        raise SystemExit(f"{member.name} leaves out {sorted(unknown)}, but no case is named so")
    return [
        Group(
            source.share,
            {folder: source.slice_mm for folder in folders if patient_of(folder.name) not in member.leave_out},
            source.label == NO_LABEL,
        )
        for source, folders in zip(recipe.sources, sources, strict=True)
    ]


def synthetic_for(recipe: Recipe, data: Path, work: Path) -> Synthetic:
    maps = maps_of(map_files(recipe, data, left_out=False), recipe, work) if recipe.anatomy else []
    return Synthetic(1 - sum(source.share for source in recipe.sources), maps, data / "lesion-shapes" / "shapes.npz")


def pretrained(recipe: Recipe, mixture: Mixture, work: Path, start: Path | None = None) -> Network:
    return fit(replace(recipe, phases=recipe.pretraining), PRETRAINED, mixture, work, start)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("recipe", type=Path)
    parser.add_argument("--data", type=Path, required=True, help="the folder that the recipe's sources lie in")
    parser.add_argument("--work", type=Path, required=True, help="gets the prepared cases and the checkpoints")
    parser.add_argument("--output", type=Path, required=True, help="gets the pack")
    parser.add_argument("--member", action="append", help="train and pack only this network")
    parser.add_argument("--pretrained", type=Path, help="an ONNX file from which the pretraining goes on")
    parser.add_argument("--from-step", type=int, default=0, help="the steps of the phases that this file has had")
    parser.add_argument("--to-step", type=int, help="stop and pack after this step of the phases")
    parser.add_argument("--threads", type=int)
    arguments = parser.parse_args()
    if arguments.from_step < 0 or (arguments.from_step and not arguments.pretrained):
        parser.error("--from-step takes a positive count, and needs --pretrained")
    if arguments.to_step is not None and arguments.to_step <= arguments.from_step:
        parser.error("--to-step must lie beyond --from-step")
    use_threads(arguments.threads)
    recipe, data, work = Recipe.read(arguments.recipe), arguments.data, arguments.work
    for folder in (work, arguments.output):
        folder.mkdir(parents=True, exist_ok=True)

    synthetic, start = synthetic_for(recipe, data, work), arguments.pretrained
    if recipe.pretraining:
        # It sees no patient, so that every member can start from it and still leave patients out.
        healthy = [group for group in groups_for(recipe, PRETRAINED, data, work) if group.healthy]
        start = pretrained(recipe, mixture_of(recipe, healthy, synthetic), work, start)
        export(start, len(recipe.channels), work / f"{PRETRAINED.name}.onnx")
    files = []
    for member in recipe.members:
        if not arguments.member or member.name in arguments.member:
            mixture = mixture_of(recipe, groups_for(recipe, member, data, work), synthetic)
            files.append(arguments.output / f"{member.name}.onnx")
            network = fit(recipe, member, mixture, work, start, arguments.from_step, arguments.to_step)
            export(network, len(recipe.channels), files[-1])
    write_manifest(recipe.manifest, files, arguments.output)


if __name__ == "__main__":
    main()
