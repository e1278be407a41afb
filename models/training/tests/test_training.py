import hashlib
import json
from dataclasses import replace

import numpy as np
import onnx
import onnxruntime
import pytest
import torch

from lesion_training import fitting
from lesion_training.cases import prepared
from lesion_training.networks.batch_norm import BatchNorm3d
from lesion_training.networks.losses import small_lesion_loss, tversky
from lesion_training.networks.unet import UNetSize
from lesion_training.optimisers import Optimiser
from lesion_training.packing import Probability, export
from lesion_training.product import HOME
from lesion_training.recipe import RECIPES, Member, Recipe, Source, shipped_recipe
from lesion_training.samples.mixture import SliceMixture
from lesion_training.samples.real_brains import RealBrain
from lesion_training.samples.scene import TRUTH_CHANNELS
from lesion_training.schedule import Schedule
from lesion_training.weights import load_weights

DEFAULT = Recipe.read(RECIPES / "default.toml")
TINY = replace(
    DEFAULT,
    architecture=UNetSize((4, 8, 8), (1, 1, 1)),
    phases=(Schedule(12, 2, 16, "muon", 0.01, 1, (3,)), Schedule(3, 1, 24, "adamw", 0.001, 1, (0,), True)),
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
    marked = network(brain.whole()[None])[0][0, 0] > 0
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
    label = (images[:, :1] > 0.9).float()
    network.to(memory_format=network.memory_format)
    loss = network.loss(network(images), torch.cat([label, 1 + label, label, label], 1), recipe.phases[0])
    Optimiser(network, recipe.phases[0]).step(loss, 0.001)
    assert all(weights.grad is not None for weights in network.parameters())

    export(network, channels, tmp_path / "network.onnx")
    (exported,) = onnxruntime.InferenceSession(tmp_path / "network.onnx").run(None, {"images": images.numpy()})
    with torch.no_grad():
        np.testing.assert_allclose(exported, network.probabilities(network.eval()(images)[0]), atol=1e-3)


@pytest.mark.parametrize("skips", ["add", "concatenate"])
def test_the_slabwise_export_is_the_same_network_at_any_size_and_can_be_trained_on(skips, tmp_path):
    architecture = UNetSize((4, 6, 8, 10), (2, 1, 2, 1), skips=skips, centred=True, maps=3)
    network = architecture.build(2, 0)
    for weights in network.parameters():
        weights.data += 0.2 * torch.randn_like(weights)
    network(torch.rand(2, 2, 16, 16, 16))
    export(network, 2, tmp_path / "a.onnx")
    onnx.checker.check_model(tmp_path / "a.onnx")
    assert "Scan" in {node.op_type for node in onnx.load(tmp_path / "a.onnx").graph.node}
    loaded = architecture.build(2, 0).eval()
    load_weights(loaded, tmp_path / "a.onnx")

    for sides in ((8, 24, 16), (40, 8, 24)):
        images = torch.rand(1, 2, *sides)
        (exported,) = onnxruntime.InferenceSession(tmp_path / "a.onnx").run(None, {"images": images.numpy()})
        with torch.no_grad():
            for model in (network.eval(), loaded):
                np.testing.assert_allclose(exported, model(images)[0].sigmoid(), rtol=1e-3, atol=1e-6)


def test_the_slabwise_export_is_exact_on_the_flair_and_zero_far_from_it(tmp_path):
    network = UNetSize((4, 6, 8), (2, 1, 1), centred=True).build(2, 0).eval()
    network.heads[0].bias.data.zero_()
    export(network, 2, tmp_path / "a.onnx")
    images = torch.rand(1, 2, 12, 32, 32)
    brain = torch.zeros(12, 32, 32, dtype=torch.bool)
    brain[:3, 11:20, 12:17] = brain[4:6, :5, 25:] = True
    images[0, 0] *= brain
    # From memory, as the product loads it.
    session = onnxruntime.InferenceSession((tmp_path / "a.onnx").read_bytes())
    (exported,) = session.run(None, {"images": images.numpy()})
    with torch.no_grad():
        np.testing.assert_allclose(exported[0, 0][brain], network(images)[0].sigmoid()[0, 0][brain], atol=1e-6)
    assert not exported[0, 0, :8, 26:].any()


def test_weights_of_another_architecture_are_refused():
    with pytest.raises(SystemExit, match=r"a\.onnx does not hold the weights"):
        load_weights(TINY.architecture.build(5, 1), HOME / "models/default/a.onnx")


def test_a_cortical_lesion_costs_five_times_another():
    recipe = Recipe.read(RECIPES / "cortical-paper.toml")
    network, logits = recipe.architecture.build(2, 0), [torch.zeros(1, 1, 4, 4, 4)]
    cortical = torch.ones(1, 2, 4, 4, 4)
    deep = cortical * torch.tensor([1, 0]).view(1, 2, 1, 1, 1)
    ratio = network.loss(logits, cortical, recipe.phases[0]) / network.loss(logits, deep, recipe.phases[0])
    assert float(ratio) == pytest.approx(5)


@pytest.mark.parametrize("channels", [["flair"], ["t1", "t2"], ["flair", "t1", "t2"]], ids="+".join)
def test_the_multibranch_network_trains_on_any_of_its_inputs(channels, case, style, tmp_path):
    recipe = Recipe.read(RECIPES / "multibranch.toml")
    images, channels = len(channels), [*channels, "white-prior", "grey-prior", "bright-prior"]
    manifest = recipe.manifest | {"input": recipe.manifest["input"] | {"channels": channels}}
    recipe = replace(recipe, manifest=manifest, phases=(Schedule(1, 2, 32, "adam", 0.001, mosaic=2),))
    mixture = SliceMixture([[RealBrain(case, replace(style, channels=channels), 1)]], [1])
    assert mixture.batch(1, 0, recipe.phases[0])[0].shape == (2, len(channels), 64, 64)
    assert len(fitting.fit(recipe, MEMBER, mixture, tmp_path).branches) == images


def test_slices_are_often_cut_through_bright_normal_tissue():
    cube = torch.zeros(2 + TRUTH_CHANNELS, 16, 16, 16)
    cube[:2, 5, 5, 5] = 2
    random = np.random.default_rng(1)
    shares = [
        np.mean([bool(SliceMixture([], [], prior).slice_of(random, cube).any()) for _ in range(200)])
        for prior in (None, 1)
    ]
    assert shares[0] < 0.15 < 0.7 < shares[1]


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


def test_a_missed_speck_is_not_hidden_by_a_plaque_in_another_patch():
    label = torch.zeros(2, 1, 16, 16, 16)
    label[0, 0, :12], label[1, 0, :2, :3, :3] = 1, 1
    missed = label * torch.tensor([1, 0]).view(2, 1, 1, 1, 1)
    schedule = Schedule(1, 2, 16, "adamw", 0.001, cross_entropy_weight=0)
    assert float(small_lesion_loss(40 * missed - 20, label, 1 + 4 * label, schedule)) == pytest.approx(0.5 * 90 / 110)
    assert float(tversky(40 * missed - 20, label, 0.5)) < 0.01


def test_muon_changes_the_kernels_themselves():
    network = TINY.architecture.build(5, 0).to(memory_format=torch.channels_last_3d)
    optimiser = Optimiser(network, TINY.phases[0])
    before = [kernel.clone() for kernel in optimiser.kernels]
    optimiser.step(network(torch.rand(2, 5, 8, 8, 8))[0].square().mean(), 0.01)
    assert before
    assert all(not torch.equal(old, new) for old, new in zip(before, optimiser.kernels, strict=True))


@pytest.mark.parametrize("training", [True, False])
def test_the_fast_batch_norm_gives_pytorchs_values(training):
    features = (torch.randn(4, 8, 16, 16, 16) * torch.arange(1, 9).view(1, 8, 1, 1, 1) + 2).bfloat16()
    ours, theirs = BatchNorm3d(8).train(training), torch.nn.BatchNorm3d(8).train(training)
    torch.testing.assert_close(ours(features), theirs(features), rtol=0.05, atol=0.08)
    torch.testing.assert_close(ours.running_var, theirs.running_var, rtol=0.01, atol=0)


def test_training_goes_on_from_the_folded_weights_of_version_1(tmp_path):
    architecture = Recipe.read(RECIPES / "default-1.toml").architecture
    network, images = architecture.build(4, 0), torch.rand(1, 4, 16, 16, 16)
    for weights in network.parameters():
        weights.data += 0.02 * torch.randn_like(weights)
    network(images)
    torch.onnx.export(Probability(network).eval(), (images,), tmp_path / "a.onnx", opset_version=17, dynamo=False)
    assert "BatchNormalization" not in {node.op_type for node in onnx.load(tmp_path / "a.onnx").graph.node}
    loaded = architecture.build(4, 0).eval()
    load_weights(loaded, tmp_path / "a.onnx")
    torch.testing.assert_close(loaded(images)[0], network.eval()(images)[0], rtol=0, atol=1e-3)


def test_check_only_data_is_refused(tmp_path):
    (tmp_path / "check-only" / "somebody").mkdir(parents=True)
    with pytest.raises(SystemExit, match="never be trained on"):
        prepared(DEFAULT, Source("*/*", "lesions.nii.gz", 1), tmp_path, tmp_path)


@pytest.mark.parametrize("name", ["brain", "default", "multibranch", "cortical", "tissue"])
def test_the_shipped_packs_are_those_of_their_recipes(name):
    recipe, pack = shipped_recipe(name), HOME / "models" / name
    networks = [
        {"file": file.name, "sha256": hashlib.sha256(file.read_bytes()).hexdigest()}
        for file in (pack / f"{member.name}.onnx" for member in recipe.members)
    ]
    assert json.loads((pack / "manifest.json").read_text()) == recipe.manifest | {"networks": networks}
