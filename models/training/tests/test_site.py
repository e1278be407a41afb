import json
from pathlib import Path

import highdicom
import nibabel
import numpy as np
import pydicom
import pytest
from pydicom.sr.codedict import codes
from pydicom.uid import ExplicitVRLittleEndian, MRImageStorage, generate_uid
from scipy.spatial.transform import Rotation

from lesion_training.adapt import claim
from lesion_training.recipe import recipes_of
from lesion_training.scoring import Scan
from lesion_training.site.card import model_card
from lesion_training.site.labels import UnusableLabelError, nifti_label, seg_label
from lesion_training.site.patients import Split, Visit, patient_of
from lesion_training.thresholds import Rule, choose

AFFINE = nibabel.affines.from_matvec(Rotation.from_rotvec([0.2, -0.1, 0.3]).as_matrix() * [0.9, 1.2, 4], [5, -20, 9])
MASK = np.zeros((12, 10, 6), bool)
MASK[2:5, 6:8, 1] = MASK[9, 1, 4] = True
FLAIR = nibabel.Nifti1Image(np.ones(MASK.shape, np.float32), AFFINE)


def write_seg(file, mask=MASK, manufacturer="An editor", date="20240102", shift_mm=0, kind="BINARY"):
    lps, shared, slices = np.diag([-1, -1, 1, 1]) @ AFFINE, [generate_uid() for _ in range(3)], []
    for index in range(MASK.shape[2]):
        image = pydicom.Dataset()
        image.file_meta = pydicom.FileMetaDataset()
        image.file_meta.TransferSyntaxUID = ExplicitVRLittleEndian
        image.StudyInstanceUID, image.SeriesInstanceUID, image.FrameOfReferenceUID = shared
        image.SOPClassUID, image.SOPInstanceUID, image.PatientID = MRImageStorage, generate_uid(), "ID7"
        for keyword in ("PatientName", "PatientBirthDate", "PatientSex", "AccessionNumber", "StudyID"):
            setattr(image, keyword, "")
        image.Modality, image.StudyDate, image.StudyTime = "MR", "", ""
        image.Columns, image.Rows = MASK.shape[:2]
        image.PixelSpacing, image.SliceThickness = [1.2, 0.9], 4
        image.ImageOrientationPatient = (lps[:3, :2] / [0.9, 1.2]).T.ravel().round(8).tolist()
        image.ImagePositionPatient = ((lps @ [0, 0, index, 1])[:3] + shift_mm).round(5).tolist()
        slices.append(image)
    segment = highdicom.seg.SegmentDescription(
        1,
        "Lesion",
        codes.SCT.MorphologicallyAbnormalStructure,
        codes.SCT.Lesion,
        "AUTOMATIC",
        highdicom.AlgorithmIdentificationSequence("any", codes.DCM.ArtificialIntelligence, "1"),
    )
    seg = highdicom.seg.Segmentation(
        slices, mask.T, kind, [segment], generate_uid(), 9, generate_uid(), 1, manufacturer, "any", "1", "1"
    )
    seg.ContentDate = date
    seg.save_as(file)


@pytest.mark.parametrize("kind", ["BINARY", "FRACTIONAL", "LABELMAP"])
def test_the_latest_corrected_seg_lands_on_the_flairs_voxels(kind, tmp_path):
    write_seg(tmp_path / "a.dcm", ~MASK, date="20240101")
    write_seg(tmp_path / "b.dcm", kind=kind)
    write_seg(tmp_path / "c.dcm", ~MASK, manufacturer="lesion-node", date="20240103")
    (tmp_path / "notes.txt").write_text("no DICOM")
    np.testing.assert_array_equal(seg_label(tmp_path, FLAIR), MASK)


@pytest.mark.parametrize(
    ("seg", "cause"), [({"manufacturer": "lesion-node"}, "nobody corrected"), ({"shift_mm": 1.5}, "not marked on")]
)
def test_a_seg_that_would_teach_the_wrong_thing_is_refused(seg, cause, tmp_path):
    write_seg(tmp_path / "seg.dcm", **seg)
    with pytest.raises(UnusableLabelError, match=cause):
        seg_label(tmp_path, FLAIR)


