"""Compares the product's locations of a rater's lesions with those that SAMSEG's anatomy gives."""

import argparse
from collections import Counter
from pathlib import Path

import nibabel
import numpy as np

from ..anatomy.structures import Structure, of_freesurfer
from ..samples.scene import Tissue
from ..scoring import Scan
from .heads import location_of
from .locations import summary, tally

TISSUES = {
    Tissue.LATERAL_VENTRICLE: (Structure.LATERAL_VENTRICLE, Structure.PLEXUS),
    Tissue.CORTEX: (Structure.CORTEX, Structure.HIPPOCAMPUS),
    Tissue.INFRATENTORIAL: (Structure.BRAINSTEM, Structure.CEREBELLAR_WHITE, Structure.CEREBELLAR_CORTEX),
}
LABELS = "samseg.nii.gz"


def agreement(folder: Path, labels: Path, results: Path) -> Counter[str]:
    structures = of_freesurfer(np.asarray(nibabel.Nifti1Image.from_filename(labels).dataobj).astype(np.int32))
    tissue = np.select([np.isin(structures, some) for some in TISSUES.values()], list(TISSUES))
    return tally(Scan(folder, folder / "lesions.nii.gz", True), results, lambda lesion: location_of(lesion, tissue))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", type=Path, nargs="+", help="skull-stripped, with flair, t1 and lesions on one grid")
    parser.add_argument("--labels", type=Path, required=True, help=f"holds CASE/{LABELS}, on the case's grid")
    arguments = parser.parse_args()
    total: Counter[str] = Counter()
    for folder in arguments.cases:
        own = arguments.labels / folder.name
        counts = agreement(folder, own / LABELS, own / "results")
        print(f"{folder.name}: {summary(counts)}", flush=True)
        total += counts
    print(f"All: {summary(total)}")


if __name__ == "__main__":
    main()
