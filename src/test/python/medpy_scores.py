"""Prints the scores that medpy and SciPy give to pairs of masks: truth, prediction, truth, prediction ..."""

import json
import sys

import nibabel as nib
import numpy as np
from medpy.metric import binary
from numpy.typing import NDArray
from scipy import ndimage

Mask = NDArray[np.bool_]


def lesions(mask: Mask) -> list[Mask]:
    labels, count = ndimage.label(mask, np.ones((3, 3, 3)))
    return [labels == label for label in range(1, count + 1)]


def share_found(mask: Mask, other: Mask, voxel_mm3: float) -> float:
    def counted(marked: Mask) -> list[Mask]:
        return [lesion for lesion in lesions(marked) if lesion.sum() * voxel_mm3 >= 3]

    cover = np.any(counted(other), axis=0)
    return float(np.mean([cover[lesion].mean() >= 0.1 for lesion in counted(mask)]))


def scores(truth_file: str, prediction_file: str) -> dict[str, float]:
    image = nib.Nifti1Image.from_filename(truth_file)
    spacing = np.linalg.norm(image.affine[:3, :3], axis=0)
    truth = image.get_fdata() > 0
    prediction = nib.Nifti1Image.from_filename(prediction_file).get_fdata() > 0
    sensitivity = share_found(truth, prediction, spacing.prod())
    ppv = share_found(prediction, truth, spacing.prod())
    return {
        "dice": binary.dc(prediction, truth),
        "ppv": binary.precision(prediction, truth),
        "sensitivity": binary.recall(prediction, truth),
        "averageSurfaceDistanceMm": binary.assd(prediction, truth, spacing),
        "hausdorffMm": binary.hd(prediction, truth, spacing),
        "hausdorff95Mm": binary.hd95(prediction, truth, spacing),
        "volumeDifference": abs(binary.ravd(prediction, truth)),
        # medpy pairs lesions one to one, which neither paper does.
        "lesionSensitivity": sensitivity,
        "lesionPpv": ppv,
        "lesionF1": 2 * sensitivity * ppv / (sensitivity + ppv),
        "ltpr": float(np.mean([prediction[lesion].any() for lesion in lesions(truth)])),
        "lfpr": float(np.mean([not truth[lesion].any() for lesion in lesions(prediction)])),
        "truthMm3": truth.sum() * spacing.prod(),
        "predictedMm3": prediction.sum() * spacing.prod(),
    }


if __name__ == "__main__":
    cases = [scores(*pair) for pair in zip(sys.argv[1::2], sys.argv[2::2], strict=True)]
    correlation = np.corrcoef([case["truthMm3"] for case in cases], [case["predictedMm3"] for case in cases])[0, 1]
    parts = [(case["dice"] + case["ppv"]) / 8 + (1 - case["lfpr"] + case["ltpr"] + correlation) / 4 for case in cases]
    print(json.dumps({"cases": cases, "isbiScore": np.mean(parts)}))
