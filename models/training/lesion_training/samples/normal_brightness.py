"""What is bright on the FLAIR of a healthy person, and must not be marked. Each is a share of white matter's signal."""

import torch
from numpy.random import Generator
from torch import Tensor

from . import landmarks
from .landmarks import Landmarks
from .patches import ramp

PLEXUS_WEIGHT = 3
"""In the loss. The plexus is small, and of all normal tissue the most like a lesion."""


def weighting_of(cortex: float) -> float:
    """A sequence that makes the cortex bright does the same to all of them."""
    return 0.6 + 1.6 * (cortex - 1.1)


def of_white_matter(random: Generator, places: Landmarks, to_wall: Tensor, texture: Tensor) -> Tensor:
    """Tracts, bright or dark by their course; the zones that myelinate last; and the haze around the ventricles."""
    haze = torch.exp(to_wall.clamp(0, 40) / -random.uniform(4, 12)) * (1 + 0.5 * texture)
    tract = places.corticospinal_tract(random.uniform(1.6, 3.6), random.normal(0, 1.3), random.normal(0, 2))
    horn = places.collapsed_occipital_horn(
        random, random.uniform(0.5, 0.9), random.uniform(-92, -70), random.normal(7, 5)
    )
    brightness: Tensor = (
        random.uniform(0, 0.36) * tract * (1 + 0.25 * texture)
        + random.uniform(0, 0.17) * places.at(landmarks.TERMINAL_ZONE)
        + random.uniform(0, 0.24) * places.at(landmarks.CALLOSAL_RADIATION) * (1 + 0.5 * texture)
        + random.uniform(0, 0.42) * places.at(landmarks.MIDDLE_CEREBELLAR_PEDUNCLE) * (1 + 0.4 * texture)
        - random.uniform(0, 0.2) * places.at(landmarks.CINGULUM)
        + max(0, random.uniform(-0.1, 0.5)) * horn * (1 + 0.3 * texture)
        + random.uniform(-0.02, 0.1) * haze
    )
    return brightness


def of_occipital_tips(random: Generator, places: Landmarks, texture: Tensor) -> Tensor:
    """Towards the pole the horn ends in smudges. The cortex there is dark, so its contrast says nothing of theirs."""
    total = torch.zeros(())
    for height, behind in ((0, -85), (20, -83)):
        centre = random.normal(height, 3), random.normal(behind, 3), random.normal(16, 1.5)
        sigmas = random.uniform(2.5, 6), random.uniform(2.2, 7), random.uniform(1.4, 3)
        total = total + random.uniform(0.15, 0.6) * places.at([(centre, sigmas)])
    return total * (1 + 0.2 * texture)


def of_ependyma(random: Generator, places: Landmarks, to_wall: Tensor, angles: Tensor, texture: Tensor) -> Tensor:
    """The lining, which thickens into caps at the ventricles' angles; the septum, fornix and periaqueductal grey."""
    cap = angles * random.uniform(0, 1) * places.at(landmarks.FRONTAL_HORN)
    angles = angles * (1 - 0.7 * places.at(landmarks.OCCIPITAL_HORN))
    depth = random.uniform(0.5, 1.1) + random.uniform(0, 0.5) * angles + 2.8 * cap
    height = (
        random.uniform(0, 0.42) * (0.6 + 0.7 * angles) * (1 + 0.35 * texture) + random.uniform(0.3, 0.9) * cap.sqrt()
    )
    lining = height.clamp(0, 0.8) * ((to_wall - 0.4) / depth).square().clamp(max=15).neg().exp()
    septum = (1.3 * places.at(landmarks.SEPTUM_AND_FORNIX)).clamp(max=1) * (2 - to_wall / 2.5).clamp(0, 1)
    midbrain = random.uniform(0, 0.5) * places.at(landmarks.PERIAQUEDUCTAL_GREY)
    midbrain = midbrain + random.uniform(0, 1) * places.at(landmarks.TEGMENTUM)
    midbrain = midbrain + max(0, random.uniform(-0.15, 0.3)) * places.at(landmarks.FOURTH_VENTRICLE_WALL)
    return lining.maximum(random.uniform(0, 0.9) * septum) + midbrain


def full_plexus(random: Generator, glomus: Tensor, texture: Tensor) -> Tensor:
    """The share of a ventricle's voxel that is plexus, where it fills the atrium and so lies against white matter."""
    return ramp(glomus.clamp(max=1) * (1 + 0.25 * texture) - random.uniform(0.12, 0.45), 0.15)


def mottled(random: Generator, fine: Tensor, medium: Tensor) -> Tensor:
    """About 1: the plexus's fronds, with dark vessels and calcifications between them."""
    return 1 + random.uniform(0.03, 0.14) * fine - random.uniform(0, 0.6) * (medium - 1).clamp(0, 1)


def angles_of(ventricle_nearby: Tensor) -> Tensor:
    """1 where the wall bends sharply around little CSF, 0 along a flat wall; from the ventricles blurred by 2.5 mm."""
    return (1.25 - 3.6 * ventricle_nearby).clamp(0, 1)
