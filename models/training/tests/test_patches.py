import numpy as np
import pytest
import torch

from lesion_training.samples.acquisition import Slices
from lesion_training.samples.real_brains import RealBrain
from lesion_training.samples.synthetic_brains import SyntheticBrain


def contrasts(source, count):
    """For each patch with a lesion, how much brighter it is than the rest of the white matter."""
    for seed in range(count):
        images, (label,) = source.patch(np.random.default_rng(seed), 32)
        assert images.shape == (4, 32, 32, 32)
        assert images.isfinite().all()
        assert 0 <= label.min() <= label.max() <= 1.0001
        around = (label == 0) & (images[2] > 0.8) & (images[0] > 0)
        if (label > 0.5).sum() > 20 and around.any():
            yield float(images[0][label > 0.5].median() / images[0][around].median())


@pytest.mark.parametrize("slice_mm", [1, 7])
def test_the_label_moves_with_the_image(case, style, slice_mm):
    found = list(contrasts(RealBrain(case, style, slice_mm), 20))
    assert len(found) >= 10
    assert min(found) > 1.1


def test_synthetic_lesions_are_brighter_than_white_matter(style):
    found = list(contrasts(SyntheticBrain(style), 30))
    assert len(found) >= 10
    assert np.median(found) > 1.2


def test_some_patches_have_no_t1(case, style):
    brain = RealBrain(case, style, 1)
    without = sum(not brain.patch(np.random.default_rng(seed), 16)[0][1].any() for seed in range(60))
    assert 5 < without < 30


def test_thick_slices_keep_the_mean_and_blur_one_axis_only():
    noise = torch.from_numpy(np.random.default_rng(0).normal(1, 1, (32, 32, 32))).float()
    thick = Slices.draw(np.random.default_rng(0), 32, 6, axis=0).image(noise)
    assert thick.mean() == pytest.approx(1, abs=0.03)
    assert thick.diff(dim=0).std() < 0.25 * thick.diff(dim=1).std()
