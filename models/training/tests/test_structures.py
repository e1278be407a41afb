from dataclasses import replace

import nibabel
import numpy as np
import pytest
import torch

from lesion_training import fitting
from lesion_training.anatomy.classes import BrainClass
from lesion_training.anatomy.maps import AnatomyMap
from lesion_training.anatomy.structures import Structure
from lesion_training.networks.losses import structure_loss
from lesion_training.networks.unet import UNetSize
from lesion_training.packing import export
from lesion_training.recipe import RECIPES, Member, Recipe
from lesion_training.samples import structure_tissues
from lesion_training.samples.patches import lattice
from lesion_training.samples.priors import PRIORS
from lesion_training.samples.protocols import Images
from lesion_training.samples.shapes import Shape
from lesion_training.samples.structure_brains import StructureBrain
from lesion_training.samples.structure_tissues import StructureTissues
from lesion_training.schedule import Schedule
from lesion_training.validation.agreement import Agreement
from lesion_training.validation.locations import summary
from lesion_training.validation.rated_structures import classes_on
from lesion_training.validation.rendered_structures import RenderedHead
from lesion_training.validation.segmenter import Segmenter

RECIPE = Recipe.read(RECIPES / "structures.toml")
POINTS = lattice(32) + 16
HORN = np.s_[12:20, 8:24, 15:17]
MIDLINE = np.s_[4:8, 8:24, 4:8]
THALAMUS = np.s_[10:22, 10:22, 21:30]


@pytest.fixture(scope="module")
def block():
    """White matter where the occipital horn lies, with a thin horn, a midline ventricle and a thalamus in it."""
    structures = np.full((32, 32, 32), Structure.WHITE, np.uint8)
    structures[HORN], structures[MIDLINE] = Structure.LATERAL_VENTRICLE, Structure.MIDLINE_VENTRICLE
    structures[THALAMUS], structures[-3:] = Structure.THALAMUS, Structure.CORTEX
    return AnatomyMap.of(structures, nibabel.affines.from_matvec(np.eye(3), [-10, -95, 8]))


def test_each_structure_has_its_class_and_a_lesion_keeps_it(anatomy, block, style):
    random = np.random.default_rng(0)
    lesion = Shape(np.s_[12:20, 12:20, 22:29], torch.ones(8, 8, 7))
    scene = StructureBrain(anatomy, style, Images.BOTH).rendered(
        random, StructureTissues(random, block, POINTS), [lesion], thick=False
    )
    assert scene.label[16, 16, 25] == 1
    assert scene.tissue[16, 16, 25] == BrainClass.THALAMUS
    assert scene.tissue[6, 16, 6] == BrainClass.MIDLINE_VENTRICLE
    assert scene.tissue[16, 16, 8] == BrainClass.WHITE_MATTER
    assert scene.tissue[30, 16, 16] == BrainClass.CORTEX


def test_a_collapsed_horn_loses_its_csf_and_stays_a_ventricle(block, monkeypatch):
    horns = []
    for share in (0, 1):
        monkeypatch.setattr(structure_tissues, "COLLAPSED_SHARE", share)
        horns.append(StructureTissues(np.random.default_rng(3), block, POINTS))
    open_horn, collapsed = horns
    assert collapsed.ventricle[HORN].sum() < 0.5 * open_horn.ventricle[HORN].sum()
    assert (collapsed.classes[HORN] == BrainClass.LATERAL_VENTRICLE).float().mean() > 0.9


def test_a_septum_parts_ventricles_that_touch_in_the_map():
    structures = np.full((32, 32, 32), Structure.WHITE, np.uint8)
    structures[8:24, 8:24, 6:26], structures[-3:] = Structure.LATERAL_VENTRICLE, Structure.CORTEX
    fused = AnatomyMap.of(structures, nibabel.affines.from_matvec(np.eye(3), [0, -16, -16]))
    across = StructureTissues(np.random.default_rng(0), fused, POINTS, midline_mm=2).classes[16, 16]
    assert (across[17:20] == BrainClass.WHITE_MATTER).any()
    assert (across[8:16] == BrainClass.LATERAL_VENTRICLE).all()


@pytest.mark.parametrize(
    ("images", "shown"), [(Images.T1, [False, True]), (Images.FLAIR, [True, False]), (Images.BOTH, [True, True])]
)
def test_an_image_that_was_not_acquired_is_zero(anatomy, style, images, shown):
    random = np.random.default_rng(1)
    channels, _ = StructureBrain(anatomy, style, images).draw(random, 16)(random)
    assert [bool(channel.any()) for channel in channels[:2]] == shown


def loss_without(slices, lesion=np.s_[:0]):
    """Of an answer that misses these slices of a patch, whose first two are thalamus."""
    classes, label = torch.full((1, 24, 24, 24), BrainClass.WHITE_MATTER), torch.zeros(1, 1, 24, 24, 24)
    classes[:, :2], label[:, :, lesion] = BrainClass.THALAMUS, 1
    answer = classes.clone()
    answer[:, slices] = BrainClass.OTHER
    logits = 8.0 * torch.nn.functional.one_hot(answer, len(BrainClass)).movedim(-1, 1)
    return structure_loss(logits, label, torch.ones_like(label), classes)


