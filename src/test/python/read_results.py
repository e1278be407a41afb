"""Reads a SEG and an SR with highdicom and dcmqi, and writes what they see as JSON.

A case is a folder with source/ (the images), sr.dcm and, unless nothing was found,
seg.dcm; a follow-up has change-seg.dcm too. Each gets a reading.json, in which
points are in RAS millimetres. The Java tests judge it.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import highdicom as hd
import nibabel
import numpy as np
import pydicom
from numpy.typing import NDArray
from pydicom.sr.codedict import codes

LPS_TO_RAS = np.array([-1.0, -1.0, 1.0])

Images = dict[str, pydicom.Dataset]
Points = list[list[float]]


def voxel_centres(mask: NDArray[Any], affine: NDArray[Any]) -> NDArray[Any]:
    return np.asarray(np.argwhere(mask) @ affine[:3, :3].T + affine[:3, 3])


def on_image(images: Images, reference: pydicom.Dataset, xy: NDArray[Any]) -> Points:
    """Places image coordinates by the referenced image's own header, as viewers do."""
    frame = reference.get("ReferencedFrameNumber")
    transformer = hd.spatial.ImageToReferenceTransformer.for_image(
        images[reference.ReferencedSOPInstanceUID],
        frame_number=None if frame is None else int(frame),
    )
    return list((transformer(xy) * LPS_TO_RAS).tolist())


def by_reference(seg: hd.seg.Segmentation, images: Images) -> dict[str, Points]:
    found: dict[str, Points] = {item.SegmentLabel: [] for item in seg.SegmentSequence}
    frames = seg.pixel_array.reshape(-1, seg.Rows, seg.Columns)
    for frame, groups in zip(frames, seg.PerFrameFunctionalGroupsSequence, strict=True):
        if frame.any():
            number = groups.SegmentIdentificationSequence[0].ReferencedSegmentNumber
            source = groups.DerivationImageSequence[0].SourceImageSequence[0]
            label = seg.get_segment_description(number).segment_label
            found[label] += on_image(images, source, np.argwhere(frame)[:, ::-1] + 0.5)
    return found


def by_position(seg: hd.seg.Segmentation) -> dict[str, Points]:
    volume = seg.get_volume(combine_segments=True)
    return {
        item.SegmentLabel: (voxel_centres(volume.array == item.SegmentNumber, volume.affine) * LPS_TO_RAS).tolist()
        for item in seg.SegmentSequence
    }


def by_dcmqi(path: Path, seg: hd.seg.Segmentation) -> dict[str, Points]:
    found = {}
    with tempfile.TemporaryDirectory() as folder:
        command = [
            "segimage2itkimage",
            "--outputType",
            "nii",
            "--inputDICOM",
            str(path),
        ]
        subprocess.run([*command, "--outputDirectory", folder], check=True)
        for item in seg.SegmentSequence:
            file = Path(folder, f"{item.SegmentNumber}.nii.gz")
            image = nibabel.Nifti1Image.from_filename(file)
            mask = np.asarray(image.dataobj)
            found[item.SegmentLabel] = voxel_centres(mask, image.affine).tolist()
    return found


def describe(group: Any) -> dict[str, Any]:
    site = group.finding_sites[0]
    modifier = site.topographical_modifier
    return {
        "numbers": {item.name.meaning: item.value for item in group.get_measurements()},
        "side": site.laterality and site.laterality.meaning,
        "location": modifier and modifier.meaning,
        "trackingUid": group.tracking_uid,
    }


def read_groups(sr: Any, images: Images, segs: dict[str, Any]) -> dict[str, dict[str, Any]]:
    groups = {}
    for group in sr.content.get_image_measurement_groups():
        groups[group.tracking_identifier] = describe(group)
    for group in sr.content.get_volumetric_roi_measurement_groups():
        target = group.referenced_segment
        seg = segs[target.referenced_sop_instance_uid]
        segment = seg.get_segment_description(target.referenced_segment_numbers[0])
        assert segment.tracking_uid == group.tracking_uid
        groups[group.tracking_identifier] = describe(group) | {"segment": segment.segment_label}
    for group in sr.content.get_planar_roi_measurement_groups():
        image = group.roi.ContentSequence[0].ReferencedSOPSequence[0]
        groups[group.tracking_identifier] = describe(group) | {"marker": on_image(images, image, group.roi.value)[0]}
    return groups


def read_case(case: Path) -> dict[str, Any]:
    files = (file for file in (case / "source").rglob("*") if file.is_file())
    headers = (pydicom.dcmread(file, stop_before_pixels=True) for file in files)
    images: Images = {header.SOPInstanceUID: header for header in headers}
    for image in images.values():
        # highdicom wants these before it places a pixel; anonymisers strip them.
        image.setdefault("FrameOfReferenceUID", "2.25.0")
        if "PerFrameFunctionalGroupsSequence" in image:
            image.setdefault("SharedFunctionalGroupsSequence", [pydicom.Dataset()])
    segs = {}
    voxels: dict[str, dict[str, Points]] = {}
    for path in sorted(case.glob("*seg.dcm")):
        seg = hd.seg.segread(path)
        segs[seg.SOPInstanceUID] = seg
        voxels.setdefault("highdicom by reference", {}).update(by_reference(seg, images))
        voxels.setdefault("highdicom by position", {}).update(by_position(seg))
        voxels.setdefault("dcmqi", {}).update(by_dcmqi(path, seg))
    sr = hd.sr.srread(case / "sr.dcm")
    assert sr.content[0].name == codes.DCM.ImagingMeasurementReport
    return {
        "voxels": voxels,
        "groups": read_groups(sr, images, segs),
        "patientNames": [str(each.PatientName) for each in (sr, *segs.values())],
    }


if __name__ == "__main__":
    for argument in sys.argv[1:]:
        reading = json.dumps(read_case(Path(argument)))
        Path(argument, "reading.json").write_text(reading, encoding="utf-8")
