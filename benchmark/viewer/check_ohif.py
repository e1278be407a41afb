"""Opens the demo's results in OHIF over Orthanc's DICOMweb, and checks that the marks lie on the largest lesion."""

import argparse
import sys
import tempfile
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pydicom
from browser import Ohif, chromium
from numpy.typing import NDArray
from servers import ohif, orthanc, upload

# The simulated lesions are 1.86 times as bright as white matter and 1.5 times as bright as the cortex.
LEAST_BRIGHTNESS = 1.4
LEAST_DICE = 0.85


class Slice:
    """A FLAIR image, which judges marks by its own header and pixels."""

    def __init__(self, image: pydicom.Dataset) -> None:
        self.image = image
        self.uid = str(image.SOPInstanceUID)

    def mask_of(self, points: NDArray[np.float64]) -> NDArray[np.bool_]:
        """The pixels that these points in the patient fall on."""
        axes = np.array(self.image.ImageOrientationPatient, dtype=float).reshape(2, 3)[::-1]
        offsets = points - np.array(self.image.ImagePositionPatient, dtype=float)
        rows, columns = np.rint(offsets @ axes.T / np.array(self.image.PixelSpacing, dtype=float)).astype(int).T
        mask = np.zeros((self.image.Rows, self.image.Columns), dtype=bool)
        mask[rows, columns] = True
        return mask

    def brightness(self, mask: NDArray[np.bool_]) -> float:
        pixels = self.image.pixel_array
        return float(np.median(pixels[mask]) / np.median(pixels[pixels > pixels.mean()]))

    def segmented_in(self, seg: pydicom.Dataset) -> NDArray[np.bool_]:
        sources = (
            groups.DerivationImageSequence[0].SourceImageSequence[0] for groups in seg.PerFrameFunctionalGroupsSequence
        )
        return np.asarray(
            seg.pixel_array[[source.ReferencedSOPInstanceUID == self.uid for source in sources]].any(axis=0)
        )


def first_marker(item: pydicom.Dataset) -> Any:
    if item.get("GraphicType") == "POINT":
        return item.ContentSequence[0].ReferencedSOPSequence[0].ReferencedSOPInstanceUID
    return next(filter(None, map(first_marker, item.get("ContentSequence", []))), None)


def check_seg(viewer: Ohif, seg: pydicom.Dataset, flair: Slice) -> tuple[str, bool]:
    viewer.answer("no")
    viewer.go_to(flair.uid)
    drawn = flair.mask_of(viewer.in_patient(viewer.until("a segment", viewer.coloured_pixels)))
    stored = flair.segmented_in(seg)
    dice = 2 * (drawn & stored).sum() / (drawn.sum() + stored.sum())
    brightness = flair.brightness(drawn)
    figures = f"Dice {dice:.2f} with the file's voxels, on tissue {brightness:.2f} times as bright as the slice's"
    return figures, dice >= LEAST_DICE and brightness >= LEAST_BRIGHTNESS


def check_sr(viewer: Ohif, flair: Slice) -> tuple[str, bool]:
    viewer.answer("no")
    viewer.go_to(flair.uid)
    brightness = flair.brightness(flair.mask_of(viewer.in_patient(viewer.until("an arrow", viewer.arrow_tips))))
    return f"the arrow ends on tissue {brightness:.2f} times as bright as the slice's", brightness >= LEAST_BRIGHTNESS


def check_capture(viewer: Ohif, capture: pydicom.Dataset) -> tuple[str, bool]:
    viewer.go_to(capture.SOPInstanceUID)
    viewer.until("colours", viewer.coloured_pixels)
    return "shown in colour", True


def check_scrolling(viewer: Ohif, sources: list[Path], results: Path, marked: int) -> str:
    """Scrolls the FLAIR alone. It raises an error when another series does not follow to the same position."""
    series = [
        [pydicom.dcmread(file, stop_before_pixels=True) for file in files]
        for files in (sources, results.glob("registered-prior-*.dcm"), results.glob("subtraction-*.dcm"))
    ]
    viewer.open_side_by_side([images[0].SeriesInstanceUID for images in series])
    numbers = [marked - 40, marked + 25, marked + 1, marked]
    for number in numbers:
        flair = next(image for image in series[0] if image.InstanceNumber == number)
        uids = [
            next(
                image.SOPInstanceUID
                for image in images
                if np.allclose(image.ImagePositionPatient, flair.ImagePositionPatient, atol=0.01)
            )
            for images in series
        ]
        viewer.go_to(flair.SOPInstanceUID)
        viewer.until(f"slice {number} in every series", partial(shows, viewer, uids))
    return f"the registered prior and the subtraction followed the FLAIR to slices {numbers}"


def shows(viewer: Ohif, uids: list[str]) -> bool:
    return all(uid in image for uid, image in zip(uids, viewer.shown(), strict=True))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("demo", type=Path, help="the folder that `lesion-node demo --output` wrote")
    parser.add_argument("screenshots", type=Path, help="a folder for them")
    arguments = parser.parse_args()
    arguments.screenshots.mkdir(parents=True, exist_ok=True)
    results = arguments.demo / "pacs"
    sources = sorted(arguments.demo.glob("scanner/flair/*.dcm"))
    sr = pydicom.dcmread(results / "sr.dcm")
    marked = first_marker(sr)
    flair = Slice(next(image for image in map(pydicom.dcmread, sources) if image.SOPInstanceUID == marked))
    names = ["seg", "change-seg", "sr", "report-image", f"overlay-{flair.image.InstanceNumber:04d}"]

    failed = False
    with (
        tempfile.TemporaryDirectory() as work,
        orthanc(Path(work)) as pacs,
        ohif(Path(work), pacs) as address,
        chromium() as driver,
    ):
        for file in [*sources, *results.glob("*.dcm")]:
            upload(pacs, file)
        viewer = Ohif(driver, address, sr.StudyInstanceUID)
        for name in names:
            if name == "change-seg" and not (results / "change-seg.dcm").exists():
                continue
            result = pydicom.dcmread(results / f"{name}.dcm")
            try:
                viewer.open_series(result.SeriesNumber)
                match result.Modality:
                    case "SEG":
                        figures, passed = check_seg(viewer, result, flair)
                    case "SR":
                        figures, passed = check_sr(viewer, flair)
                    case _:
                        figures, passed = check_capture(viewer, result)
            finally:
                viewer.save(arguments.screenshots / f"{name}.png")
            print(f"{name}: {'passed' if passed else 'FAILED'}; {figures}", flush=True)
            failed |= not passed
        if (results / "subtraction-0001.dcm").exists():
            try:
                print("scrolling: passed;", check_scrolling(viewer, sources, results, int(flair.image.InstanceNumber)))
            finally:
                viewer.save(arguments.screenshots / "subtraction.png")
    sys.exit(1 if failed else 0)


if __name__ == "__main__":
    main()
