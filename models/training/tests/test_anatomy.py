from dataclasses import replace

import nibabel
import numpy as np
import pytest

from lesion_training.anatomy.atrophy import young
from lesion_training.anatomy.collection import map_files
from lesion_training.anatomy.structures import Structure, of_freesurfer
from lesion_training.build_atlas import bright_prior
from lesion_training.product import HOME
from lesion_training.recipe import RECIPES, Anatomy, Recipe


def test_freesurfers_labels_become_structures_and_unknown_ones_soft_tissue():
    structures = of_freesurfer(np.array([0, 41, 4, 163, 3, 9999], np.int32))
    assert [Structure(value).name for value in structures] == [
        *("AIR", "WHITE", "LATERAL_VENTRICLE", "PLEXUS", "CORTEX", "SOFT_TISSUE")
    ]


def test_a_young_map_has_a_narrow_ventricle_and_the_same_cortex():
    radius = np.linalg.norm(np.indices((80, 80, 80)) - 39.5, axis=0)
    head = np.select([radius < 19, radius > 36], [Structure.LATERAL_VENTRICLE, Structure.CORTEX], Structure.WHITE)
    made = young(head.astype(np.uint8))
    assert 0.05 < (made == Structure.LATERAL_VENTRICLE).sum() / (head == Structure.LATERAL_VENTRICLE).sum() < 0.5
    np.testing.assert_array_equal(made[radius > 33], head[radius > 33])


def test_a_young_map_has_a_closed_sulcus_and_the_same_csf_around_the_brain():
    head = np.full((48, 48, 48), Structure.CSF, np.uint8)
    head[:32] = Structure.CORTEX
    head[8:, 22:26] = Structure.CSF
    made = young(head)
    assert (made[12:24] == Structure.CSF).sum() <= 0.5 * (head[12:24] == Structure.CSF).sum()
    assert (made[35:] == Structure.CSF).all()


def test_a_map_that_is_left_out_is_not_trained_on_and_must_exist(tmp_path):
    for name in ("one", "two"):
        (tmp_path / f"{name}.nii.gz").touch()
    recipe = replace(Recipe.read(RECIPES / "default.toml"), anatomy=Anatomy("*.nii.gz", ("two",)))
    assert map_files(recipe, tmp_path, left_out=False) == [tmp_path / "one.nii.gz"]
    assert map_files(recipe, tmp_path, left_out=True) == [tmp_path / "two.nii.gz"]
    with pytest.raises(SystemExit, match="No label map too"):
        map_files(replace(recipe, anatomy=Anatomy("*.nii.gz", ("too",))), tmp_path, left_out=False)


def test_the_shipped_prior_of_normal_brightness_is_the_one_that_the_landmarks_give():
    shipped = nibabel.load(HOME / "atlas" / "bright.nii.gz").get_fdata()
    np.testing.assert_allclose(255 * shipped, bright_prior(), atol=1.01)
