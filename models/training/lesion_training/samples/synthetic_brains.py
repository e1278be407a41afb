"""Patches made wholly from the atlas."""

import numpy as np
import torch
from numpy.random import Generator
from scipy import ndimage
from torch import Tensor

from ..cases import Case
from ..product import HOME
from ..regions import Region
from .painting import Outline, Paint, hard_lesions
from .patches import blur, pick, sample, sampling_points, smooth_noise
from .scanning import scanned, scanned_t2
from .style import Style
from .tissues import Tissues


def signed_distance(mask: Tensor) -> Tensor:
    inside = mask.numpy()
    distance = np.where(
        inside, 0.5 - ndimage.distance_transform_edt(inside), ndimage.distance_transform_edt(~inside) - 0.5
    )
    return torch.from_numpy(ndimage.gaussian_filter(distance, 0.7)).float()


class SyntheticBrain:
    def __init__(self, style: Style) -> None:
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
        self.style = style

    def place(self, random: Generator, size: int) -> tuple[Tensor, Outline | None]:
        """A patch's centre, and perhaps a real lesion that lay there."""
        draw, outlines = random.random(), self.style.shapes.outlines
        outline = outlines[int(random.integers(len(outlines)))] if draw < 0.3 and outlines else None
        if outline:
            centre = pick(random, outline.voxels_mm) - self.origin_mm
        else:
            centre = pick(random, self.ventricle_voxels if draw < 0.48 else self.brain_voxels)
        return centre + torch.from_numpy(random.uniform(-0.25, 0.25, 3) * size).float(), outline

    def tissues_at(self, random: Generator, points: Tensor) -> Tissues:
        # Beyond the atlas's grid, the distance to the surface must not read as zero.
        points = points.clamp(min=0).minimum(torch.tensor(self.maps.shape[1:]) - 1)
        return Tissues(random, sample(self.maps, points), points + self.origin_mm)

    def painted(self, random: Generator, tissues: Tissues, outline: Outline | None, cortex: float) -> Paint:
        """The brighter the FLAIR's cortex, the brighter its lesions."""
        sites = (tissues.white > 0.7) & ((tissues.to_wall < 3) if random.random() < 0.2 else True)
        lesions = self.style.shapes.scattered(random, sites, int(random.integers(0, 4)))
        lesions += [outline.at(tissues.points_mm)] if outline else []
        return Paint.of(random, lesions, tissues.open_to_lesions(), 0.25 + 0.55 * (cortex - 1))

    def patch(self, random: Generator, size: int, hard: bool = False) -> tuple[Tensor, Tensor]:
        centre, outline = self.place(random, size)
        tissues = self.tissues_at(random, sampling_points(random, centre, size, random.uniform(1, 1.25), 1.5))
        misfit = 1.8 * smooth_noise(random, size, 14, 3).movedim(0, -1) + torch.tensor(random.normal(0, 1.2, 3)).float()
        white, grey = sample(self.maps[:2], tissues.points_mm - self.origin_mm + misfit)

        cortex = random.uniform(1.05, 1.5)
        paint = self.painted(random, tissues, outline, cortex)
        flair = with_lesions(tissues.flair(random, cortex), paint, cortex)
        t1, t1_cortex = tissues.t1(random)
        t1 = t1 * paint.t1 / (0.35 + 0.65 * t1_cortex)
        if hard:
            allowed = tissues.open_to_lesions() * (1 - paint.label)
            more = hard_lesions(random, self.style.shapes, allowed, tissues.grey, 0.24 + 0.3 * (cortex - 1))
            flair, t1, paint = flair * more.flair, t1 * more.t1, paint.over(more)
        in_mask = tissues.to_surface < random.uniform(-1, 4)
        flair, t1 = blur(torch.stack([flair, t1]), random.uniform(0.4, 0.85)) * in_mask
        flair, t1, label = scanned(random, flair, t1, paint.label, 0.2 * self.style.thick_slices)
        named = {"flair": flair, "t1": t1, "white-prior": white, "grey-prior": grey}
        if "t2" in self.style.channels:
            t2 = blur(tissues.t2(random) * paint.t2, random.uniform(0.4, 0.85)) * in_mask
            named["t2"] = scanned_t2(random, t2, 0.4 * self.style.thick_slices)
        return torch.stack([named[channel] for channel in self.style.channels]), label[None]


def with_lesions(flair: Tensor, paint: Paint, cortex: float) -> Tensor:
    """A lesion replaces what is bright beneath it. The median becomes about 1."""
    return flair.maximum(flair.clamp(max=1.1) * paint.flair) / (0.5 + 0.47 * cortex)
