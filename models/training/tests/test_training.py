import hashlib
import json
from dataclasses import replace

import numpy as np
import onnxruntime
import pytest
import torch

from lesion_training import fitting
from lesion_training.cases import prepared
from lesion_training.networks.cortical import CorticalUNet
from lesion_training.networks.losses import tversky
from lesion_training.networks.unet import UNetSize
from lesion_training.packing import export
from lesion_training.product import HOME
from lesion_training.recipe import RECIPES, Member, Recipe, Source
from lesion_training.samples.mixture import SliceMixture
from lesion_training.samples.real_brains import RealBrain
from lesion_training.schedule import Schedule
from lesion_training.weights import load_weights

DEFAULT = Recipe.read(RECIPES / "default.toml")
TINY = replace(
    DEFAULT,
    architecture=UNetSize((4, 8, 8), (1, 1, 1)),
    phases=(Schedule(12, 2, 16, "adamw", 0.01, 1, (3,)), Schedule(3, 1, 24, "adamw", 0.001, 1, (0,), True)),
)
MEMBER = Member("tiny", seed=1, deep_heads=1)


class InterruptedMixture(fitting.Mixture):
    def batch(self, seed, step, schedule):
        if step == 7:
            raise InterruptedError
        return super().batch(seed, step, schedule)


def test_a_resumed_run_equals_an_unbroken_one(case, style, tmp_path, monkeypatch):
    monkeypatch.setattr(fitting, "CHECKPOINT_STEPS", 5)

    def fit(kind, name):
        (tmp_path / name).mkdir(exist_ok=True)
        return fitting.fit(TINY, MEMBER, kind([[RealBrain(case, style, 1)]], [1]), tmp_path / name)

    unbroken = fit(fitting.Mixture, "unbroken")
    with pytest.raises(InterruptedError):
        fit(InterruptedMixture, "broken")
    assert torch.load(tmp_path / "broken" / "tiny-1.pt")["steps"] == 5
    torch.testing.assert_close(fit(fitting.Mixture, "broken").state_dict(), unbroken.state_dict(), rtol=0, atol=0)


def test_training_finds_a_plain_lesion(case, style, tmp_path):
    recipe = replace(TINY, phases=(Schedule(200, 2, 16, "adamw", 0.02),))
    brain = RealBrain(case, style, 1)
    network = fitting.fit(recipe, MEMBER, fitting.Mixture([[brain]], [1]), tmp_path)
    marked = network(brain.volumes[None, :4])[0][0, 0] > 0
    truth = case.volumes["label"] > 0
    assert 2 * (marked & truth).sum() / (marked.sum() + truth.sum()) > 0.7


@pytest.mark.parametrize("file", sorted(RECIPES.glob("*.toml")), ids=lambda file: file.stem)
def test_every_recipe_takes_a_step_and_exports(file, tmp_path):
    recipe = Recipe.read(file)
    channels, deep_heads = len(recipe.channels), recipe.members[-1].deep_heads
    network = recipe.architecture.build(channels, deep_heads)
    images = torch.rand(1, channels, *network.smallest_input())
    outputs = network(images)
    assert len(outputs) == 1 + deep_heads
    truth = (images[:, : 2 if isinstance(network, CorticalUNet) else 1] > 0.9).float()
    network.loss(outputs, truth, recipe.phases[0]).backward()
    assert all(weights.grad is not None for weights in network.parameters())
    fitting.optimiser_for(network, recipe.phases[0]).step()

    export(network, channels, tmp_path / "network.onnx")
    (exported,) = onnxruntime.InferenceSession(tmp_path / "network.onnx").run(None, {"images": images.numpy()})
    with torch.no_grad():
        np.testing.assert_allclose(exported, network.eval()(images)[0].sigmoid(), atol=1e-3)


def test_weights_of_another_architecture_are_refused():
    with pytest.raises(SystemExit, match=r"a\.onnx does not hold the weights"):
        load_weights(TINY.architecture.build(4, 1), HOME / "models/default/a.onnx")


def test_a_cortical_lesion_costs_five_times_another():
    recipe = Recipe.read(RECIPES / "cortical.toml")
    network, logits = recipe.architecture.build(2, 0), [torch.zeros(1, 1, 4, 4, 4)]
    cortical = torch.ones(1, 2, 4, 4, 4)
    deep = cortical * torch.tensor([1, 0]).view(1, 2, 1, 1, 1)
    ratio = network.loss(logits, cortical, recipe.phases[0]) / network.loss(logits, deep, recipe.phases[0])
    assert float(ratio) == pytest.approx(5)


@pytest.mark.parametrize("channels", [["flair"], ["t1", "t2"], ["flair", "t1", "t2"]], ids="+".join)
def test_the_multibranch_network_trains_on_any_of_its_inputs(channels, case, style, tmp_path):
    recipe = Recipe.read(RECIPES / "multibranch.toml")
    manifest = recipe.manifest | {"input": recipe.manifest["input"] | {"channels": channels}}
    recipe = replace(recipe, manifest=manifest, phases=(Schedule(1, 2, 32, "adam", 0.001, mosaic=2),))
    mixture = SliceMixture([[RealBrain(case, replace(style, channels=channels), 1)]], [1])
    assert mixture.batch(1, 0, recipe.phases[0])[0].shape == (2, len(channels), 64, 64)
    assert len(fitting.fit(recipe, MEMBER, mixture, tmp_path).branches) == len(channels)


@pytest.mark.parametrize(
    ("edit", "cause"), [(("steps =", "step ="), "step"), (("[architecture]", "[network]"), "lacks 'architecture'")]
)
def test_a_broken_recipe_is_refused_with_the_cause(edit, cause, tmp_path):
    (tmp_path / "recipe.toml").write_text((RECIPES / "default.toml").read_text().replace(*edit))
    with pytest.raises(SystemExit, match=f"recipe.toml.*{cause}"):
        Recipe.read(tmp_path / "recipe.toml")


def test_tversky_punishes_a_miss_more_than_a_false_alarm():
    small, large = torch.arange(100) < 20, torch.arange(100) < 40
    miss = tversky(40 * small.float() - 20, large.float(), 0.7)
    false_alarm = tversky(40 * large.float() - 20, small.float(), 0.7)
    assert (float(miss), float(false_alarm)) == pytest.approx((1 - 21 / 35, 1 - 21 / 27), abs=1e-4)


def test_check_only_data_is_refused(tmp_path):
    (tmp_path / "check-only" / "somebody").mkdir(parents=True)
    with pytest.raises(SystemExit, match="never be trained on"):
        prepared(DEFAULT, Source("*/*", "lesions.nii.gz", 1), tmp_path, tmp_path)


@pytest.mark.parametrize("name", ["brain", "default", "multibranch", "cortical"])
def test_the_shipped_packs_are_those_of_their_recipes(name):
    recipe, pack = Recipe.read(RECIPES / f"{name}.toml"), HOME / "models" / name
    networks = [
        {"file": file.name, "sha256": hashlib.sha256(file.read_bytes()).hexdigest()}
        for file in (pack / f"{member.name}.onnx" for member in recipe.members)
    ]
    assert json.loads((pack / "manifest.json").read_text()) == recipe.manifest | {"networks": networks}
