"""Simulates an MP2RAGE's UNI image from its signal equation, with the timing of La Rosa et al. (2020) at 3 T.

A rate is 1 / T1, per second.
"""

import math

import numpy as np
import torch
from numpy.random import Generator
from torch import Tensor

from ..cases import Case
from ..regions import Region

WHITE_RATE, GREY_RATE, FLUID_RATE = 1 / 0.85, 1 / 1.35, 1 / 4
REPETITION_S, INVERSION_TIMES_S, FLIPS_DEGREES = 5, (0.7, 2.5), (4, 5)
PULSES, PULSE_SPACING_S, INVERSION_EFFICIENCY = 176, 0.007, 0.96


def readouts(rate: Tensor) -> tuple[Tensor, Tensor]:
    """The signals at the centres of the two gradient echo blocks, in the steady state."""

    def waited(magnetisation: Tensor, seconds: float) -> Tensor:
        return 1 + (magnetisation - 1) * torch.exp(-seconds * rate)

    def after_half_a_block(magnetisation: Tensor, flip: float) -> Tensor:
        kept = torch.exp(-PULSE_SPACING_S * rate)
        limit = (1 - kept) / (1 - kept * math.cos(flip))
        return limit + (magnetisation - limit) * (kept * math.cos(flip)).pow(PULSES // 2)

    half_s = PULSES * PULSE_SPACING_S / 2
    magnetisation, signals = torch.ones_like(rate), []
    for _ in range(4):  # Each repetition leaves less than a tenth of the distance to the steady state.
        magnetisation, now_s = -INVERSION_EFFICIENCY * magnetisation, 0.0
        for time_s, flip in zip(INVERSION_TIMES_S, map(math.radians, FLIPS_DEGREES), strict=True):
            magnetisation = after_half_a_block(waited(magnetisation, time_s - half_s - now_s), flip)
            signals.append(magnetisation * math.sin(flip))
            magnetisation, now_s = after_half_a_block(magnetisation, flip), time_s + half_s
        magnetisation = waited(magnetisation, REPETITION_S - now_s)
    return signals[-2], signals[-1]


TABLE_STEP = 0.002
READOUTS = torch.stack(readouts(torch.arange(0, 4, TABLE_STEP).clamp(min=0.1)))


def uniform_image(random: Generator, rate: Tensor, noise: float) -> Tensor:
    """From 0 to 1. The noise is a share of white matter's second signal. A rate of zero gives only noise."""
    first, second = READOUTS[:, (rate / TABLE_STEP).round().long().clamp(0, READOUTS.shape[1] - 1)] * (rate > 0)
    draws = torch.from_numpy(random.standard_normal((4, *rate.shape), dtype=np.float32))
    draws = draws * (noise * READOUTS[1, round(WHITE_RATE / TABLE_STEP)])
    first, second = first + draws[0], second + draws[1]
    power = first.square() + second.square() + draws[2:].square().sum(0)
    image: Tensor = 0.5 + (first * second + draws[2] * draws[3]) / power.clamp(min=1e-20)
    return image


def t1_levels(case: Case) -> tuple[float, float, float]:
    """Of CSF, cortex and white matter."""
    t1, regions, healthy = case.volumes["t1"], case.volumes["regions"], case.volumes["label"] == 0
    csf, grey, white = (
        float(t1[(regions == region) & healthy & (t1 > 0)].median())
        for region in (Region.LATERAL_VENTRICLE, Region.CORTEX, Region.WHITE_MATTER)
    )
    grey = min(grey, 0.85 * white)
    return min(csf, grey - 0.2 * white), grey, white


def rates_from(t1: Tensor, levels: tuple[float, float, float]) -> Tensor:
    """Reads a T1-weighted image without bias field as relaxation rates."""
    rates = np.interp(t1, [0, *levels, 2 * levels[-1]], [0.15, FLUID_RATE, GREY_RATE, WHITE_RATE, 2.4])
    return torch.from_numpy(rates).float() * (t1 > 0)
