"""Patches made wholly from the atlas, with all that is bright on a FLAIR and yet no lesion."""

import numpy as np
import torch
from numpy.random import Generator
from scipy import ndimage
from torch import Tensor

from .cases import HOME, Case
from .painting import Paint, Shapes
from .patches import blur, pick, sample, sampling_points, smooth_noise
from .regions import Region
from .scanning import scanned


def ramp(values: Tensor, width: float = 1) -> Tensor:
    """From 0 to 1 as the values pass zero."""
    return (values / width + 0.5).clamp(0, 1)


def bump(mirrored_mm: Tensor, centre: tuple[float, ...], radii: tuple[float, ...]) -> Tensor:
    """A Gaussian at (z, y, x) on each side of the brain."""
    z, y, x = (
        ((along - middle) / radius).square() for along, middle, radius in zip(mirrored_mm, centre, radii, strict=True)
    )
    height: Tensor = (z + y + x).clamp(max=30).mul(-0.5).exp()
    return height


def signed_distance(mask: Tensor) -> Tensor:
    inside = mask.numpy()
    distance = np.where(
        inside, 0.5 - ndimage.distance_transform_edt(inside), ndimage.distance_transform_edt(~inside) - 0.5
    )
    return torch.from_numpy(ndimage.gaussian_filter(distance, 0.7)).float()


class Tissues:
    """One patch of a made-up person: sharp tissue borders, and ventricles and sulci of any width."""

    def __init__(self, random: Generator, maps: Tensor, points_mm: Tensor) -> None:
        white, grey, self.deep, self.posterior, to_ventricle, self.to_surface = maps
        size = white.shape[-1]
        self.points_mm = points_mm
        self.mirrored_mm = torch.stack([points_mm[..., 0], points_mm[..., 1], points_mm[..., 2].abs()])
        self.fine, self.medium, self.broad = (smooth_noise(random, size, wavelength, 3) for wavelength in (3, 6, 18))
        fluid = (1 - white - grey).clamp(min=0) * random.uniform(1, 4)
        # The atlas takes the blurred wall of the ventricles for grey matter.
        wall = ramp(3 - to_ventricle) * (1 - self.deep)
        white, grey = white + wall * (grey + fluid), grey * (1 - wall)
        odds = torch.stack([white * random.uniform(0.8, 2.5), grey, fluid * (1 - wall)]).add(0.004).log()
        sharpness = random.uniform(1.5, 4) * (1 - 0.6 * self.deep.maximum(self.posterior))
        shares = torch.softmax((odds + random.uniform(0.1, 0.55) * self.medium) * sharpness, 0)
        self.to_wall = to_ventricle - (random.exponential(1.6) - 1.4) * (1 + 0.3 * self.broad[0]) * (
            1 - 0.6 * self.deep
        )
        self.ventricle = ramp(-self.to_wall)
        self.white, self.grey, _ = shares * (1 - self.ventricle) * ramp(-self.to_surface)
        self.fluid = 1 - self.white - self.grey

    def plexus(self) -> Tensor:
        where = bump(self.mirrored_mm, (12, -34, 22), (10, 14, 9)) + bump(self.mirrored_mm, (18, -12, 7), (5, 12, 5))
        where = where + bump(self.mirrored_mm, (-32, -48, 0), (6, 5, 12))
        plexus: Tensor = ramp(self.fine[0] + 3 * where - 2.2) * self.fluid
        return plexus

    def flair(self, random: Generator, cortex: float) -> Tensor:
        """White matter is 1."""
        limbic = bump(self.mirrored_mm, (-18, -12, 26), (10, 18, 9)) + bump(self.mirrored_mm, (-2, 6, 37), (12, 18, 5))
        limbic = limbic + bump(self.mirrored_mm, (6, 30, 0), (22, 16, 7))
        grey = 1 + (cortex - 1) * (1 + 0.25 * self.broad[1]) * (1 - random.uniform(0.1, 0.9) * self.deep)
        grey = grey + random.uniform(0, 0.25) * limbic + random.uniform(0, 0.05) * (self.fine[1] + 1.5 * self.medium[2])
        tracts = bump(self.mirrored_mm, (8, -20, 23), (16, 5, 4)) + bump(self.mirrored_mm, (20, -52, 28), (12, 12, 8))
        white = 1 + random.uniform(0, 0.05) * self.broad[2] + random.uniform(0, 0.03) * self.medium[0]
        white = white + random.uniform(0, 0.3) * tracts + random.uniform(0, 0.2) * self.posterior
        image = white * self.white + grey * self.grey + random.uniform(0.03, 0.35) * self.fluid

        caps = bump(self.mirrored_mm, (5, 29, 17), (7, 5, 6)) + 0.5 * bump(self.mirrored_mm, (4, -70, 26), (6, 12, 6))
        septum = bump(self.mirrored_mm, (13, 4, 0), (7, 16, 1.5))
        septum = septum + 2 * bump(self.mirrored_mm, (17, -16, 0), (4, 12, 3))
        depth = random.uniform(0.6, 1.3) + random.uniform(0, 2.5) * caps
        lining = torch.exp(-(((self.to_wall - 0.5) / depth) ** 2)) * (1 + 0.3 * self.medium[1] + caps + septum)
        image = image + random.uniform(0, 0.45) * lining * (1 - self.ventricle)
        flow = bump(self.mirrored_mm, (-14, -32, 0), (22, 12, 4)) + bump(self.mirrored_mm, (-30, -12, 0), (14, 6, 14))
        image = image + random.uniform(0.3, 1.5) * self.plexus()
        image = image + max(0, random.uniform(-1.5, 1.8)) * flow * self.fluid * ramp(self.medium[2])
        leftover_skull = ramp(self.to_surface - 1.5) * ramp(self.medium[2] - 0.5)
        with_leftovers: Tensor = image + max(0, random.uniform(-2, 2)) * leftover_skull
        return with_leftovers

    def t1(self, random: Generator) -> tuple[Tensor, float]:
        """White matter is 1. Also gives the level of the cortex."""
        cortex = random.uniform(0.52, 0.9)
        grey = cortex + (1 - cortex) * (0.4 * self.deep + 0.1 * self.broad[1])
        image = (1 + 0.02 * self.medium[0]) * self.white + grey * self.grey
        return image + cortex * (random.uniform(0.15, 0.6) * self.fluid + 0.4 * self.plexus()), cortex