def test_missing_a_small_class_costs_more_than_as_many_voxels_of_a_large_one():
    assert loss_without(np.s_[:0]) < 0.02
    assert loss_without(np.s_[:2]) > loss_without(np.s_[-2:]) + 0.05


def test_a_wrong_class_costs_most_inside_a_lesion():
    inside, beside, far = (loss_without(np.s_[at : at + 2], lesion=np.s_[10:12]) for at in (10, 12, 20))
    assert inside > beside > far


def test_the_exported_network_gives_the_probabilities_of_pytorch_for_a_t1_alone(anatomy, style, tmp_path):
    file, network = tmp_path / "structures.onnx", RECIPE.architecture.build(5, 0).eval()
    export(network, 5, file)
    centre = (anatomy.details[..., 0] == Structure.LATERAL_VENTRICLE).nonzero().float().mean(0)
    scene = StructureBrain(anatomy, style, Images.T1).scene_at(np.random.default_rng(0), centre + lattice(48), None)
    volumes = {"flair": scene.flair, "t1": scene.t1} | dict(zip(PRIORS, scene.priors, strict=True))
    maps = Segmenter(file, RECIPE.channels).probabilities(volumes, Images.T1)
    with torch.no_grad():
        logits = network(torch.stack([0 * scene.flair, scene.t1, *scene.priors])[None])[0]
    torch.testing.assert_close(maps, logits[0].softmax(0), atol=1e-3, rtol=0)
    assert len(maps) == len(BrainClass)


@pytest.mark.parametrize(("to_step", "expected"), [(None, [4, 5, 6, 7, 8]), (6, [4, 5]), (7, [4, 5, 6])])
def test_training_goes_on_from_a_file_and_stops_where_it_is_told(to_step, expected, tmp_path):
    class Recording(fitting.Mixture):
        def batch(self, seed, step, schedule):
            steps.append(step)
            return torch.rand(2, 5, 8, 8, 8), torch.zeros(2, 3, 8, 8, 8)

    steps, phase, file = [], Schedule(3, 2, 8, "adamw", 1e-6), tmp_path / "earlier.onnx"
    recipe = replace(RECIPE, architecture=UNetSize((4, 4), (1, 1), maps=10, exclusive=True), phases=(phase,) * 3)
    earlier = recipe.architecture.build(5, 0)
    export(earlier, 5, file)
    network = fitting.fit(recipe, Member("a", 1), Recording([], []), tmp_path, file, 4, to_step)
    assert steps == expected
    torch.testing.assert_close(network.heads[0].weight, earlier.heads[0].weight, atol=1e-4, rtol=0)

    fitting.fit(recipe, Member("a", 1), Recording([], []), tmp_path, file, 4)
    assert steps == [4, 5, 6, 7, 8]


def test_a_lesion_on_a_horn_that_was_missed_has_the_wrong_location():
    classes, lesions = (
        np.full((32, 32, 32), BrainClass.WHITE_MATTER, np.uint8),
        torch.zeros(32, 32, 32, dtype=torch.bool),
    )
    classes[-3:] = BrainClass.CORTEX
    missed = classes.copy()
    classes[HORN] = BrainClass.LATERAL_VENTRICLE
    lesions[14:17, 14:17, 17:20] = lesions[26:29, :3, :3] = True
    counts = RenderedHead({}, {}, classes, lesions).locations(missed)
    assert summary(counts) == "all 1 of 2; periventricular 0 of 1; juxtacortical 1 of 1"


def test_classes_are_read_on_the_grid_of_the_raters_labels(tmp_path):
    for name, shift in (("flair", [-4, 0, 0]), ("template-to-flair", [0, 10, 0]), ("template-to-mni", [0, 0, 2])):
        affine = nibabel.affines.from_matvec(np.eye(3), shift)
        nibabel.Nifti1Image(np.zeros((1, 1, 1), np.float32), affine).to_filename(tmp_path / f"{name}.nii")
    probabilities = torch.zeros(len(BrainClass), 8, 8, 8)
    probabilities[BrainClass.THALAMUS, 6, 3, 1] = 1
    grid = nibabel.Nifti1Image(np.zeros((5, 16, 4), np.uint8), np.diag([-1.0, 1, 2, 1]))
    found = classes_on(grid, probabilities, tmp_path) == BrainClass.THALAMUS
    assert np.argwhere(found).tolist() == [[3, 13, 2]]


def test_half_of_a_structure_has_a_dice_of_two_thirds_and_half_its_volume():
    truth = np.arange(10) < 8
    assert Agreement.of(np.arange(10) < 4, truth) == Agreement(pytest.approx(2 / 3), -0.5)
