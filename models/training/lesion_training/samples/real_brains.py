"""Patches of a real scan, with lesions painted in. A patient's own are drawn by lesion rather than by voxel."""

from functools import partial

import numpy as np
import torch
from numpy.random import Generator
from scipy import ndimage
from torch import Tensor

from ..anatomy.maps import BYTE_PER_MM, distance_to, smooth
from ..arrays import NEIGHBOURS
from ..cases import Case
from ..interpolation import sample
from ..networks import Network
from ..regions import Region
from . import normal_brightness
from .acquisition import Slices
from .landmarks import GLOMUS, OCCIPITAL_TIP, Landmarks
from .painting import FAINT_LEVEL, FAINT_SHARE, Ground, Paint, extra_weight
from .patches import blur, lattice, moved, nearest_bytes, pick, ramp, sampling_points, smooth_noise
from .priors import PRIORS, priors_at
from .scanning import scanned
from .scene import Patch, Scene, Tissue
from .style import Style

REGION, TO_WALL, TO_CORTEX, WEIGHT, ALLOWED, VENTRICLE_NEARBY = range(6)
THICK_SHARE = 0.12
UNTURNED_SHARE = 0.3
"""These patches are not interpolated, and so keep the scan's own sharpness and noise."""


class Spots:
    """Draws from a mask's components `equally`, or else from large ones more often, but far from in proportion."""

    def __init__(self, mask: Tensor, equally: bool = False) -> None:
        components, _ = ndimage.label(mask.numpy(), NEIGHBOURS)
        self.voxels = mask.nonzero()
        self.weights = np.cumsum(
            np.bincount(components.ravel())[components[components > 0]] ** (-1.0 if equally else -0.65)
        )

    def pick(self, random: Generator) -> Tensor:
        return self.voxels[np.searchsorted(self.weights, random.uniform(0, self.weights[-1]))].float()


