"""Training patches: one subject, scanned and spoilt anew at each of two visits, then matched."""

import math
from functools import partial

import numpy as np
import torch
from numpy.random import Generator
from scipy import ndimage
from torch import Tensor

from ..arrays import NEIGHBOURS
from ..samples.acquisition import Slices
from ..samples.patches import blur, pick, ramp, sampling_points, smooth_noise
from ..samples.real_brains import RealBrain
from ..samples.scene import Patch
from ..samples.synthetic_brains import SyntheticBrain
from . import artefacts, matching
from .course import Course
from .protocols import Protocol, severity_of
from .subjects import Subject

MARGIN = 2
"""Voxels on each side that are cut off at the end, since shifts and slices have nothing to read beyond them."""
STABLE_SHARE = 0.45
"""With the patches whose changes fall outside them or do not show, about half are stable."""
CHANGED_PROTOCOL_SHARE = 0.45
FAINTEST_CHANGE, LEAST_PEAK_Z = 0.07, 2.2
"""Of grey matter's level and of the noise, once scanned and matched. A fainter change counts neither way."""
LEAST_SAMPLES = 500


class PatchPairs:
    def __init__(self, brain: SyntheticBrain | RealBrain) -> None:
        self.brain = brain
        self.thinnest_mm = brain.slice_mm if isinstance(brain, RealBrain) else 1

    def subject(self, random: Generator, size: int, changed_protocol: bool) -> Subject:
        brain, offset = self.brain, torch.from_numpy(random.uniform(-0.3, 0.3, 3) * size).float()
        zoom = random.uniform(0.88, 1.1)
        if isinstance(brain, RealBrain):
            points = sampling_points(random, brain.centre(random) + offset, size, zoom, 0)
            return Subject.of_scan(random, brain, points, changed_protocol)
        centre = pick(random, brain.centres[0] if random.random() < 0.35 else brain.brain_voxels) + offset
        points = sampling_points(random, centre, size, zoom, 0, brain.upright)
        return Subject.of_map(random, brain.anatomy, points, changed_protocol)

    def draw(self, random: Generator, size: int) -> Patch:
        changed_protocol = random.random() < CHANGED_PROTOCOL_SHARE
        subject = self.subject(random, size + 2 * MARGIN, changed_protocol)
        stable = int(random.integers(7)) if random.random() < 0.8 else 0
        new = 0 if random.random() < STABLE_SHARE else int(random.integers(1, 6))
        level = math.exp(random.uniform(math.log(0.75), math.log(2.1)))
        course = Course.draw(random, subject, self.brain.style.shapes, level, stable, (random.random() < 0.12, new))
        return partial(self.scanned, subject=subject, course=course, changed_protocol=changed_protocol)

    def scanned(
        self, random: Generator, subject: Subject, course: Course, changed_protocol: bool
    ) -> tuple[Tensor, Tensor]:
        """The network's channels with the later visit as `here`, and the truth: the label and its weight."""
        size, protocol = len(subject.lesions), Protocol.draw(random, self.thinnest_mm)
        protocols = [protocol, protocol.changed(random, self.thinnest_mm) if changed_protocol else protocol]
        protocols = protocols if random.random() < 0.5 else protocols[::-1]
        gain = (course.contrast[1] - course.contrast[0]).clamp(min=0)
        truth = torch.stack([course.gained[1], course.weight[1], gain])
        severity = severity_of(random)
        shift, margin_mm = misregistration(random, subject, severity), random.uniform(0, 3.5)
        images, masks = [], []
        for visit, protocol in enumerate(protocols):
            flair = spoilt(random, course.flair(subject, visit), subject)
            moved = artefacts.displaced(
                torch.cat([flair[None], truth]) if visit else flair[None], (visit - 0.5) * shift
            )
            masks.append(artefacts.brain_mask(random, subject, margin_mm))
            moved[0] = protocol.degraded(random, moved[0], severity) * masks[-1]
            if protocol.slice_mm > 1.3:
                moved = Slices.draw(random, size, protocol.slice_mm, protocol.slice_axis).image(moved)
            images.append(moved[0])
        gained, extra_weight, gain = moved[1:]
        shared = (blur((masks[0] & masks[1]).float(), 1.5) > 0.9) & (gain < 0.05)
        (there, here), variances = roughly_matched(random, torch.stack(images) / subject.grey_level, shared)
        gain = matching.gaussian(gain, matching.sigmas_of(-variances)) / subject.grey_level
        noise = 1.48 * float((here - there)[::2, ::2, ::2][shared[::2, ::2, ::2]].abs().median().nan_to_num())
        label, weight = marked(gained, extra_weight, gain / max(FAINTEST_CHANGE, LEAST_PEAK_Z * noise))
        inner = (slice(None), *[slice(MARGIN, -MARGIN)] * 3)
        return matching.channels_of(here, there)[inner], torch.stack([label, weight])[inner]


