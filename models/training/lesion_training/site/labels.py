"""Finds a visit's lesion mask, as NIfTI or as a corrected DICOM SEG, and puts it on the FLAIR's voxels."""

import re
from collections.abc import Iterator
from pathlib import Path

import nibabel
import numpy as np
import pydicom
from numpy.typing import NDArray
from pydicom.errors import InvalidDicomError

MASK_NAME = re.compile(r"(?<![a-z])(lesions?(mask)?|labels?|d?seg|segmentation|gt|consensus|mask)(?![a-z])")
OTHER_MASK_NAME = re.compile(r"brain|ventricle|prob")
FARTHEST_FROM_A_VOXEL = 0.2
LPS_TO_RAS = np.diag([-1.0, -1, 1, 1])


class UnusableLabelError(Exception):
    """Its text names no patient."""


def nifti_label(folder: Path, pattern: str | None, flair: nibabel.Nifti1Image) -> NDArray[np.bool_]:
    files = [file for file in sorted(folder.glob(pattern or "*")) if re.fullmatch(r"(?i)[^.].*\.nii(\.gz)?", file.name)]
    if not pattern:
        files = [f for f in files if MASK_NAME.search(f.name.lower()) and not OTHER_MASK_NAME.search(f.name.lower())]
    if len(files) != 1:
        raise UnusableLabelError(f"{len(files) or 'no'} files beside the FLAIR may be its lesion mask; use --label")
    try:
        mask = nibabel.squeeze_image(nibabel.load(files[0]))
        marked = mask.get_fdata(dtype=np.float32) > 0.5
    except (OSError, EOFError, nibabel.filebasedimages.ImageFileError) as failure:
        raise UnusableLabelError("the lesion mask is no readable NIfTI file") from failure
    if sorted(marked.shape) != sorted(flair.shape):
        raise UnusableLabelError("the lesion mask does not have the FLAIR's voxels")
    return on_flair(nibabel.affines.apply_affine(mask.affine, np.argwhere(marked)), flair)


def headers(folder: Path) -> Iterator[pydicom.FileDataset]:
    for file in sorted(folder.rglob("*")):
        try:
            if file.is_file():
                yield pydicom.dcmread(file, stop_before_pixels=True)
        except InvalidDicomError:
            continue


def seg_label(folder: Path, flair: nibabel.Nifti1Image) -> NDArray[np.bool_]:
    """From the latest SEG that the product did not write. Every segment counts as lesion."""
    segs = [header for header in headers(folder) if header.get("Modality") == "SEG"]
    corrected = [seg for seg in segs if seg.get("Manufacturer") != "lesion-node" or was_edited(seg)]
    if not corrected:
        raise UnusableLabelError(
            "its only SEG is lesion-node's own, which nobody corrected" if segs else "it has no SEG"
        )
    latest = max(corrected, key=lambda seg: (str(seg.get("ContentDate", "")), str(seg.get("ContentTime", ""))))
    try:
        return on_flair(marked_points(pydicom.dcmread(str(latest.filename))), flair)
    except (AttributeError, IndexError, KeyError, ValueError, RuntimeError) as failure:
        raise UnusableLabelError(f"its SEG cannot be read ({type(failure).__name__})") from failure


def was_edited(seg: pydicom.Dataset) -> bool:
    return any(segment.get("SegmentAlgorithmType") != "AUTOMATIC" for segment in seg.SegmentSequence)


def marked_points(seg: pydicom.Dataset) -> NDArray[np.float64]:
    """The RAS coordinates of the marked pixels."""
    least = seg.MaximumFractionalValue / 2 if seg.SegmentationType == "FRACTIONAL" else 0
    points = []
    frames = seg.pixel_array.reshape(-1, seg.Rows, seg.Columns)
    for pixels, own in zip(frames, seg.PerFrameFunctionalGroupsSequence, strict=True):
        groups = {element.keyword: element.value for element in (*seg.SharedFunctionalGroupsSequence[0], *own)}
        along_row, along_column = np.reshape(groups["PlaneOrientationSequence"][0].ImageOrientationPatient, (2, 3))
        row_mm, column_mm = groups["PixelMeasuresSequence"][0].PixelSpacing
        steps = np.array([along_column * row_mm, along_row * column_mm], dtype=float)
        points.append(np.argwhere(pixels > least) @ steps + groups["PlanePositionSequence"][0].ImagePositionPatient)
    return np.asarray(nibabel.affines.apply_affine(LPS_TO_RAS, np.concatenate(points)))


def on_flair(points_mm: NDArray[np.float64], flair: nibabel.Nifti1Image) -> NDArray[np.bool_]:
    places = nibabel.affines.apply_affine(np.linalg.inv(flair.header.get_best_affine()), points_mm)
    voxels = places.round().astype(int)
    if (abs(places - voxels) > FARTHEST_FROM_A_VOXEL).any() or (voxels < 0).any() or (voxels >= flair.shape).any():
        raise UnusableLabelError("its lesions are not marked on the voxels of the FLAIR that the node chooses")
    mask = np.zeros(flair.shape, bool)
    mask[tuple(voxels.T)] = True
    return mask