class RealBrain:
    def __init__(self, case: Case, style: Style, slice_mm: float, healthy: bool = False) -> None:
        """A healthy person has no rater's mask, so the bright specks in their white matter count neither way."""
        self.style, self.slice_mm, self.healthy, self.to_template = style, slice_mm, healthy, case.to_template
        flair, label, regions = case.volumes["flair"], case.volumes["label"], case.volumes["regions"]
        images = [flair, case.volumes.get("t1", torch.zeros_like(flair)), label]
        images += [case.volumes["t2"]] if "t2" in style.channels and "t2" in case.volumes else []
        self.images = torch.stack(images).half()
        self.priors = {name: case.volumes[name].half() for name in PRIORS if name in style.channels}
        self.white_level = float(flair[(regions == Region.WHITE_MATTER) & (label == 0) & (flair > 0)].median())
        self.cortex_contrast = float(flair[regions == Region.CORTEX].quantile(0.75)) / self.white_level - 1
        self.details = details_of(case, self.white_level, healthy)
        self.brain = case.brain
        self.lesions = Spots(label > 0.5)
        self.mistakes: Spots | None = None
        self.brain_voxels = self.brain.nonzero()[::7].clone()
        deep = self.details[..., TO_WALL] < 12 * BYTE_PER_MM
        self.bright_voxels = ((flair > 1.2) & (label == 0) & deep).nonzero()

    def whole(self) -> Tensor:
        """The networks' input, unvaried."""
        flair, t1, _, *t2 = self.images.float()
        named = {"flair": flair, "t1": t1, "t2": t2[0] if t2 else torch.zeros_like(flair)}
        named |= {name: prior.float() for name, prior in self.priors.items()}
        return torch.stack([named[channel] for channel in self.style.channels])

    def note_false_positives(self, network: Network | None) -> None:
        if network is None:
            self.mistakes = None
            return
        with torch.no_grad():
            marked = network.scan(self.whole()) > -1
        near_lesion = torch.from_numpy(ndimage.maximum_filter(self.images[2].numpy() > 0.1, 5))
        self.mistakes = Spots(marked & ~near_lesion & self.brain & (self.details[..., WEIGHT] > 0))

    def centre(self, random: Generator) -> Tensor:
        draw = random.random()
        if self.healthy and draw < 0.12:
            (z, y, x), _ = OCCIPITAL_TIP[0]
            return moved(
                torch.tensor([z, y, x * random.choice([-1.0, 1.0])]).float(),
                np.linalg.inv(self.to_template).astype(float),
            )
        if draw < 0.45 and len(self.lesions.voxels):
            return self.lesions.pick(random)
        if 0.45 <= draw < 0.68 and self.mistakes and len(self.mistakes.voxels):
            return self.mistakes.pick(random)
        bright = len(self.bright_voxels) and 0.25 < draw < 0.78
        return pick(random, self.bright_voxels if bright else self.brain_voxels)

    def draw(self, random: Generator, size: int) -> Patch:
        return partial(scanned, scene=self.scene(random, size), style=self.style)

    def scene(self, random: Generator, size: int) -> Scene:
        thin = self.slice_mm < 2
        centre = self.centre(random) + torch.from_numpy(random.uniform(-0.3, 0.3, 3) * size).float()
        if random.random() < UNTURNED_SHARE:
            points = centre.round() + lattice(size) * torch.tensor([1, 1, random.choice([-1, 1])])
        else:
            zoom = random.uniform(0.9, 1.3 if thin and not self.healthy else 1.12)
            points = sampling_points(random, centre, size, zoom, 1.0 if self.healthy else 0)
        scene, ground, angles = self.at(random, points)
        scene.thick = thin and self.style.thick_slices and random.random() < THICK_SHARE
        stretch = random.uniform(-0.3, 0.7) if self.healthy else 0
        if self.healthy:
            self.exaggerate(random, scene, ground, angles, stretch)
        elif random.random() < (0.6 if thin else 0.2):
            self.as_on_3d_flair(random, scene)
        if thin and random.random() < 0.35:
            self.fill_with_plexus(random, scene, ground)
        faint = thin and not scene.thick and random.random() < FAINT_SHARE
        scene.noise *= 0.3 if faint else 1
        if random.random() < (0.75 if self.healthy else 0.35 if thin else 0.15):
            level = random.uniform(0.95, 1.25) * (1 + 0.5 * stretch)
            self.paint(random, scene, ground, level * (FAINT_LEVEL if faint else 1))
        return scene

    def at(self, random: Generator, points: Tensor) -> tuple[Scene, Ground, Tensor]:
        """The scan as it is, where lesions can lie in it, and the angles of its ventricles."""
        flair, t1, label, *t2 = sample(self.images, points)
        details = nearest_bytes(self.details, points)
        regions, (to_wall, to_cortex, weight) = details[REGION], details[TO_WALL : WEIGHT + 1] / BYTE_PER_MM
        allowed, ventricle_nearby = details[ALLOWED : VENTRICLE_NEARBY + 1] / 255
        white, template_mm = (regions == Region.WHITE_MATTER) * allowed, moved(points, self.to_template)
        scene = Scene(
            flair,
            t1,
            t2[0] if t2 else torch.zeros_like(flair),
            priors_at(random, template_mm),
            label,
            weight,
            tissue=torch.full_like(flair, Tissue.UNKNOWN),
            contrast=label,
            cortex=(regions == Region.CORTEX) * (1 - label),
            white=white,
        )
        ground = Ground(allowed, white, to_wall - 0.5, to_cortex, Landmarks(template_mm))
        return scene, ground, normal_brightness.angles_of(ventricle_nearby)

    def exaggerate(self, random: Generator, scene: Scene, ground: Ground, angles: Tensor, stretch: float) -> None:
        """Two people cannot show how bright a healthy brain can be."""
        flair, (medium, broad) = scene.flair, (smooth_noise(random, len(angles), mm)[0] for mm in (5, 16))
        brighter = (blur(flair, 0.7) - self.white_level).clamp(0, 0.6) * (scene.weight > 0)
        flair = flair + brighter * (stretch + 0.15 * broad)
        inside = blur((ground.to_wall < 0).float(), 0.6) * ramp(flair - 0.6, 0.4)
        flair = flair * (1 + max(0, random.uniform(-0.3, 0.6)) * inside * ramp(1.2 - flair, 0.5))
        if random.random() < 0.6:
            places = ground.places
            added = normal_brightness.of_white_matter(random, places, ground.to_wall, broad) * ground.allowed
            added = added + 0.8 * normal_brightness.of_ependyma(random, places, ground.to_wall, angles, medium)
            weighting = 0.8 * normal_brightness.weighting_of(1 + self.cortex_contrast * (1 + stretch))
            flair = flair * (1 + weighting * blur(added, 0.6) * ramp(1.5 - flair, 0.6))
        scene.flair = flair + ground.allowed * normal_brightness.of_occipital_tips(random, ground.places, medium)

    def fill_with_plexus(self, random: Generator, scene: Scene, ground: Ground) -> None:
        glomus = ground.places.at(GLOMUS)
        if not glomus.any():
            return
        fine, medium = (smooth_noise(random, len(scene.flair), mm)[0] for mm in (2, 5))
        share = (ground.to_wall < 0) * (1 - scene.label) * normal_brightness.full_plexus(random, glomus, medium)
        share, fronds = blur(share, 0.6), blur(normal_brightness.mottled(random, fine, -medium), 0.5)
        scene.flair = scene.flair.lerp(random.uniform(1, 1.7) * fronds, share * (scene.flair > 0))
        scene.t1 = scene.t1.lerp(random.uniform(0.5, 0.9) * fronds, share * (scene.t1 > 0))
        scene.weight = scene.weight * (1 + (normal_brightness.PLEXUS_WEIGHT - 1) * share)

    def as_on_3d_flair(self, random: Generator, scene: Scene) -> None:
        """Brighter cortex and fainter lesions, as at 3 T, where there is no labelled scan to train on."""
        gain = random.uniform(0, 0.25) * (1 + 0.4 * smooth_noise(random, len(scene.flair), random.uniform(5, 16))[0])
        excess = (scene.flair - 1.15 * self.white_level).clamp(min=0) * (1 - scene.cortex)
        flair = scene.flair - random.uniform(0, 0.6) * excess
        scene.flair = flair * (1 + gain * blur(scene.cortex, 0.8)) / (1 + 0.4 * gain.mean())

    def paint(self, random: Generator, scene: Scene, ground: Ground, level: float) -> None:
        most = max(2, round(10 * (len(scene.flair) / 48) ** 3)) if self.healthy else 3
        lesions = ground.scattered(random, self.style.shapes, 1 + int(random.integers(most)))
        if self.healthy:
            lesions += ground.along_occipital_horn(random) + [ground.confluent(random)] * (random.random() < 0.25)
        level *= 1.45 if scene.thick else 1.8 if self.slice_mm >= 2 else 1
        paint = Paint.of(random, lesions, ground.allowed, level)
        if self.slice_mm >= 2:
            slices = Slices.draw(random, len(scene.flair), self.slice_mm, axis=0)
            label = slices.label(paint.label, paint.contrast)
            contrast, t1 = slices.image(torch.stack([paint.contrast, paint.t1]))
            paint = Paint(contrast, t1, label, label * 2)
        paint.onto(scene, self.white_level, blur(scene.flair, 0.8) / self.white_level - 1)


