"""One person's anatomy, with the distances and shares that a patch is rendered from."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from scipy import ndimage
from torch import Tensor

from ..arrays import Affine, Image, Labels, Mask
from .structures import Structure

VENTRICLES = (Structure.LATERAL_VENTRICLE, Structure.MIDLINE_VENTRICLE, Structure.PLEXUS)
GREY_MANTLE = (Structure.CORTEX, Structure.HIPPOCAMPUS)
BYTE_PER_MM = 8


@dataclass(frozen=True)
class AnatomyMap:
    """Arrays are (z, y, x) at 1 mm."""

    surfaces: Tensor
    """Read between voxels: the signed distance to the ventricles' wall, and the shares of parenchyma and of cortex."""
    details: Tensor
    """Bytes on a last axis, read at the nearest voxel. `Tissues` names them."""
    to_template: Affine

    @staticmethod
    def of(structures: Labels, to_template: Affine) -> "AnatomyMap":
        parenchyma, ventricles = structures >= Structure.WHITE, np.isin(structures, VENTRICLES)
        to_parenchyma, nearest = ndimage.distance_transform_edt(~parenchyma, return_indices=True)
        extended = structures[tuple(nearest)]
        cortex = extended == Structure.CORTEX
        to_white = distance_to(parenchyma & ~cortex)
        # Where two banks of a sulcus touch, the labels have no CSF, but the distance to the white matter has a ridge.
        sulci = np.clip(-1.6 * ndimage.laplace(smooth(to_white, 0.6)) - 0.5, 0, 1) * cortex * (to_white > 1.5)
        to_wall = np.where(ventricles, 0.5 - to_parenchyma, distance_to(ventricles) - 0.5)
        outside = distance_to(ndimage.binary_fill_holes(smooth(parenchyma | ventricles, 2.5) > 0.35) | parenchyma)
        shares = (
            sulci,
            smooth(structures == Structure.PLEXUS, 1.3),
            smooth(structures == Structure.WHITE_LESION, 0.7),
            smooth(ventricles, 2.5),
        )
        distances = outside, distance_to(np.isin(structures, GREY_MANTLE))
        details = [structures, extended, *(255 * s for s in shares), *(BYTE_PER_MM * d for d in distances)]
        surfaces = smooth(to_wall, 0.5), smooth(parenchyma | ventricles, 0.7), smooth(cortex, 0.6)
        return AnatomyMap(
            torch.from_numpy(np.stack(surfaces).astype(np.float16)),
            torch.from_numpy(np.stack([np.minimum(d, 255).astype(np.uint8) for d in details], -1)),
            to_template,
        )

    def save(self, file: Path) -> None:
        unfinished = file.with_suffix(".part")
        torch.save(vars(self) | {"to_template": torch.from_numpy(self.to_template)}, unfinished)
        unfinished.replace(file)

    @staticmethod
    def load(file: Path) -> "AnatomyMap":
        """Mapped, so that runs side by side share the memory."""
        stored = torch.load(file, mmap=True)
        return AnatomyMap(stored["surfaces"], stored["details"], stored["to_template"].numpy())


def smooth(volume: Image | Mask, sigma: float) -> Image:
    return np.asarray(ndimage.gaussian_filter(volume.astype(np.float32), sigma, truncate=3))


def distance_to(mask: Mask) -> Image:
    return np.asarray(ndimage.distance_transform_edt(~mask), np.float32)
