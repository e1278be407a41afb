"""Trains the judge of change on from the step that its recipe has reached. It rewrites the recipe and the weights."""

import argparse
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import onnx
import torch

from ..anatomy.collection import map_files, maps_of
from ..cases import Case, prepared
from ..fitting import fit, use_threads
from ..networks import Network
from ..packing import export
from ..recipe import NO_LABEL, Recipe, shipped_recipe
from ..samples.mixture import Mixture, Source
from ..samples.real_brains import RealBrain
from ..samples.shapes import Shapes
from ..samples.style import Style
from ..samples.synthetic_brains import SyntheticBrain
from ..weights import weights_in
from .batches import PairMixture
from .mistakes import LeftOutPatches
from .patch_pairs import PatchPairs
from .trained import Trained

FIRST_KERNEL = "encoders.0.0.0.weight"
SCORED_PATIENTS = ("patient01", "patient03", "patient19")


def refuse_scored_patients(recipe: Recipe, data: Path) -> None:
    for source in recipe.sources:
        for folder in data.glob(source.folders):
            if set(SCORED_PATIENTS) & set(folder.resolve().parts):
                raise SystemExit(f"{source.folders} takes in {folder}, a patient on whom the judge is scored")


def synthetic_pairs(recipe: Recipe, data: Path, work: Path, style: Style, left_out: bool) -> list[Source]:
    maps = maps_of(map_files(recipe, data, left_out), shipped_recipe("default"), work)
    return [PatchPairs(SyntheticBrain(anatomy, style)) for anatomy in maps]


def mixture_of(recipe: Recipe, data: Path, work: Path, style: Style) -> PairMixture:
    refuse_scored_patients(recipe, data)
    # The product prepares cases for a one-visit pack only.
    one_visit = shipped_recipe("default")
    groups: list[list[Source]] = [
        [
            PatchPairs(RealBrain(Case.read(folder), style, source.slice_mm, source.label == NO_LABEL))
            for folder in prepared(one_visit, source, data, work)
        ]
        for source in recipe.sources
    ]
    groups.append(synthetic_pairs(recipe, data, work, style, left_out=False))
    shares = [source.share for source in recipe.sources]
    return PairMixture(groups, [*shares, 1 - sum(shares)])


def starting_network(recipe: Recipe, file: Path) -> Network:
    """From a judge's ONNX file, or from that of a one-visit network of the same size."""
    network, weights = recipe.architecture.build(len(recipe.channels), 0), weights_in(onnx.load(file).graph)
    kernel = weights[FIRST_KERNEL]
    if kernel.shape[1] != len(recipe.channels):
        # A new lesion looks in the difference as a lesion does in a FLAIR, so every other filter reads that.
        flair, odd = kernel[:, 0], (torch.arange(len(kernel)) % 2).view(-1, 1, 1, 1)
        weights[FIRST_KERNEL] = torch.stack([flair * (1 - 0.7 * odd), 0 * flair, flair * odd], 1)
    network.load_state_dict(network.state_dict() | weights)
    return network


def train(
    recipe_file: Path, weights: Path, mixture: PairMixture, left_out: LeftOutPatches, to_step: int | None
) -> None:
    """Round by round, so that a run that is stopped loses one round at most."""
    recipe, trained = Recipe.read(recipe_file), Trained.read(recipe_file)
    network, (member,) = starting_network(recipe, weights), recipe.members
    print(f"Step {trained.steps}: {left_out.score(network.eval())}", flush=True)
    while (schedule := trained.next_round(recipe.phases)) and (to_step is None or trained.steps < to_step):
        mixture.earlier_steps, started = trained.steps, time.process_time()
        with tempfile.TemporaryDirectory() as checkpoints:
            network = fit(replace(recipe, phases=(schedule,)), member, mixture, Path(checkpoints), network)
        export(network, len(recipe.channels), weights.with_suffix(".part"))
        weights.with_suffix(".part").replace(weights)
        trained = Trained(trained.steps + schedule.steps, trained.core_hours + (time.process_time() - started) / 3600)
        trained.write(recipe_file)
        print(f"Step {trained.steps}, {trained.core_hours:.2f} core-hours: {left_out.score(network)}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("recipe", type=Path)
    parser.add_argument("--data", type=Path, required=True, help="the folder that the recipe's sources lie in")
    parser.add_argument("--work", type=Path, required=True, help="gets the prepared cases")
    parser.add_argument("--weights", type=Path, required=True, help="the ONNX file to go on from, and to replace")
    parser.add_argument("--to-step", type=int, help="stop after the round that reaches this step")
    parser.add_argument("--threads", type=int)
    arguments = parser.parse_args()
    use_threads(arguments.threads)
    recipe = Recipe.read(arguments.recipe)
    if not arguments.weights.is_file():
        raise SystemExit(f"There is no {arguments.weights}")
    if not Trained.read(arguments.recipe).next_round(recipe.phases):
        raise SystemExit("The recipe's phases are all done. Add one to train on.")
    data, work = arguments.data, arguments.work
    style = Style(Shapes(data / "lesion-shapes" / "shapes.npz"), ("flair",))
    mixture, unseen = mixture_of(recipe, data, work, style), synthetic_pairs(recipe, data, work, style, left_out=True)
    left_out = LeftOutPatches.of(Mixture([unseen], [1]), recipe.phases[0])
    train(arguments.recipe, arguments.weights, mixture, left_out, arguments.to_step)


if __name__ == "__main__":
    main()
