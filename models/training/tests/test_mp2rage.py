import math

import numpy as np
import pytest
import torch

from lesion_training.samples import mp2rage
from lesion_training.samples.cortical_lesions import cortical_lesion


def pulse_by_pulse(t1_s):
    """The Bloch equation, stepped through every pulse of twenty repetitions."""
    magnetisation, now, signals = 1.0, 0.0, []

    def wait_until(time):
        nonlocal magnetisation, now
        magnetisation, now = 1 + (magnetisation - 1) * math.exp((now - time) / t1_s), time

    for _ in range(20):
        magnetisation, now = -0.96 * magnetisation, 0.0
        for centre, flip in ((0.7, 4), (2.5, 5)):
            for pulse in range(-88, 88):
                wait_until(centre + 0.007 * pulse)
                if pulse == 0:
                    signals.append(magnetisation * math.sin(math.radians(flip)))
                magnetisation *= math.cos(math.radians(flip))
        wait_until(5)
    first, second = signals[-2:]
    return 0.5 + first * second / (first**2 + second**2)


@pytest.mark.parametrize("t1_s", [0.85, 1.35, 2, 4])
def test_the_uniform_image_follows_the_bloch_equation(t1_s):
    simulated = mp2rage.uniform_image(np.random.default_rng(0), torch.tensor([1 / t1_s]), 0)
    assert float(simulated) == pytest.approx(pulse_by_pulse(t1_s), abs=0.005)


def test_air_is_noise_over_the_whole_range():
    air = mp2rage.uniform_image(np.random.default_rng(0), torch.zeros(10000), 0.02)
    assert (float(air.mean()), float(air.std())) == pytest.approx((0.5, 12**-0.5), abs=0.02)


def test_only_leukocortical_lesions_reach_the_white_matter():
    white = (torch.arange(24) < 10).float().expand(24, 24, 24)
    cortex = (torch.arange(24) < 15).float() - white
    sites = torch.zeros(24, 24, 24, dtype=torch.bool)
    sites[8:16, 8:16] = True
    lesions = [cortical_lesion(np.random.default_rng(seed), cortex, white, sites) for seed in range(20)]
    assert {lesion.intracortical for lesion in lesions} == {True, False}
    for lesion in lesions:
        assert (lesion.label * cortex).max() > 0.5
        assert ((lesion.label * white).max() > 0.5) != lesion.intracortical
