import json
import shutil
from dataclasses import replace

import nibabel
import numpy as np
import onnxruntime
import pytest
import torch
from scipy import ndimage

from lesion_training.change import artefacts, matching
from lesion_training.change.batches import PairMixture
from lesion_training.change.course import Course
from lesion_training.change.head_pairs import write_pair
from lesion_training.change.mistakes import LeftOutPatches, false_log_odds
from lesion_training.change.pack import marks_in, write_pack
from lesion_training.change.patch_pairs import PatchPairs, marked
from lesion_training.change.protocols import Protocol
from lesion_training.change.subjects import Subject
from lesion_training.change.train import refuse_scored_patients, starting_network, train
from lesion_training.change.trained import ROUND_STEPS, Trained
from lesion_training.recipe import RECIPES, Recipe, Source
from lesion_training.samples.landmarks import Landmarks
from lesion_training.samples.mixture import Mixture
from lesion_training.samples.painting import Ground
from lesion_training.samples.patches import blur, lattice, ramp, smooth_noise
from lesion_training.samples.real_brains import RealBrain

RECIPE = Recipe.read(RECIPES / "change.toml")
PRETRAINED = RECIPES.parent / "pretrained"
SIZE = 56


def ball(centre, radius):
    return ramp(radius - (lattice(SIZE) - torch.tensor(centre)).norm(dim=-1))


@pytest.fixture(scope="module")
def subject():
    """A ball of textured white matter with a ventricle in its middle."""
    radius = lattice(SIZE).norm(dim=-1)
    ventricle, white = ramp(6 - radius), ramp(19 - radius) * ramp(radius - 6)
    flair = (1 - 0.8 * ventricle) * (1 + 0.04 * smooth_noise(np.random.default_rng(0), SIZE, 4)[0]) * ramp(24 - radius)
    ground, none = Ground(white, white, radius - 6, 22 - radius, Landmarks(lattice(SIZE))), torch.zeros_like(flair)
    return Subject((flair, flair), 1.2, ground, none, none, (radius - 23).clamp(min=0), ventricle)


def test_a_stable_course_has_lesions_but_no_change(subject, style):
    course = Course.draw(np.random.default_rng(1), subject, style.shapes, 1.5, 8, (0, 0))
    assert course.lesions[0].sum() > 50
    assert not course.gained.any()


@pytest.mark.parametrize("visit", [0, 1])
def test_a_change_is_brighter_at_the_visit_that_gained_it(subject, style, visit):
    course = Course.draw(np.random.default_rng(2), subject, style.shapes, 1.5, 4, (8 * (1 - visit), 8 * visit))
    excess = (course.flair(subject, visit) - course.flair(subject, 1 - visit))[course.gained[visit] > 0.5]
    assert excess.min() > 0 and excess.mean() > 0.15
    assert not course.gained[1 - visit].any()


def test_widening_makes_the_ventricles_larger(subject):
    (widened,) = artefacts.displaced(subject.ventricles[None], artefacts.widening(subject, 2))
    assert widened.sum() > 1.5 * subject.ventricles.sum()


def test_a_change_that_does_not_show_counts_neither_way():
    plain, faint = ball((0, 0, -12), 3), ball((0, 0, 12), 3)
    label, weight = marked(plain + faint, torch.zeros_like(plain), 3 * plain + 0.6 * faint)
    assert label[plain == 1].all() and weight[plain == 1].all()
    assert not label[faint > 0].any() and not weight[faint > 0.1].any()
    assert weight[0, 0, 0] == 1


def test_matching_removes_blur_and_shading_but_keeps_a_new_lesion():
    tissue, lesion = 1 + 0.15 * smooth_noise(np.random.default_rng(3), SIZE, 3)[0], ball((5, 5, 5), 4)
    earlier = matching.gaussian(tissue, [1.8, 0.1, 0.1]) * (1.1 + 0.002 * lattice(SIZE)[..., 2])
    one, other = matching.matched(torch.stack([earlier, tissue + 0.4 * lesion]), torch.ones_like(tissue) > 0)
    assert (other - one)[blur(lesion, 2) < 0.01].std() < 0.25 * (tissue - earlier).std()
    assert (other - one)[lesion == 1].mean() > 0.25


