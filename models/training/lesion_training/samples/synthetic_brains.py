"""Patches rendered from an anatomy map."""

from functools import partial

import numpy as np
import torch
from numpy.random import Generator
from scipy import linalg, ndimage
from torch import Tensor

from ..anatomy.maps import AnatomyMap
from ..anatomy.structures import Structure as S
from .landmarks import MIDDLE_CEREBELLAR_PEDUNCLE, OCCIPITAL_TIP, TEGMENTUM, Landmarks
from .normal_brightness import PLEXUS_WEIGHT
from .painting import FAINT_LEVEL, FAINT_SHARE, Ground, Paint
from .patches import blur, moved, pick, sampling_points
from .priors import priors_at
from .scanning import scanned
from .scene import Patch, Scene
from .shapes import Shape
from .style import Style
from .tissues import Tissues

HEALTHY_SHARE = 0.2
BRIGHT_PLACES = OCCIPITAL_TIP, TEGMENTUM, MIDDLE_CEREBELLAR_PEDUNCLE
CENTRE_SHARES = 0.3, 0.11, 0.09, 0.08, 0.42
"""At the ventricles, at each of the other places that are bright in health, and anywhere."""
DEEP = (S.THALAMUS, S.DIENCEPHALON, S.PUTAMEN, S.PALLIDUM, S.BRAINSTEM, S.CEREBELLAR_WHITE)


class SyntheticBrain:
    def __init__(self, anatomy: AnatomyMap, style: Style) -> None:
        self.anatomy, self.style = anatomy, style
        structures = anatomy.details[::3, ::3, ::3, 0]
        self.brain_voxels = brain = 3 * (structures >= S.WHITE).nonzero()
        ventricles = 3 * ((structures >= S.LATERAL_VENTRICLE) & (structures <= S.PLEXUS)).nonzero()
        places = Landmarks(moved(brain.float(), anatomy.to_template)[None, None])
        self.centres = ventricles, *(brain[places.at(blobs).flatten() > 0.3] for blobs in BRIGHT_PLACES), brain
        # The product moves a head by the rigid part of the template's fit.
        self.upright = np.asarray(linalg.polar(np.linalg.inv(anatomy.to_template[:3, :3]))[0])

    def draw(self, random: Generator, size: int) -> Patch:
        return partial(scanned, scene=self.scene(random, size), style=self.style)

    def scene(self, random: Generator, size: int) -> Scene:
        centre = pick(random, self.centres[random.choice(len(self.centres), p=CENTRE_SHARES)])
        centre = centre + torch.from_numpy(random.uniform(-0.3, 0.3, 3) * size).float()
        points = sampling_points(random, centre, size, random.uniform(0.88, 1.08), 0, self.upright)
        tissues = Tissues(random, self.anatomy, points)
        lesions = [] if random.random() < HEALTHY_SHARE else self.lesions(random, tissues)
        return self.rendered(
            random, tissues, lesions, self.style.thick_slices and random.random() < self.style.thick_share
        )

    def lesions(self, random: Generator, tissues: Tissues) -> list[Shape]:
        ground, outlines = ground_of(tissues), self.style.shapes.outlines
        count = 1 + random.integers(max(2, round(10 * (len(ground.white) / 48) ** 3)))
        lesions = ground.scattered(random, self.style.shapes, int(count))
        lesions += ground.along_occipital_horn(random)
        draw = random.random()
        if draw < 0.22:
            lesions.append(ground.confluent(random))
        elif draw < 0.34:
            lesions += components(tissues.own_lesions * tissues.white, smallest=150)
        elif draw < 0.55 and outlines:
            # Real lesions, where they lay.
            middle, reach = tissues.template_mm.mean((0, 1, 2)), len(ground.white) * 0.4
            near = (outlines[at] for at in random.integers(len(outlines), size=40))
            for outline in [outline for outline in near if (outline.voxels_mm[0] - middle).abs().max() < reach][:1]:
                lesions += components(outline.at(tissues.template_mm) * ground.allowed, smallest=20)
        return lesions

    def rendered(self, random: Generator, tissues: Tissues, lesions: list[Shape], thick: bool) -> Scene:
        cortex, t1_cortex = random.uniform(1.1, 1.48), random.uniform(0.5, 0.88)
        plexus = random.uniform(1, 1.6) if random.random() < 0.15 else t1_cortex * random.uniform(0.6, 1.1)
        flair = blur(tissues.flair(random, cortex), random.uniform(0.4, 0.8))
        t1_csf, t1_median = t1_cortex * random.uniform(0.15, 0.6), 0.3 + 0.7 * t1_cortex
        t1 = blur(tissues.t1(random, t1_cortex, t1_csf, plexus), random.uniform(0.4, 0.9)) / t1_median
        t2 = torch.zeros_like(flair)
        if "t2" in self.style.channels:
            t2_cortex = random.uniform(1.15, 1.55)
            t2 = blur(tissues.t2(random, t2_cortex), random.uniform(0.4, 0.9)) / (0.3 + 0.7 * t2_cortex)
        scene = Scene(
            flair,
            t1,
            t2,
            priors_at(random, tissues.template_mm),
            label=torch.zeros_like(flair),
            weight=1 + (PLEXUS_WEIGHT - 1) * tissues.plexus,
            tissue=tissues.classes,
            contrast=torch.zeros_like(flair),
            cortex=tissues.cortex * tissues.parenchyma,
            white=tissues.white * tissues.parenchyma,
            thick=thick,
            t1_levels=(t1_csf / t1_median, t1_cortex / t1_median, 1 / t1_median),
        )
        faint = not thick and random.random() < FAINT_SHARE
        scene.noise *= 0.55 if faint else 1
        if lesions:
            # The brighter a FLAIR's cortex, the brighter its lesions; and 2D FLAIRs have more contrast.
            level = random.uniform(0.85, 1.2) * (0.88 + 1.1 * (cortex - 1.1)) * (1.45 if thick else 1)
            level *= FAINT_LEVEL if faint else random.uniform(1, 2.2) if random.random() < 0.25 else 1
            allowed = ground_of(tissues).allowed
            allowed = allowed.maximum(0.9 * scene.cortex) if random.random() < 0.15 else allowed
            Paint.of(random, lesions, allowed, level).onto(scene, 1, flair - 1)
        kept = tissues.outside_mm <= max(0, random.uniform(-2, 4)) * (1 + 0.5 * tissues.broad[0]).clamp(min=0)
        kept = kept | (self.style.whole_head and random.random() < 0.5)
        scene.flair = (scene.flair / (0.58 + 0.41 * cortex)).clamp(min=0.02) * kept
        scene.t1, scene.t2 = scene.t1.clamp(min=0.02) * kept, scene.t2 * kept
        return scene


def ground_of(tissues: Tissues) -> Ground:
    deep = tissues.share_of(*DEEP) + 0.75 * tissues.cerebellum
    return Ground(
        (tissues.white + deep) * tissues.parenchyma, tissues.white, tissues.to_wall, tissues.to_cortex, tissues.places
    )


def components(share: Tensor, smallest: int) -> list[Shape]:
    parts, _ = ndimage.label(share.numpy() > 0.3)
    shapes = []
    for number, box in enumerate(ndimage.find_objects(parts), 1):
        box = tuple(slice(max(0, side.start - 4), side.stop + 4) for side in box)
        own = torch.from_numpy(parts[box] == number)
        if own.sum() >= smallest:
            shapes.append(Shape(box, own.float()))
    return shapes
