"""How exactly each tool recovers known motions of a real head."""

from pathlib import Path

import nibabel as nib
import numpy as np
from nibabel.affines import apply_affine, from_matvec, voxel_sizes
from nibabel.processing import resample_from_to
from numpy.typing import NDArray
from processes import Jobs
from scipy.spatial.transform import Rotation

Array = NDArray[np.float64]
DEGREES_AND_MM = [(5, 10), (15, 25), (25, 40)]
FIXED = "real_t1.nii"


def load(file: Path) -> nib.Nifti1Image:
    image = nib.Nifti1Image.from_filename(file)
    return nib.Nifti1Image(image.get_fdata(dtype=np.float32), image.affine)


def head_points(image: nib.Nifti1Image) -> Array:
    voxels = image.get_fdata()
    return np.asarray(apply_affine(image.affine, np.argwhere(voxels > voxels.mean())[::101]))


def motions(centre: Array) -> list[Array]:
    random = np.random.default_rng(0)
    result = []
    for degrees, millimetres in DEGREES_AND_MM:
        axis, direction = (vector / np.linalg.norm(vector) for vector in random.normal(size=(2, 3)))
        turn = Rotation.from_rotvec(degrees * axis, degrees=True).as_matrix()
        result.append(from_matvec(turn, centre - turn @ centre + millimetres * direction))
    return result


def rescan(image: nib.Nifti1Image, motion: Array, points: Array) -> nib.Nifti1Image:
    """The moved head on new voxels of the old size and direction, so that the header says nothing of the turn."""
    indices = apply_affine(np.linalg.inv(image.affine) @ motion, points)
    margin = 5 / voxel_sizes(image.affine)
    low, high = indices.min(axis=0) - margin, indices.max(axis=0) + margin
    grid = (tuple(np.ceil(high - low).astype(int)), image.affine @ from_matvec(np.eye(3), low))
    moved = resample_from_to(nib.Nifti1Image(image.dataobj, motion @ image.affine), grid, order=1)
    return nib.Nifti1Image(moved.dataobj, moved.affine)


def compare(jobs: Jobs, flair_file: Path, t1_file: Path) -> list[list[str]]:
    """A table of the mean error over the head, in mm."""
    t1, flair = load(t1_file), load(flair_file)
    points = head_points(t1)
    known = motions(points.mean(axis=0))
    t1.to_filename(jobs.work / FIXED)
    images = {"unmoved.nii": flair}
    for sequence, image in (("T1", t1), ("FLAIR", flair)):
        images |= {f"{sequence}{at}.nii": rescan(image, motion, points) for at, motion in enumerate(known)}
    for name, image in images.items():
        image.to_filename(jobs.work / name)

    columns = jobs.product("align", FIXED, *images).figures
    matrices = [np.vstack([[[column[row] for column in each] for row in "xyz"], [0, 0, 0, 1]]) for each in columns]
    ours = dict(zip(images, matrices, strict=True))
    jobs.peer("align", FIXED, *images)
    theirs = {name: np.loadtxt(jobs.work / f"{name}.mat") for name in images}

    def apart(one: Array, other: Array) -> str:
        return f"{np.linalg.norm(apply_affine(one, points) - apply_affine(other, points), axis=1).mean():.2f}"

    rows = [["Mean error, mm", "lesion-node", "greedy"]]
    for sequence in ("T1", "FLAIR"):
        for at, (degrees, millimetres) in enumerate(DEGREES_AND_MM):
            rows.append([f"{sequence} to T1, {degrees} degrees and {millimetres} mm"])
            for found in (ours, theirs):
                # Where the FLAIR truly lies is unknown, so each tool is held to its own answer for the unmoved one.
                start = found["unmoved.nii"] if sequence == "FLAIR" else np.eye(4)
                rows[-1].append(apart(found[f"{sequence}{at}.nii"], known[at] @ start))
    return [*rows, ["The two tools apart, on the unmoved FLAIR", apart(ours["unmoved.nii"], theirs["unmoved.nii"]), ""]]
