"""Reads a site's folder of labelled patients, and splits it by patient."""

import hashlib
import json
import re
import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import nibabel

from ..product import product
from ..scoring import Scan, write_mask
from .labels import UnusableLabelError, headers, nifti_label, seg_label

VISIT_SUFFIX = re.compile(r"(?i)(?<=.)[-_ ](visit|ses|session|tp|timepoint)[-_ ]?\w+$")
LABEL = "lesions.nii.gz"
FEWEST_PATIENTS = 3


@dataclass(frozen=True)
class Visit:
    name: str
    """Its folder, from the site's. The scan's own folder is only a number."""
    patient: str
    scan: Scan
    slice_mm: float


@dataclass(frozen=True)
class Split:
    training: list[Visit]
    validation: list[Visit]
    test: list[Visit]

    @staticmethod
    def of(visits: Sequence[Visit], seed: int) -> "Split":
        """A quarter of the patients for the test, a fifth for validation, and at least one for each."""
        patients = sorted({v.patient for v in visits}, key=lambda p: hashlib.sha256(f"{seed}/{p}".encode()).digest())
        if len(patients) < FEWEST_PATIENTS:
            raise SystemExit(f"Training needs {FEWEST_PATIENTS} labelled patients or more, and has {len(patients)}")
        tested = max(1, (len(patients) + 2) // 4)
        kept = tested + max(1, round(len(patients) / 5))
        parts = patients[kept:], patients[tested:kept], patients[:tested]
        return Split(*([visit for visit in visits if visit.patient in part] for part in parts))


def patient_of(name: str, dicom: Path | None) -> str:
    identity = next((h for h in headers(dicom) if h.get("PatientID")), None) if dicom else None
    if identity:
        return f"{identity.get('IssuerOfPatientID', '')}/{identity.PatientID}"
    return VISIT_SUFFIX.sub("", Path(name).parts[0])


def gather(
    patients: Path, pack: Path, label: str | None, stripped: bool, folder: Path
) -> tuple[list[Visit], dict[str, str]]:
    """The usable visits, as numbered NIfTI folders; and for each other one, the cause."""
    shutil.rmtree(folder, ignore_errors=True)
    product("gather", patients, "--model", pack.resolve(), "--output", folder)
    visits, refused = [], {}
    for number, entry in enumerate(json.loads((folder / "visits.json").read_text(encoding="utf-8"))):
        name, case = entry["name"], folder / str(number)
        if "refusal" in entry:
            refused[name] = entry["refusal"]
            continue
        flair = nibabel.Nifti1Image.from_filename(case / "flair.nii.gz")
        dicom = None if "flair" in entry else patients / name
        try:
            mask = seg_label(dicom, flair) if dicom else nifti_label(Path(entry["flair"]).parent, label, flair)
        except UnusableLabelError as cause:
            refused[name] = str(cause)
            continue
        scan = Scan(case, write_mask(mask, case / "flair.nii.gz", case / LABEL), stripped)
        visits.append(Visit(name, patient_of(name, dicom), scan, float(max(flair.header["pixdim"][1:4]))))
    return visits, refused
