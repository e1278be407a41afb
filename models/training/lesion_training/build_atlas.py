"""Builds atlas/ from the ICBM152 2009a files that nilearn carries.

The regions are grown from landmarks by watershed. All coordinates are MNI millimetres on the right side; the template
is symmetric, so they hold for the left too.
"""

import argparse
from collections.abc import Sequence
from importlib import resources
from pathlib import Path

import nibabel
import numpy as np
import torch
from scipy import ndimage
from skimage.segmentation import watershed

from .arrays import Image, Labels, Mask
from .regions import Region
from .samples.landmarks import Landmarks

Point = tuple[int, int, int]
ORIGIN = (-96, -132, -78)
SHAPE = (193, 229, 193)
X, Y, Z = np.meshgrid(*(np.arange(n) + o for n, o in zip(SHAPE, ORIGIN, strict=True)), indexing="ij", sparse=True)


FLUID_LANDMARKS: dict[Region, list[Point]] = {
    Region.LATERAL_VENTRICLE: [(10, 18, 6), (5, 4, 14), (12, -14, 24), (20, -34, 20), (26, -44, 10), (29, -54, 4)],
    Region.THIRD_VENTRICLE: [(0, -10, -2), (0, -18, 2), (0, -4, -8), (0, -8, 5), (0, -20, 6), (0, -2, -13)],
    Region.FOURTH_VENTRICLE: [(0, -44, -32), (0, -42, -26), (0, -46, -38)],
    Region.OUTER_FLUID: [
        *[(0, -38, 2), (0, -30, 8), (0, -26, 13), (12, -36, 2), (18, -34, -2), (22, -28, -8), (0, -38, -12)],
        *[(0, 2, -18), (0, -14, -20), (0, 12, -8), (0, -52, -56), (16, -38, -44), (0, 36, 8)],
    ],
}


def source_map(kind: str) -> Image:
    file = resources.files("nilearn.datasets.data") / f"mni_icbm152_{kind}_tal_nlin_sym_09a_converted.nii.gz"
    image = nibabel.Nifti1Image.from_filename(str(file))
    values = image.get_fdata(dtype=np.float32)
    shift = np.array(ORIGIN) - image.header.get_best_affine()[:3, 3]
    moved: Image = ndimage.affine_transform(values / values.max(), np.eye(3), shift, SHAPE, order=0)
    return moved


def ellipsoid(centre: Point, radii: Sequence[float]) -> Mask:
    inside: Mask = ((abs(X) - centre[0]) / radii[0]) ** 2 + ((Y - centre[1]) / radii[1]) ** 2 + (
        (Z - centre[2]) / radii[2]
    ) ** 2 <= 1
    return inside


def within(mask: Mask, distance_mm: float) -> Mask:
    near: Mask = ndimage.distance_transform_edt(~mask) <= distance_mm
    return near


def fluid_spaces(brain: Mask, fluid: Image) -> Labels:
    """Splits the fluid where it is narrowest."""
    seeds = np.zeros(SHAPE, np.uint8)
    seeds[within(~brain, 6)] = Region.OUTER_FLUID
    for region, points in FLUID_LANDMARKS.items():
        for point in points:
            seeds[ellipsoid(point, (1.5, 1.5, 1.5))] = region
    is_fluid = fluid > 0.4
    spaces: Labels = watershed(-ndimage.gaussian_filter(fluid, 0.7), seeds * is_fluid, mask=is_fluid).astype(np.uint8)
    spaces[is_fluid & (spaces == 0)] = Region.OUTER_FLUID
    temporal_horn = ellipsoid((31, -14, -17), (7, 12, 8)) | ellipsoid((34, -32, -5), (5, 14, 9))
    spaces[temporal_horn & (fluid > 0.25)] = Region.LATERAL_VENTRICLE
    return spaces