def details_of(case: Case, white_level: float, healthy: bool) -> Tensor:
    """Bytes on a last axis, from REGION to VENTRICLE_NEARBY, padded to the eight that `nearest_bytes` reads."""
    flair, label, regions = (case.volumes[name].numpy() for name in ("flair", "label", "regions"))
    level = smooth(flair, 0.8) / white_level
    ventricles = regions == Region.LATERAL_VENTRICLE
    to_wall, to_cortex = distance_to(ventricles), distance_to(regions == Region.CORTEX)
    deep = np.isin(regions, (Region.WHITE_MATTER, Region.INFRATENTORIAL, Region.DEEP_GREY)) & (label == 0)
    # Near the cortex the regions are rough, and there what is bright is cortex.
    brightest = np.where((to_cortex < 4) | (regions == Region.INFRATENTORIAL), 1.15, 1.45)
    allowed = deep * np.clip((level - 0.65) * 6, 0, 1) * np.clip((brightest - level) * 10, 0, 1)
    lesions, _ = ndimage.label(label > 0.3, NEIGHBOURS)
    weight = 1 + extra_weight(torch.from_numpy(np.bincount(lesions.ravel()))).numpy()[lesions] * (lesions > 0)
    weight = ndimage.maximum_filter(weight, 3)
    if healthy:
        specks = (regions == Region.WHITE_MATTER) & (to_wall > 4) & (to_cortex > 3) & (level - smooth(level, 3) > 0.09)
        weight[ndimage.maximum_filter(specks, 3)] = 0
    scaled = (BYTE_PER_MM * volume for volume in (to_wall, to_cortex, weight))
    details = regions, *scaled, 255 * allowed, 255 * smooth(ventricles, 2.5), *[np.zeros_like(level)] * 2
    return torch.from_numpy(np.stack([np.clip(volume, 0, 255).astype(np.uint8) for volume in details], -1))
