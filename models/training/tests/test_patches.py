from dataclasses import replace

import numpy as np
import pytest
import torch

from lesion_training.samples.acquisition import Slices
from lesion_training.samples.painting import Paint, extra_weight
from lesion_training.samples.patches import lattice, nearest_bytes
from lesion_training.samples.real_brains import RealBrain
from lesion_training.samples.synthetic_brains import SyntheticBrain
from lesion_training.samples.tissues import Tissues


def contrasts(source, count):
    """For each patch with a lesion, how much brighter it is than the rest of the white matter."""
    for seed in range(count):
        random = np.random.default_rng(seed)
        images, (label, *_) = source.draw(random, 32)(random)
        assert images.shape == (5, 32, 32, 32)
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


def test_synthetic_lesions_are_brighter_than_white_matter(anatomy, style):
    found = list(contrasts(SyntheticBrain(anatomy, style), 30))
    assert len(found) >= 10
    assert np.median(found) > 1.2


def test_painted_lesions_are_as_faint_as_real_ones(style):
    """A patient's median lesion of 10 to 200 mm3 is 1.16 to 1.33 times as bright as its surroundings."""
    white, random, means = torch.ones(24, 24, 24), np.random.default_rng(0), []
    for _ in range(200):
        paint = Paint.of(random, [style.shapes.at_site(random, torch.tensor([[12, 12, 12]]), 24)], white, level=1)
        if 10 <= (paint.label > 0.5).sum() <= 200:
            means.append(1 + float(paint.contrast[paint.label > 0.5].mean()))
    faintest, median = np.percentile(means, [10, 50])
    assert 1.1 < faintest < 1.2
    assert 1.16 < median < 1.33


def test_normal_brightness_is_never_labelled(anatomy, style):
    brain, random = SyntheticBrain(anatomy, style), np.random.default_rng(0)
    frontal_horn = torch.from_numpy(np.linalg.inv(anatomy.to_template) @ [4, 28, 16, 1])[:3].float()
    brightest = []
    for _ in range(8):
        scene = brain.rendered(random, Tissues(random, anatomy, frontal_horn + lattice(24)), [], thick=False)
        assert not scene.label.any()
        white = scene.flair[scene.white > 0.8]
        brightest.append(float(white.max() / white.median()))
    assert np.median(brightest) > 1.2


def test_plexus_can_fill_the_atrium_and_then_weighs_more(anatomy, style):
    brain, random = SyntheticBrain(anatomy, style), np.random.default_rng(0)
    atrium = torch.from_numpy(np.linalg.inv(anatomy.to_template) @ [8, -37, 28, 1])[:3].float()
    patches = [Tissues(random, anatomy, atrium + lattice(16)) for _ in range(12)]
    patches.sort(key=lambda tissues: float(tissues.plexus.sum() / tissues.ventricle.sum()))
    emptiest, fullest = patches[0], patches[-1]
    assert emptiest.plexus.sum() < 0.3 * emptiest.ventricle.sum()
    assert fullest.plexus.sum() > 0.8 * fullest.ventricle.sum()
    scene = brain.rendered(random, fullest, [], thick=False)
    assert scene.flair[fullest.plexus > 0.9].median() > 0.7
    assert scene.weight[fullest.plexus > 0.9].min() > 2


def test_a_speck_in_a_healthy_scan_counts_neither_way(case, style):
    flair = torch.ones_like(case.volumes["flair"])
    flair[23:26, 23:26, 23:26] = 1.4
    healthy = replace(case, volumes=case.volumes | {"flair": flair, "label": 0 * flair})
    scene, _, _ = RealBrain(healthy, style, 1, healthy=True).at(np.random.default_rng(0), lattice(48) + 24)
    assert not scene.weight[23:26, 23:26, 23:26].any()
    assert scene.weight[:16].min() == 1


def test_a_small_lesion_weighs_more_than_a_large_one():
    assert extra_weight(torch.tensor([10, 100, 10_000])).tolist() == pytest.approx([4, 1.37, 0.06], abs=0.01)


def test_nearest_bytes_reads_what_indexing_does():
    volumes = torch.randint(256, (5, 6, 7, 8), dtype=torch.uint8)
    read = nearest_bytes(volumes, torch.tensor([[[[1.4, 2.6, 3.0], [-9, 99, 6.2]]]]))
    torch.testing.assert_close(read[:, 0, 0].T, torch.stack([volumes[1, 3, 3], volumes[0, 5, 6]]))


def test_some_patches_have_no_t1(case, style):
    brain = RealBrain(case, style, 1)
    patch = brain.draw(np.random.default_rng(0), 16)
    without = sum(not patch(np.random.default_rng(seed))[0][1].any() for seed in range(60))
    assert 5 < without < 30


def test_thick_slices_keep_the_mean_and_blur_one_axis_only():
    noise = torch.from_numpy(np.random.default_rng(0).normal(1, 1, (32, 32, 32))).float()
    thick = Slices.draw(np.random.default_rng(0), 32, 6, axis=0).image(noise)
    assert thick.mean() == pytest.approx(1, abs=0.03)
    assert thick.diff(dim=0).std() < 0.25 * thick.diff(dim=1).std()