def test_a_nifti_mask_is_found_by_name_in_any_axis_order(tmp_path):
    mask = nibabel.Nifti1Image(MASK.astype(np.uint8), AFFINE)
    mask.as_reoriented([[2, -1], [0, 1], [1, -1]]).to_filename(tmp_path / "P1_Lesions.nii.gz")
    for other in ("flair.nii.gz", "brain_mask.nii.gz", "ventricles.nii"):
        FLAIR.to_filename(tmp_path / other)
    np.testing.assert_array_equal(nifti_label(tmp_path, None, FLAIR), MASK)

    FLAIR.to_filename(tmp_path / "rater2_seg.nii")
    with pytest.raises(UnusableLabelError, match="2 files"):
        nifti_label(tmp_path, None, FLAIR)
    assert nifti_label(tmp_path, "rater2*", FLAIR).all()


def test_visits_of_one_patient_are_known_as_such(tmp_path):
    names = ["P14-visit1", "P14_ses-2", "P14/2021", "sub-01/ses-1", "sub-02", "patient-3"]
    assert [patient_of(name, None) for name in names] == ["P14", "P14", "P14", "sub-01", "sub-02", "patient-3"]
    write_seg(tmp_path / "seg.dcm")
    assert patient_of("one", tmp_path) == patient_of("another", tmp_path)


def visits(patients, folder=Path("0")):
    scan = Scan(folder, folder / "lesions.nii.gz")
    return [Visit(f"Name{n}/{visit}", f"Name{n}", scan, 5) for n in range(patients) for visit in range(2)]


@pytest.mark.parametrize(("count", "sizes"), [(3, [1, 1, 1]), (10, [5, 2, 3]), (40, [22, 8, 10])])
def test_no_patient_is_on_both_sides_of_the_split(count, sizes):
    parts = [{visit.patient for visit in part} for part in vars(Split.of(visits(count), 1)).values()]
    assert [len(part) for part in parts] == sizes
    assert len(set.union(*parts)) == count


@pytest.mark.parametrize(
    ("name", "version", "recipe"),
    [
        (name, version, f"{name}{ending}.toml")
        for name in ("default", "multibranch", "cortical")
        for version, ending in (("1", "-1"), ("2", ""))
    ],
)
def test_a_copy_of_a_shipped_pack_finds_the_recipe_of_its_version(name, version, recipe, tmp_path):
    (tmp_path / "manifest.json").write_text(json.dumps({"name": name, "version": version}))
    assert next(file.name for file in recipes_of(tmp_path) if file.is_file()) == recipe


def test_two_patients_are_too_few():
    with pytest.raises(SystemExit, match="has 2"):
        Split.of(visits(2), 1)


def test_a_work_folder_is_not_resumed_after_a_label_changed(tmp_path):
    (tmp_path / "0").mkdir()
    label, split = tmp_path / "0" / "lesions.nii.gz", Split.of(visits(3, tmp_path / "0"), 1)
    label.write_text("one")
    assert claim(tmp_path, split) == claim(tmp_path, split)
    label.write_text("other")
    with pytest.raises(SystemExit, match="new --work folder"):
        claim(tmp_path, split)


def test_the_card_says_when_the_old_pack_is_better_and_names_nobody():
    def scores(dice):
        mean = {"lesionF1": 0.5, "lesionSensitivity": 0.5, "lesionPpv": None, "volumeDifference": 0.1, "dice": dice}
        return {"mean": mean, "cases": [mean, mean]}

    pack = {"name": "site", "version": "1", "threshold": 0.35, "peakThreshold": 0, "caveat": "Simulation only."}
    card = model_card(pack, pack, "Fine-tuned.", Split.of(visits(3), 1), scores(0.7), scores(0.6))
    assert "| Dice | 0.70 | 0.60 |" in card
    assert "The old pack has the better mean Dice." in card
    assert "Simulation only." in card
    assert "Name" not in card


def test_a_rule_keeps_whole_lesions_that_are_sure_somewhere_and_large_enough():
    probability = np.array([[[0.6, 0.95, 0, 0.6, 0.8, 0, 0.99]]], np.float32)
    assert Rule(0.5, 0.9).marked(probability).ravel().tolist() == [1, 1, 0, 0, 0, 0, 1]
    assert Rule(0.5).marked(probability, 2).ravel().tolist() == [1, 1, 0, 1, 1, 0, 0]


def test_swollen_outlines_do_not_win_by_their_lesion_f1():
    rules = Rule(0.5), Rule(0.5, 0.9), Rule(0.2), Rule(0.2, 0.9)
    dice, f1 = (dict(zip(rules, row, strict=True)) for row in ([0.76, 0.75, 0.7, 0.72], [0.7, 0.8, 0.6, 0.95]))
    assert choose(dice, f1) == Rule(0.5, 0.9)