def test_a_later_round_gets_the_pairs_of_its_own_steps_and_labels_lie_on_the_changes(case, style, monkeypatch):
    monkeypatch.setattr(PairMixture, "STEPS_AHEAD", (0, 2))
    schedule, groups = replace(RECIPE.phases[0], patch=16), [[PatchPairs(RealBrain(case, style, 1))]]
    unbroken = PairMixture(groups, [1])
    batches = [unbroken.batch(1, step, schedule) for step in range(3)]
    resumed = PairMixture(groups, [1])
    resumed.earlier_steps = 2
    assert all(map(torch.equal, batches[2], resumed.batch(1, 0, schedule)))
    images, truth = (torch.cat(parts) for parts in zip(*batches, strict=True))
    assert (images[:, 0] - images[:, 1])[truth[:, 0] > 0.5].mean() > 0.1


@pytest.mark.parametrize("protocols", [(Protocol(1), Protocol(3)), (Protocol(3), Protocol(2, slice_axis=2))])
def test_the_truth_of_a_written_pair_lies_where_the_later_flair_is_bright(subject, style, protocols, tmp_path):
    record = write_pair(np.random.default_rng(4), subject, style.shapes, protocols, False, tmp_path)
    earlier, later = (nibabel.load(tmp_path / visit / "flair.nii.gz") for visit in ("visit1", "visit2"))
    assert later.header.get_zooms()[2 - protocols[1].slice_axis] == protocols[1].slice_mm
    to_earlier = np.linalg.inv(np.array(record["earlier_to_later"]) @ earlier.affine) @ later.affine
    then = ndimage.affine_transform(earlier.get_fdata(), to_earlier, output_shape=later.shape, order=1)
    now, truth = later.get_fdata(), nibabel.load(tmp_path / "visit2" / "change.nii.gz").get_fdata()
    gains = [change["number"] for change in record["changes"] if change["kind"] in ("new", "enlarged")]
    difference = now / np.median(now[now > 0]) - then / np.median(then[then > 0])
    assert difference[np.isin(truth, gains)].mean() > 0.07


def test_only_a_mark_that_is_clear_of_a_change_is_false():
    change, elsewhere = ball((0, 0, -12), 3), ball((0, 0, 12), 3)
    logits = 10 * torch.stack([ball((0, 0, -12), 4), elsewhere])[:, None] - 5
    truth = torch.stack([change, torch.ones_like(change)]).expand(2, -1, -1, -1, -1)
    assert false_log_odds(logits, truth).tolist() == [-5, 5]


def test_a_pair_with_a_false_mark_is_shown_again(case, style, monkeypatch):
    monkeypatch.setattr(PairMixture, "STEPS_AHEAD", (0, 2))
    mixture = PairMixture([[PatchPairs(RealBrain(case, style, 1))]], [1])
    mixture.review(starting_network(RECIPE, PRETRAINED / "change.onnx").eval())
    lesion = blur(ball((0, 0, 0), 3), 0.8)[20:36, 20:36, 20:36]
    images = matching.channels_of(0.85 + 0.4 * lesion, 0.85 + 0 * lesion)[None]
    unmarked = torch.stack([0 * lesion, 1 + 0 * lesion])[None]
    mixture.note_mistakes(images, unmarked)
    assert len(mixture.mistakes) == PairMixture.REPEATS
    monkeypatch.setattr(PairMixture, "FEWEST_MISTAKES", 1)
    mixture.review(None)
    shown, _ = mixture.batch(1, 0, replace(RECIPE.phases[0], batch=2, patch=16))
    assert len(shown) == 2 and shown[0].max() == images.max()


