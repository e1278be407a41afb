"""Patches for the network of structures, rendered from an anatomy map."""

from collections.abc import Callable
from functools import partial

import torch
from numpy.random import Generator
from torch import Tensor

from ..anatomy.classes import BrainClass
from ..anatomy.maps import AnatomyMap
from ..anatomy.structures import Structure as S
from .painting import Paint
from .patches import blur, moved, pick, sampling_points, smooth_noise
from .priors import priors_at
from .protocols import Images, acquired
from .scene import Patch, Scene
from .shapes import Shape
from .structure_tissues import StructureTissues
from .style import Style
from .synthetic_brains import SyntheticBrain, ground_of
from .tissues import Tissues

HEALTHY_SHARE = 0.35
CENTRE_SHARES = 0.3, 0.2, 0.06, 0.44
"""At the ventricles, in the thalamus, in the brainstem, and anywhere."""
SPIN_ECHO_SHARE = 0.25


class StructureBrain(SyntheticBrain):
    def __init__(self, anatomy: AnatomyMap, style: Style, images: Images) -> None:
        super().__init__(anatomy, style)
        self.images, self.midline_mm = images, midline_of(anatomy)
        structures = anatomy.details[::3, ::3, ::3, 0]
        thalamus, brainstem = (3 * (structures == structure).nonzero() for structure in (S.THALAMUS, S.BRAINSTEM))
        # The atlas, which can stand in for the maps, has no brainstem.
        self.centres = self.centres[0], thalamus, brainstem if len(brainstem) else thalamus, self.brain_voxels

    def draw(self, random: Generator, size: int) -> Patch:
        return partial(acquired, scene=self.scene(random, size), style=self.style, images=self.images)

    def scene(self, random: Generator, size: int) -> Scene:
        centre = pick(random, self.centres[random.choice(len(self.centres), p=CENTRE_SHARES)])
        centre = centre + torch.from_numpy(random.uniform(-0.3, 0.3, 3) * size).float()
        points = sampling_points(random, centre, size, random.uniform(0.86, 1.1), 0, self.upright)
        return self.scene_at(random, points, self.lesions if random.random() >= HEALTHY_SHARE else None)

    def scene_at(
        self, random: Generator, points: Tensor, lesions: Callable[[Generator, Tissues], list[Shape]] | None
    ) -> Scene:
        # The anatomy is bent and the priors are not, since the product fits the atlas only affinely.
        warp = random.uniform(0, 2) * smooth_noise(random, len(points), 20, 3).movedim(0, -1)
        tissues = StructureTissues(random, self.anatomy, points + warp, self.midline_mm)
        scene = self.rendered(random, tissues, lesions(random, tissues) if lesions else [], thick=False)
        scene.priors = priors_at(random, moved(points, self.anatomy.to_template))
        return scene

    def rendered(self, random: Generator, tissues: Tissues, lesions: list[Shape], thick: bool) -> Scene:
        cortex, (t1_csf, t1_cortex) = random.uniform(1.04, 1.5), t1_levels(random)
        plexus = random.uniform(1, 1.6) if random.random() < 0.12 else random.uniform(t1_csf, 1.1 * t1_cortex)
        flair = blur(tissues.flair(random, cortex), random.uniform(0.4, 0.8))
        t1 = blur(tissues.t1(random, t1_cortex, t1_csf, plexus), random.uniform(0.4, 0.9))
        zero = torch.zeros_like(flair)
        scene = Scene(flair, t1, zero, zero, zero, zero + 1, tissues.classes, zero, tissues.cortex, tissues.white)
        if lesions:
            level = random.uniform(0.8, 2.4)
            Paint.of(random, lesions, ground_of(tissues).allowed, level).onto(scene, 1, flair - 1)
            # However dark a lesion is, it is no darker than CSF.
            scene.t1 = scene.t1.maximum(t1.clamp(max=1.1 * t1_csf))
        kept = tissues.outside_mm <= max(0, random.uniform(-2, 4)) * (1 + 0.5 * tissues.broad[0]).clamp(min=0)
        if random.random() < 0.15:
            # Some brain masks follow the cortex, and leave no CSF around it.
            kept = kept & (blur(tissues.inner, 1.5) > random.uniform(0.15, 0.4))
        scene.flair = (scene.flair / (0.58 + 0.41 * cortex)).clamp(min=0.02) * kept
        scene.t1 = (scene.t1 / (random.uniform(0.1, 0.4) * (1 - t1_cortex) + t1_cortex)).clamp(min=0.02) * kept
        scene.tissue = torch.where(kept, scene.tissue, BrainClass.OTHER)
        return scene


def midline_of(anatomy: AnatomyMap) -> float:
    """The template's x of the third ventricle, since an affine fit can leave the midline a few millimetres off."""
    voxels = (anatomy.details[..., 0] == S.MIDLINE_VENTRICLE).nonzero()
    z, _, x = moved(voxels.float(), anatomy.to_template).T
    return float(x[z > -10].median().nan_to_num())


def t1_levels(random: Generator) -> tuple[float, float]:
    """Of CSF and cortex, with white matter at 1. A spin echo has far less contrast than an MPRAGE."""
    spin_echo = random.random() < SPIN_ECHO_SHARE
    cortex = random.uniform(0.76, 0.95) if spin_echo else random.uniform(0.45, 0.8)
    return cortex * (random.uniform(0.35, 0.7) if spin_echo else random.uniform(0.1, 0.55)), cortex
