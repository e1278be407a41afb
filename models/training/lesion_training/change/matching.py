"""Matches two aligned FLAIRs of 1 mm as the product's Subtraction does, so that the network learns from its like."""

import math

import numpy as np
import torch
from torch import Tensor

from ..samples.patches import separable

LEAST_SIGMA_MM = 0.6
LARGEST_VARIANCE_MM2 = 9
BIAS_FIELD_SIGMA_MM = 10
DARKEST_TISSUE = 0.5
RANKS = (0.03, 0.1, 0.25, 0.5, 0.75, 0.92)
MOST_SAMPLES = 100_000
DIFFERENCE_GAIN = 4


def channels_of(here: Tensor, there: Tensor) -> Tensor:
    """The network's input. It marks the lesion that `here` has and `there` lacks."""
    return torch.stack([here, there, 1 + DIFFERENCE_GAIN * (here - there)])


def gaussian(volumes: Tensor, sigmas: list[float]) -> Tensor:
    """Unlike a patch's blur, it takes any box, and a sigma for each of z, y and x."""
    matrices = []
    for side, sigma in zip(volumes.shape[-3:], sigmas, strict=True):
        places = torch.arange(side)
        weights = torch.exp(-0.5 * ((places[:, None] - places) / sigma) ** 2)
        weights[weights < 1e-6] = 0
        matrices.append(weights / weights.sum(1, keepdim=True))
    return separable(volumes, matrices)


def samples_of(mask: Tensor, most: int = MOST_SAMPLES) -> Tensor:
    """Flat indices of some of its voxels, none at the border of the box."""
    inner = torch.zeros_like(mask)
    inner[1:-1, 1:-1, 1:-1] = mask[1:-1, 1:-1, 1:-1]
    indices = inner.flatten().nonzero()[:, 0]
    return indices[:: len(indices) // most + 1]


def sigmas_of(variances: Tensor) -> list[float]:
    return [math.sqrt(LEAST_SIGMA_MM**2 + extra) for extra in variances.clamp(0, LARGEST_VARIANCE_MM2).tolist()]


def blurred_by(pair: Tensor, variances: Tensor) -> Tensor:
    """A positive variance blurs the first image along its axis, and a negative one the second."""
    return torch.stack([gaussian(pair[0], sigmas_of(variances)), gaussian(pair[1], sigmas_of(-variances))])


def missing_variances(pair: Tensor, samples: Tensor) -> Tensor:
    """More blur adds to an image its curvature, so the fit of the difference to that tells how much is missing."""
    variances, (_, _, height, width) = torch.zeros(3), pair.shape
    for _ in range(2):
        one, other = blurred_by(pair, variances).flatten(1)
        total = one + other
        terms = [(total[samples + s] + total[samples - s] - 2 * total[samples]) / 4 for s in (height * width, width, 1)]
        design = torch.stack([*terms, total[samples], torch.ones(len(samples))], 1).double()
        normal = design.T @ design + 1e-6 * torch.eye(5)
        variances += torch.linalg.solve(normal, design.T @ (other - one)[samples].double())[:3].float()
    return variances


def bias_corrected(pair: Tensor, shared: Tensor) -> Tensor:
    """Removes what the two bias fields have left between the visits. Outliers, such as lesions, do not count."""
    coarse = pair[:, ::2, ::2, ::2]
    tissue = shared[::2, ::2, ::2] & (coarse.amin(0) > DARKEST_TISSUE)
    if not tissue.any():
        return pair
    ratio = 2 * (coarse[1] - coarse[0]) / coarse.sum(0).clamp(min=0.01)
    usual = ratio[tissue].median()
    counted = tissue & ((ratio - usual).abs() <= 4.5 * (ratio[tissue] - usual).abs().median())
    total, weight = gaussian(torch.stack([(ratio - usual) * counted, counted.float()]), [BIAS_FIELD_SIGMA_MM / 2] * 3)
    field = (usual + total / (weight + 1e-3))[None, None]
    field = torch.nn.functional.interpolate(field, pair.shape[1:], mode="trilinear")[0, 0]
    return pair * torch.stack([1 + field / 2, 1 - field / 2])


def histogram_matched(pair: Tensor, samples: Tensor) -> Tensor:
    """Both get the mean of their quantiles. Beyond the outer ones, values keep their ratio to them."""
    quantiles = np.quantile(pair.flatten(1)[:, samples].numpy(), RANKS, axis=1).T.clip(min=1e-3)
    mean = quantiles.mean(0)
    mapped = [
        np.interp(image.numpy(), [0, *own, 100 * own[-1]], [0, *mean, 100 * mean[-1]])
        for image, own in zip(pair, quantiles, strict=True)
    ]
    return torch.from_numpy(np.stack(mapped)).float()


def matched(pair: Tensor, shared: Tensor) -> Tensor:
    """Two whole brains as (visit, z, y, x), with grey matter near 1, and the brain that both show."""
    samples = samples_of(shared)
    pair = bias_corrected(blurred_by(pair, missing_variances(pair, samples)), shared)
    return bias_corrected(histogram_matched(pair, samples), shared)