def test_rounds_run_through_the_phases_with_their_falling_rates():
    first, second = RECIPE.phases[:2]
    last = Trained(first.steps - 10, 0).next_round(RECIPE.phases)
    assert last.steps == 10 and last.learning_rate < first.learning_rate / 10
    following = Trained(first.steps, 0).next_round(RECIPE.phases)
    assert (following.steps, following.learning_rate) == (ROUND_STEPS, second.learning_rate)
    assert Trained(sum(phase.steps for phase in RECIPE.phases), 0).next_round(RECIPE.phases) is None


def test_training_goes_on_from_the_recipe_and_the_weights_alone(case, style, tmp_path, monkeypatch):
    monkeypatch.setattr(PairMixture, "STEPS_AHEAD", (0,))
    monkeypatch.setattr("lesion_training.change.trained.ROUND_STEPS", 1)
    recipe, weights = tmp_path / "change.toml", shutil.copy(PRETRAINED / "change.onnx", tmp_path / "change.onnx")
    recipe.write_text((RECIPES / "change.toml").read_text().replace("patch = 32", "patch = 16"))
    Trained(7, 1.5).write(recipe)
    groups, before = [[PatchPairs(RealBrain(case, style, 1))]], Recipe.read(recipe)
    left_out = LeftOutPatches.of(Mixture(groups, [1]), before.phases[0], steps=1)
    train(recipe, weights, PairMixture(groups, [1]), left_out, to_step=8)
    assert Trained.read(recipe).steps == 8 and Trained.read(recipe).core_hours >= 1.5
    assert Recipe.read(recipe) == before
    assert weights.read_bytes() != (PRETRAINED / "change.onnx").read_bytes()


def test_a_scored_patient_is_refused(tmp_path):
    (tmp_path / "unlabelled" / "patient19").mkdir(parents=True)
    refuse_scored_patients(RECIPE, tmp_path)
    with pytest.raises(SystemExit, match="patient19"):
        refuse_scored_patients(replace(RECIPE, sources=(Source("unlabelled/*", "healthy", 0.1),)), tmp_path)


def test_the_trained_judge_marks_a_new_lesion_and_no_old_one_and_training_can_go_on_from_it():
    random, old, new = np.random.default_rng(5), ball((0, 0, -7), 3), ball((0, 0, 7), 3)
    there, here = (
        blur(0.85 + 0.35 * lesions + 0.03 * smooth_noise(random, SIZE, 2)[0], 0.8)[12:44, 12:44, 12:44]
        for lesions in (old, old + new)
    )
    images = matching.channels_of(here, there)
    (answer,) = onnxruntime.InferenceSession(PRETRAINED / "change.onnx").run(None, {"images": images[None].numpy()})
    probability = torch.from_numpy(answer[0, 0])
    assert probability[16, 16, 23] > 0.9 and probability[..., :16].max() < RECIPE.manifest["threshold"]
    with torch.no_grad():
        resumed = starting_network(RECIPE, PRETRAINED / "change.onnx").eval().scan(images).sigmoid()
    torch.testing.assert_close(resumed, probability, atol=1e-3, rtol=0)


def test_a_pack_gets_a_confidence_that_is_fitted_to_the_increases(tmp_path):
    rows = [f"p{n},true,{0.5 + n / 41},30,{str(n % 7 + n > 12).lower()}" for n in range(20)] + ["p,false,0.4,30,true"]
    (tmp_path / "marks.csv").write_text("\n".join(["pair,increase,peak,volume_mm3,true", *rows]))
    marks = marks_in(tmp_path / "marks.csv")
    write_pack(RECIPE, PRETRAINED / "change.onnx", marks, tmp_path / "pack")
    manifest = json.loads((tmp_path / "pack" / "manifest.json").read_text())
    assert len(marks) == 20 and manifest["networks"][0]["file"] == "change.onnx"
    assert manifest["confidence"] != RECIPE.manifest["confidence"] and manifest["confidence"]["peakLogOdds"] > 0
