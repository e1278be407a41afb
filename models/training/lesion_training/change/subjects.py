"""One person's FLAIR at two visits, before lesions are painted and before it is scanned. White matter is 1."""

from dataclasses import dataclass

import numpy as np
import torch
from numpy.random import Generator
from torch import Tensor

from ..anatomy.maps import AnatomyMap
from ..samples import normal_brightness
from ..samples.painting import Ground
from ..samples.patches import blur, ramp, smooth_noise
from ..samples.real_brains import RealBrain
from ..samples.synthetic_brains import ground_of
from ..samples.tissues import Tissues


@dataclass(frozen=True)
class Subject:
    flairs: tuple[Tensor, Tensor]
    grey_level: float
    ground: Ground
    lesions: Tensor
    """The share of lesion that the FLAIRs show already."""
    unpainted_lesions: Tensor
    """Where an anatomy map has lesions, which its FLAIRs do not show."""
    outside_mm: Tensor
    """The distance from the brain, and zero within it."""
    ventricles: Tensor
    """Their share of each voxel."""

    @staticmethod
    def of_map(random: Generator, anatomy: AnatomyMap, points: Tensor, changed_protocol: bool) -> "Subject":
        tissues = Tissues(random, anatomy, points)
        cortex = random.uniform(1.1, 1.45)
        first = tissues.flair(random, cortex)
        # A second draw differs in every tissue's level, and in the caps, lining, tracts, plexus and flow.
        other_cortex = random.uniform(1.1, 1.45) if changed_protocol else cortex
        share = random.uniform(0.1, 0.6) if changed_protocol else random.uniform(0, 0.2)
        second = first.lerp(tissues.flair(random, other_cortex), share)
        one, other = blur(torch.stack([first, second]), random.uniform(0.35, 0.6))
        return Subject(
            (one, other) if random.random() < 0.5 else (other, one),
            cortex + share / 2 * (other_cortex - cortex),
            ground_of(tissues),
            torch.zeros_like(first),
            tissues.own_lesions * tissues.white,
            tissues.outside_mm,
            tissues.ventricle,
        )

    @staticmethod
    def of_scan(random: Generator, brain: RealBrain, points: Tensor, changed_protocol: bool) -> "Subject":
        scene, ground, angles = brain.at(random, points)
        flair, size = scene.flair / brain.white_level, len(angles)
        strength = random.uniform(0.4, 1) if changed_protocol else 0.3
        medium, broad = (smooth_noise(random, size, mm)[0] for mm in (5, 16))
        ventricles = blur((ground.to_wall < 0).float(), 0.7)
        brighter = (blur(flair, 0.7) - 1).clamp(min=0)
        varied = flair + strength * brighter * (random.uniform(-0.35, 0.45) + 0.12 * broad)
        varied = varied * (1 + strength * random.uniform(-0.4, 0.6) * ventricles * ramp(1.2 - flair, 0.5))
        added = 0.6 * normal_brightness.of_ependyma(random, ground.places, ground.to_wall, angles, medium)
        added += 0.6 * normal_brightness.of_white_matter(random, ground.places, ground.to_wall, broad) * ground.allowed
        varied = varied * (1 + strength * random.uniform(0, 1) * blur(added, 0.6))
        return Subject(
            (flair, varied) if random.random() < 0.5 else (varied, flair),
            1 + float(np.clip(0.7 * brain.cortex_contrast, 0.05, 0.5)),
            ground,
            scene.label,
            torch.zeros_like(flair),
            # Nothing is known beyond a stripped scan's mask, so no mask may reach further.
            (0.9 - blur((flair > 0.02).float(), 2)).clamp(min=0) * 8,
            ventricles,
        )
