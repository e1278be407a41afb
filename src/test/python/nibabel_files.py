"""Writes one image in many ways, or reads files, and prints what nibabel makes of each: geometry and voxels."""

import itertools
import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import nibabel as nib
import numpy as np
from scipy.spatial.transform import Rotation

TYPES = ["u1", "i1", "u2", "i2", "u4", "i4", "u8", "i8", "f4", "f8"]
VOXELS = np.arange(60.0).reshape(3, 4, 5)
TURN = Rotation.from_rotvec([0.3, -0.2, 0.5]).as_matrix()
OBLIQUE = nib.affines.from_matvec(TURN * [0.5, 0.9, 3], [-80, 12.5, 40])


def every_type() -> Iterator[tuple[str, Any]]:
    for kind, order, code in itertools.product([nib.Nifti1Image, nib.Nifti2Image], "<>", TYPES):
        dtype = np.dtype(code)
        limits = np.iinfo(dtype) if dtype.kind in "ui" else np.finfo(np.float32)
        voxels = VOXELS.astype(dtype)
        voxels[0, 0, 0], voxels[1, 0, 0] = limits.min, limits.max
        image = kind(voxels, OBLIQUE, kind.header_class(endianness=order), dtype=dtype)
        yield f"{kind.__name__}-{code}-{'big' if order == '>' else 'little'}.nii", image


def every_axis_order() -> Iterator[tuple[str, Any]]:
    orders = itertools.product(itertools.permutations(range(3)), itertools.product([1, -1], repeat=3))
    for number, (axes, signs) in enumerate(orders):
        for name, affine in (("oblique", OBLIQUE), ("upright", np.diag([0.5, 0.9, 3, 1]))):
            image = nib.Nifti1Image(VOXELS, affine).as_reoriented(np.column_stack([axes, signs]))
            image.set_qform(image.affine, code=1)
            image.set_sform(None, code=0)
            yield f"qform-{name}-{number}.nii.gz", image


def oddities() -> Iterator[tuple[str, Any]]:
    yield "scaled.nii.gz", nib.Nifti1Image(VOXELS * 1e4 - 0.5, OBLIQUE, dtype=np.int16)
    yield "scaled-2.nii.gz", nib.Nifti2Image(VOXELS / 7 + 1000, OBLIQUE, dtype=np.uint8)
    yield "not-finite.nii", nib.Nifti1Image(np.choose(VOXELS.astype(int) % 3, [VOXELS, np.nan, -np.inf]), OBLIQUE)
    yield "four-axes.nii", nib.Nifti1Image(VOXELS[..., None], OBLIQUE)
    yield "five-axes.nii", nib.Nifti2Image(VOXELS[..., None, None], OBLIQUE)
    yield "sheared.nii", nib.Nifti1Image(VOXELS, OBLIQUE + np.diag([0.2, 0, 0], 1))
    disagreeing = nib.Nifti1Image(VOXELS, OBLIQUE)
    disagreeing.set_qform(np.diag([-0.5, 0.9, 3, 1]), code=1)
    yield "qform-and-sform-disagree.nii", disagreeing
    extended = nib.Nifti1Image(VOXELS, OBLIQUE)
    extended.header.extensions.append(nib.nifti1.Nifti1Extension("comment", b"a comment " * 99))
    yield "extended.nii.gz", extended


def refusals() -> Iterator[tuple[str, Any]]:
    yield "series.nii", nib.Nifti1Image(np.stack([VOXELS] * 2, axis=-1), OBLIQUE)
    yield "complex.nii", nib.Nifti1Image(VOXELS.astype(np.complex64), OBLIQUE)
    yield "nowhere.nii", nib.Nifti1Image(VOXELS, None)
    yield "pair.hdr", nib.Nifti1Pair(VOXELS, OBLIQUE)
    yield "freesurfer.mgz", nib.MGHImage(VOXELS.astype(np.float32), OBLIQUE)


def describe(file: Path) -> dict[str, Any]:
    image: Any = nib.load(file)
    voxels = np.nan_to_num(image.get_fdata(), nan=0, posinf=0, neginf=0)
    return {
        "size": image.shape[:3],
        "columns": image.affine[:3].T.tolist(),
        "qformColumns": image.get_qform()[:3].T.tolist(),
        "voxels": voxels.ravel(order="F").tolist(),
    }


if __name__ == "__main__":
    folder = Path(sys.argv[2])
    if sys.argv[1] == "write":
        (folder / "refused").mkdir()
        for name, image in itertools.chain(every_type(), every_axis_order(), oddities()):
            image.to_filename(folder / name)
        for name, image in refusals():
            image.to_filename(folder / "refused" / name)
    print(json.dumps({file.name: describe(file) for file in folder.glob("*.nii*")}))