class SyntheticBrain:
    """Channels: FLAIR, T1, and the white and grey priors."""

    def __init__(self, shapes: Shapes) -> None:
        atlas = Case.read(HOME / "atlas")
        regions = atlas.volumes["regions"]
        deep, posterior = (
            torch.from_numpy(ndimage.gaussian_filter((regions == region).float().numpy(), 1))
            for region in (Region.DEEP_GREY, Region.INFRATENTORIAL)
        )
        distances = signed_distance(regions == Region.LATERAL_VENTRICLE), signed_distance(regions > 0)
        self.maps = torch.stack([atlas.volumes["white"], atlas.volumes["grey"], deep, posterior, *distances])
        self.origin_mm = atlas.origin_mm
        self.brain_voxels = (regions > 0).nonzero()[::11]
        self.ventricle_voxels = torch.isin(
            regions, torch.tensor([Region.LATERAL_VENTRICLE, Region.FOURTH_VENTRICLE])
        ).nonzero()
        self.shapes = shapes

    def patch(self, random: Generator, size: int) -> tuple[Tensor, Tensor]:
        draw = random.random()
        outline = self.shapes.outlines[int(random.integers(len(self.shapes.outlines)))] if draw < 0.3 else None
        if outline:
            centre = pick(random, outline.voxels_mm) - self.origin_mm
        else:
            centre = pick(random, self.ventricle_voxels if draw < 0.48 else self.brain_voxels)
        centre = centre + torch.from_numpy(random.uniform(-0.25, 0.25, 3) * size).float()
        points = sampling_points(random, centre, size, random.uniform(1, 1.25), 1.5)
        # Beyond the atlas's grid, the distance to the surface must not read as zero.
        points = points.clamp(min=0).minimum(torch.tensor(self.maps.shape[1:]) - 1)
        tissues = Tissues(random, sample(self.maps, points), points + self.origin_mm)
        misfit = 1.8 * smooth_noise(random, size, 14, 3).movedim(0, -1) + torch.tensor(random.normal(0, 1.2, 3)).float()
        priors = sample(self.maps[:2], points + misfit)

        cortex = random.uniform(1.05, 1.5)
        allowed = (tissues.white + tissues.grey * tissues.deep.maximum(0.8 * tissues.posterior)).mul(1.3).clamp(max=1)
        sites = (tissues.white > 0.7) & ((tissues.to_wall < 3) if random.random() < 0.2 else True)
        lesions = self.shapes.scattered(random, sites, int(random.integers(0, 4)))
        lesions += [outline.at(tissues.points_mm)] if outline else []
        paint = Paint.of(random, lesions, allowed, 0.25 + 0.55 * (cortex - 1))
        flair = tissues.flair(random, cortex)
        flair = flair.maximum(flair.clamp(max=1.1) * paint.flair) / (0.5 + 0.47 * cortex)
        t1, t1_cortex = tissues.t1(random)
        t1 = t1 * paint.t1 / (0.35 + 0.65 * t1_cortex)
        in_mask = tissues.to_surface < random.uniform(-1, 4)
        flair, t1 = blur(torch.stack([flair, t1]), random.uniform(0.4, 0.85)) * in_mask
        flair, t1, label = scanned(random, flair, t1, paint.label, 0.2)
        return torch.stack([flair, t1, *priors]), label
