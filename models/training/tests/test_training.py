import hashlib
import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import onnxruntime
import pytest
import torch

from lesion_training import fitting
from lesion_training.cases import HOME, prepared
from lesion_training.losses import supervised_loss, tversky
from lesion_training.network import Architecture, UNet
from lesion_training.packing import export
from lesion_training.real_brains import RealBrain
from lesion_training.recipe import Member, Recipe, Schedule, Source

RECIPES = Path(__file__).parents[1] / "recipes"
DEFAULT = Recipe.read(RECIPES / "default.toml")
TINY = replace(
    DEFAULT,
    architecture=Architecture((4, 8, 8), (1, 1, 1)),
    phases=(Schedule(12, 2, 16, "adamw", 0.01, 1, (3,)), Schedule(3, 1, 24, "adamw", 0.001, 1, (0,), True)),
)
MEMBER = Member("tiny", seed=1, deep_heads=1)


class InterruptedMixture(fitting.Mixture):
    def batch(self, random, schedule):
        if random.bit_generator.seed_seq.entropy[1] == 7:
            raise InterruptedError
        return super().batch(random, schedule)


def test_a_resumed_run_equals_an_unbroken_one(case, shapes, tmp_path, monkeypatch):
    monkeypatch.setattr(fitting, "CHECKPOINT_STEPS", 5)

    def fit(kind, name):
        (tmp_path / name).mkdir(exist_ok=True)
        return fitting.fit(TINY, MEMBER, kind([[RealBrain(case, shapes, 1)]], [1]), tmp_path / name)

    unbroken = fit(fitting.Mixture, "unbroken")
    with pytest.raises(InterruptedError):
        fit(InterruptedMixture, "broken")
    assert torch.load(tmp_path / "broken" / "tiny-1.pt")["steps"] == 5
    torch.testing.assert_close(fit(fitting.Mixture, "broken").state_dict(), unbroken.state_dict(), rtol=0, atol=0)


def test_training_finds_a_plain_lesion(case, shapes, tmp_path):
    recipe = replace(TINY, phases=(Schedule(200, 2, 16, "adamw", 0.02),))
    brain = RealBrain(case, shapes, 1)
    network = fitting.fit(recipe, MEMBER, fitting.Mixture([[brain]], [1]), tmp_path)
    marked = network(brain.volumes[None, :4])[0][0, 0] > 0
    truth = case.volumes["label"] > 0
    assert 2 * (marked & truth).sum() / (marked.sum() + truth.sum()) > 0.7


@pytest.mark.parametrize("file", sorted(RECIPES.glob("*.toml")), ids=lambda file: file.stem)
def test_every_recipe_takes_a_step_and_exports(file, tmp_path):
    recipe = Recipe.read(file)
    network = UNet(len(recipe.channels), recipe.architecture, recipe.members[-1].deep_heads)
    side = max(16, 2 * recipe.manifest["input"]["sizeMultiple"])
    images = torch.rand(1, len(recipe.channels), side, side, side)
    outputs = network(images)
    assert len(outputs) == 1 + recipe.members[-1].deep_heads
    supervised_loss(outputs, (images[:, :1] > 0.9).float(), 1).backward()
    fitting.optimiser_for(network, recipe.phases[0]).step()

    export(network, len(recipe.channels), tmp_path / "network.onnx")
    (exported,) = onnxruntime.InferenceSession(tmp_path / "network.onnx").run(None, {"images": images.numpy()})
    with torch.no_grad():
        np.testing.assert_allclose(exported, network.eval()(images)[0].sigmoid(), atol=1e-3)


def test_tversky_punishes_a_miss_more_than_a_false_alarm():
    small, large = torch.arange(100) < 20, torch.arange(100) < 40
    miss = tversky(40 * small.float() - 20, large.float(), 0.7)
    false_alarm = tversky(40 * large.float() - 20, small.float(), 0.7)
    assert (float(miss), float(false_alarm)) == pytest.approx((1 - 21 / 35, 1 - 21 / 27), abs=1e-4)


def test_check_only_data_is_refused(tmp_path):
    (tmp_path / "check-only" / "somebody").mkdir(parents=True)
    with pytest.raises(SystemExit, match="never be trained on"):
        prepared(DEFAULT, Source("*/*", "lesions.nii.gz", 1), tmp_path, tmp_path)


@pytest.mark.parametrize("name", ["brain", "default"])
def test_the_shipped_packs_are_those_of_their_recipes(name):
    recipe, pack = Recipe.read(RECIPES / f"{name}.toml"), HOME / "models" / name
    networks = [
        {"file": file.name, "sha256": hashlib.sha256(file.read_bytes()).hexdigest()}
        for file in (pack / f"{member.name}.onnx" for member in recipe.members)
    ]
    assert json.loads((pack / "manifest.json").read_text()) == recipe.manifest | {"networks": networks}
