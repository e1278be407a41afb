"""Writes a mask as a reader's SEG with highdicom and dcmqi, in each of the forms that are named.

Usage: write_segs.py FLAIR_FOLDER MASK OUTPUT_FOLDER FORM...

The mask is a NIfTI file whose voxels are the FLAIR's, with columns along x and slices in the order of their files.
Its values 1 and 2 become two segments. The forms that end in -j2k need pylibjpeg-openjpeg.
"""

import io
import json
import subprocess
import sys
from pathlib import Path

import highdicom as hd
import nibabel
import numpy as np
import pydicom
from pydicom.sr.codedict import codes

READER = "Weber^Anna^^Dr"
DCMQI_FLAGS = {"deflate": ["--compress", "deflate"], "labelmap": ["--segmentationType", "labelmap"]}


def described(number, label, kind):
    return hd.seg.SegmentDescription(
        segment_number=number,
        segment_label=label,
        segmented_property_category=codes.SCT.MorphologicallyAbnormalStructure,
        segmented_property_type=kind,
        algorithm_type=hd.seg.SegmentAlgorithmTypeValues.MANUAL,
    )


def by_highdicom(images, labels, form):
    kind, _, variant = form.partition("-")
    pixels = np.stack([labels == 1, labels == 2], axis=-1)
    if kind == "fractional":
        # The rest of each marked slice lies below one half.
        pixels = np.where(pixels, 0.6, 0.4 * pixels.any(axis=(1, 2), keepdims=True))
    syntax = {
        "rle": pydicom.uid.RLELossless,
        "jls": pydicom.uid.JPEGLSLossless,
        "j2k": pydicom.uid.JPEG2000Lossless,
        "implicit": pydicom.uid.ImplicitVRLittleEndian,
    }
    seg = hd.seg.Segmentation(
        source_images=images,
        pixel_array=pixels,
        segmentation_type=kind.upper(),
        segment_descriptions=[described(1, "MS", codes.SCT.Lesion), described(2, "Segment 2", codes.SCT.Tissue)],
        series_instance_uid=hd.UID(),
        series_number=900,
        sop_instance_uid=hd.UID(),
        instance_number=1,
        manufacturer="A viewer",
        manufacturer_model_name="A viewer",
        software_versions="1",
        device_serial_number="1",
        content_creator_name=READER,
        transfer_syntax_uid=syntax.get(variant, pydicom.uid.ExplicitVRLittleEndian),
    )
    return rearranged(seg, variant) if variant in ("shuffled", "flipped", "padded") else seg


def rearranged(written, variant):
    # Read anew, since highdicom's frames share their items.
    file = io.BytesIO()
    written.save_as(file)
    seg = pydicom.dcmread(io.BytesIO(file.getvalue()))
    frames = seg.pixel_array.reshape(-1, seg.Rows, seg.Columns)
    groups = list(seg.PerFrameFunctionalGroupsSequence)
    if variant == "shuffled":
        order = np.random.default_rng(1).permutation(len(frames))
        frames = frames[order]
        seg.PerFrameFunctionalGroupsSequence = [groups[at] for at in order]
    if variant == "flipped":
        shared = seg.SharedFunctionalGroupsSequence[0]
        cosines = np.array(shared.PlaneOrientationSequence[0].ImageOrientationPatient, float)
        down = cosines[3:] * float(shared.PixelMeasuresSequence[0].PixelSpacing[0]) * (seg.Rows - 1)
        shared.PlaneOrientationSequence[0].ImageOrientationPatient = np.round([*cosines[:3], *-cosines[3:]], 8).tolist()
        for group in groups:
            place = group.PlanePositionSequence[0]
            place.ImagePositionPatient = np.round(np.array(place.ImagePositionPatient, float) + down, 5).tolist()
        frames = frames[:, ::-1]
    parts = frames if variant == "padded" else [frames]
    packed = b"".join(np.packbits(part.ravel(), bitorder="little").tobytes() for part in parts)
    seg.PixelData = packed + bytes(len(packed) % 2)
    return seg


def coded(value, scheme, meaning):
    return {"CodeValue": value, "CodingSchemeDesignator": scheme, "CodeMeaning": meaning}


def dcmqi_fields(variant):
    """Slicer and MITK write through dcmqi. Theirs are the fields for a loaded segment and for a new one."""

    def drawn(label, algorithm_type, algorithm, kind):
        fields = {"SegmentLabel": label, "SegmentAlgorithmType": algorithm_type, "SegmentAlgorithmName": algorithm}
        return {key: value for key, value in fields.items() if value} | {"SegmentedPropertyTypeCodeSequence": kind}

    lesion = coded("52988006", "SCT", "Lesion")
    match variant:
        case "automatic":
            return {}, [drawn("Lesions", "AUTOMATIC", "OtherNet", lesion)] * 2
        case "slicer":
            return {"ContentCreatorName": "Slicer"}, [
                drawn("Subcortical lesions", "AUTOMATIC", "lesion-node", lesion),
                drawn("Segment_2", "MANUAL", None, coded("85756007", "SCT", "Tissue")),
            ]
        case "mitk":
            return {"ContentCreatorName": "MITK"}, [
                drawn("Subcortical lesions", "SEMIAUTOMATIC", "MITK Segmentation", lesion),
                drawn("Label 2", "SEMIAUTOMATIC", "MITK Segmentation", coded("M-03000", "SRT", "Mass")),
            ]
    return {"ContentCreatorName": "Okafor^Ben"}, [drawn(None, "MANUAL", None, lesion)] * 2


def by_dcmqi(flair, mask, file):
    variant = file.stem.partition("-")[2]
    creator, described_segments = dcmqi_fields(variant)
    segments = [
        {
            "labelID": number,
            "SegmentDescription": "Drawn",
            "SegmentedPropertyCategoryCodeSequence": coded("49755003", "SCT", "Morphologically Abnormal Structure"),
            "recommendedDisplayRGBValue": [255, 0, 0],
            **fields,
        }
        for number, fields in enumerate(described_segments, 1)
    ]
    header = {**creator, "SeriesNumber": "901", "InstanceNumber": "1"}
    metadata = file.with_suffix(".json")
    metadata.write_text(json.dumps({**header, "segmentAttributes": [segments]}))
    inputs = ["--inputImageList", mask, "--inputDICOMDirectory", flair, "--inputMetadata", metadata]
    flags = DCMQI_FLAGS.get(variant, [])
    subprocess.run(["itkimage2segimage", *inputs, *flags, "--outputDICOM", file], check=True, stdout=sys.stderr)


def main():
    flair, mask, output = (Path(word) for word in sys.argv[1:4])
    images = [pydicom.dcmread(file) for file in sorted(flair.iterdir())]
    labels = np.asarray(nibabel.load(mask).dataobj).astype(np.uint8).transpose(2, 1, 0)
    for form in sys.argv[4:]:
        if form.startswith("dcmqi"):
            by_dcmqi(flair, mask, output / f"{form}.dcm")
        else:
            by_highdicom(images, labels, form).save_as(output / f"{form}.dcm")


if __name__ == "__main__":
    main()