def misregistration(random: Generator, subject: Subject, severity: float) -> Tensor:
    """What the product's registration leaves between the visits: a shift, a smooth warp and wider ventricles."""
    size = len(subject.lesions)
    shift = torch.from_numpy(random.normal(0, 0.4 * severity, 3)).float().view(3, 1, 1, 1)
    warp_mm = severity * random.uniform(0, 1 if random.random() < 0.3 else 0.3)
    shift = shift + warp_mm * smooth_noise(random, size, random.uniform(10, 28), 3)
    if random.random() < 0.4 and subject.ventricles.any():
        shift = shift + artefacts.widening(subject, random.triangular(0, 0.5, 3.5) * random.choice([-1, 1]))
    return shift


def spoilt(random: Generator, flair: Tensor, subject: Subject) -> Tensor:
    phase_axis = int(random.integers(1, 3))
    if random.random() < 0.3:
        flair = artefacts.with_flow(random, flair, subject)
    if random.random() < 0.4 and subject.outside_mm.any():
        flair = artefacts.with_sinuses(random, flair, subject)
    if random.random() < 0.2:
        flair = artefacts.with_pulsation(
            random, flair, phase_axis, torch.tensor(random.integers(len(flair), size=(1, 3)))
        )
    if random.random() < 0.15:
        flair = artefacts.with_scalp_ghost(random, flair)
    if random.random() < 0.1:
        flair = artefacts.with_motion(random, flair, phase_axis, random.uniform(0.15, 0.9))
    return flair


def marked(gained: Tensor, extra_weight: Tensor, visibility: Tensor) -> tuple[Tensor, Tensor]:
    """The label and its weight, from a change as its slices show it. A visibility of 1 is just enough."""
    if not gained.any():
        return gained, torch.ones_like(gained)
    label = ramp(gained - 0.33, 0.2)
    changes, count = ndimage.label(gained.numpy() > 0.05, NEIGHBOURS)
    shows = np.bincount(changes[((visibility > 1) & (label > 0.5)).numpy()], minlength=count + 1) > 0
    shows[0] = True
    known = torch.from_numpy(shows[changes]) & ((visibility > 0.4) | (label < 0.5))
    return label * known, (1 + extra_weight) * known


def roughly_matched(random: Generator, pair: Tensor, shared: Tensor) -> tuple[Tensor, Tensor]:
    """The images, and the variances of their blur.

    The product fits its matching to the whole brain, so it suits one patch less well than a fit to that patch.
    """
    samples = matching.samples_of(shared, 4000)
    if len(samples) < LEAST_SAMPLES:
        return matching.blurred_by(pair, torch.zeros(3)), torch.zeros(3)
    variances = matching.missing_variances(pair, samples) * random.uniform(0.4, 1.1)
    pair = matching.bias_corrected(matching.blurred_by(pair, variances), shared)
    pair = pair.lerp(matching.histogram_matched(pair, samples), random.uniform(0, 0.8))
    return pair * math.exp(random.normal(0, 0.07)), variances