def infratentorial(brain: Mask, t1: Image) -> Mask:
    """The cerebellum and the brainstem up to the midbrain, parted from the cerebrum along the dark tentorium."""
    below = ellipsoid((0, -62, -38), (46, 22, 17)) | ellipsoid((0, -56, -20), (16, 12, 14))
    below |= ellipsoid((0, -28, -32), (11, 11, 27)) | ((Z < -36) & (Y < -40)) | (Z < -54)
    below |= ellipsoid((38, -60, -32), (10, 14, 7)) | ellipsoid((22, -78, -30), (14, 7, 7))
    below |= ellipsoid((24, -42, -30), (6, 8, 5)) | ellipsoid((22, -58, -22), (7, 10, 4))
    below |= ellipsoid((0, -26, -30), (17, 12, 12))
    above = (Z > 4) | (Y > -6) | ((abs(X) > 22) & (Z > -13)) | ((abs(X) > 18) & (Y > -24) & (Z > -50))
    above = above | ((Y < -72) & (Z > -10)) | ((Y > -40) & (Z > -3)) | ((abs(X) > 42) & (Z > -21))
    above = above | ellipsoid((16, -58, -6), (6, 14, 4)) | ellipsoid((34, -38, -20), (6, 10, 4))
    above = above | ellipsoid((50, -36, -25), (8, 10, 4)) | ellipsoid((22, -90, -14), (14, 6, 3))
    seeds = np.where(above, 2, below.astype(int))
    grown = watershed(-ndimage.gaussian_filter(t1, 0.8), seeds, mask=brain) == 1
    # The brainstem runs on into the cerebrum with no dark line between them.
    midbrain_cut = (abs(X) < 20) & (Y > -38) & (Y < -10) & (Z > -20)
    grown = np.where(midbrain_cut, ellipsoid((0, -25, -18), (18, 14, 30)) & (Z < -4), grown)
    smooth: Mask = brain & (ndimage.gaussian_filter(grown.astype(np.float32), 1.5) > 0.5)
    return smooth


def region_map(t1: Image, grey: Image, white: Image) -> Labels:
    brain = ndimage.binary_fill_holes(t1 > 0.1)
    spaces = fluid_spaces(brain, (1 - grey - white).clip(0, 1) * brain)
    thalamus_and_ganglia = ellipsoid((10, -18, 4), (16, 20, 16)) | ellipsoid((22, 0, 1), (12.5, 22, 14))
    thalamus_and_ganglia |= ellipsoid((12, 10, 6), (10, 16, 16)) | ellipsoid((15, -6, 20), (8, 22, 8))
    regions = np.where(brain, Region.WHITE_MATTER, Region.OUTSIDE).astype(np.uint8)
    # The grey map takes the blurred wall of the ventricles for grey matter.
    regions[brain & (grey > white) & ~within(spaces == Region.LATERAL_VENTRICLE, 3)] = Region.CORTEX
    regions[(grey > white) & thalamus_and_ganglia] = Region.DEEP_GREY
    regions[infratentorial(brain, t1)] = Region.INFRATENTORIAL
    return np.where(spaces > 0, spaces, regions)


def bright_prior() -> Labels:
    points = torch.from_numpy(np.stack(np.broadcast_arrays(Z, Y, X), -1).astype(np.float32))
    return np.asarray(np.rint(255 * Landmarks(points).bright_prior().numpy()), np.uint8)


def save(values: Labels, slope: float, file: Path) -> None:
    affine = np.eye(4)
    affine[:3, 3] = ORIGIN
    image = nibabel.Nifti1Image(values, affine)
    image.header.set_slope_inter(slope, 0)
    image.to_filename(file)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", type=Path)
    output = parser.parse_args().output
    t1, grey, white = (source_map(kind) for kind in ("t1", "gm", "wm"))
    regions = region_map(t1, grey, white)
    for name, values in (("t1", t1), ("grey", grey), ("white", white)):
        save(np.rint(values * 255 * (regions > 0)).astype(np.uint8), 1 / 255, output / f"{name}.nii.gz")
    save(regions, 1, output / "regions.nii.gz")
    save(bright_prior(), 1 / 255, output / "bright.nii.gz")


if __name__ == "__main__":
    main()
