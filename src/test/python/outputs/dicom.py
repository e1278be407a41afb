"""What the PACS has got: highdicom reads the SEGs and the SR, Poppler the PDF, and pydicom the overlay."""

import re
import subprocess
from collections import defaultdict
from pathlib import Path
from typing import Any

import highdicom as hd
import numpy as np
import pydicom
from scipy import ndimage

from . import masks, sentences
from .facts import (
    ANY_LOCATION,
    ANY_STATUS,
    BY_LOCATION,
    CHANGE,
    LOCATIONS,
    OTHER,
    STATUSES,
    THEN,
    TOTALS,
    About,
    Output,
    ml,
    printed,
)
from .masks import Array, Grid, Lesion
from .sentences import ML

SEG, SR, CHANGE_SEG, PDF, OVERLAY = 9001, 9002, 9003, 9004, 9006
LPS_TO_RAS = np.diag([-1.0, -1.0, 1.0, 1.0])
COLOURS = dict(zip(LOCATIONS, (0xD55E00, 0x56B4E9, 0xF0E442, 0x009E73), strict=True))
GROWTH = 0xFF3DDB
SR_MEASURES = {
    "Number of lesions": "lesions",
    "Number of lesions, by the comparison": "lesions",
    "Number of lesions, by the networks alone": "lesions",
    "Volume": "volume",
    "Volume, by the comparison": "volume",
    "Volume, by the networks alone": "volume",
    "Volume now, by the comparison": "volume",
    "Volume at the prior, by the comparison": "then",
    "Volume that appeared, by the comparison": "appeared",
    "Volume that disappeared, by the comparison": "disappeared",
    "Long axis": "axis",
    "Confidence that it is a lesion": "confidence",
    "Confidence that the change is real": "change confidence",
}


class Flair:
    """The source images, which all else refers to. Arrays are indexed by slice, row and column."""

    def __init__(self, folder: Path) -> None:
        images = [pydicom.dcmread(file, stop_before_pixels=True) for file in folder.iterdir()]
        normal = np.cross(*np.reshape(images[0].ImageOrientationPatient, (2, 3)))
        images.sort(key=lambda image: normal @ image.ImagePositionPatient)
        self.uids = [image.SOPInstanceUID for image in images]
        self.shape = (len(images), images[0].Rows, images[0].Columns)
        span = np.subtract(images[-1].ImagePositionPatient, images[0].ImagePositionPatient)
        self.grid = grid_of(images[0], span / (len(images) - 1))

    def segments(self, file: Path) -> dict[str, Array]:
        """By label. highdicom refuses segments that overlap."""
        seg = hd.seg.segread(file)
        labels = seg.get_pixels_by_source_instance(
            self.uids, combine_segments=True, assert_missing_frames_are_empty=True
        )
        found = {item.SegmentLabel.lower(): labels == item.SegmentNumber for item in seg.SegmentSequence}
        return defaultdict(lambda: np.zeros(self.shape, bool), found)


def grid_of(image: pydicom.Dataset, step: Array) -> Grid:
    along_row, along_column = np.reshape(image.ImageOrientationPatient, (2, 3))
    down, across = image.PixelSpacing
    to_lps = np.eye(4)
    to_lps[:3] = np.transpose([step, along_column * down, along_row * across, image.ImagePositionPatient])
    return Grid(LPS_TO_RAS @ to_lps)


def read(folder: Path, expected: dict[str, Any]) -> list[Output]:
    """The expected facts say only what must be found. No value is taken from them."""
    flair = Flair(folder / "flair")
    series, files = read_series(folder / "dicom", expected)
    if series.faults:
        return [series]
    report = hd.sr.srread(files[SR][0])
    lesion_seg = flair.segments(files[SEG][0])
    by_location = {place: lesion_seg[f"{place} lesions"] for place in LOCATIONS}
    now = np.any(list(lesion_seg.values()), axis=0)
    change = flair.segments(files[CHANGE_SEG][0]) if files[CHANGE_SEG] else None
    gone = np.zeros_like(now) if change is None else change["change: gone"]
    lesions = numbered(list(masks.lesions_in(now, gone)), report, flair)

    seg = Output("SEG", TOTALS, BY_LOCATION, r"lesion \d+ (volume|axis|segment)")
    masks.say_outlines(seg, flair.grid, lesions)
    masks.say_locations(seg, flair.grid, lesions, by_location)
    grown = np.zeros_like(now) if change is None else change["change: enlarged"]
    outputs = [series, seg, read_sr(report), read_pdf(files[PDF][0], expected)]
    outputs.append(read_overlay(files[OVERLAY], flair, by_location, grown))
    return outputs if change is None else [*outputs, read_change_seg(change, now, flair.grid, lesions)]


def read_series(folder: Path, expected: dict[str, Any]) -> tuple[Output, dict[int, list[Path]]]:
    output = Output("series", "version")
    files = defaultdict(list)
    for file in folder.iterdir():
        header = pydicom.dcmread(file, specific_tags=["SeriesNumber", "SeriesDescription"])
        files[int(header.SeriesNumber)].append(file)
        output.find(header.SeriesDescription, r"^v(\d+) ", "version")
    # A study that never had a lesion gets no SEG, and so cannot be read here.
    counts = {SEG: 1, SR: 1, PDF: 1, CHANGE_SEG: int("new" in expected)}
    for number, count in counts.items():
        if len(files[number]) != count:
            output.faults.append(f"{number} has {len(files[number])} objects")
    return output, files


def numbered(lesions: list[Lesion], report: Any, flair: Flair) -> dict[str, Lesion]:
    """A SEG has no numbers, so each lesion gets that of the SR's marker in it."""
    markers = {}
    for group in report.content.get_planar_roi_measurement_groups():
        image = group.roi.ContentSequence[0].ReferencedSOPSequence[0].ReferencedSOPInstanceUID
        column, row = group.roi.value[0]
        markers[group.tracking_identifier.lower()] = (flair.uids.index(image), int(row), int(column))
    named = {}
    for at, lesion in enumerate(lesions):
        inside = [name for name, voxel in markers.items() if (lesion.voxels == voxel).all(axis=1).any()]
        named[" and ".join(inside) or f"unmarked lesion {at}"] = lesion
    return named


def read_change_seg(segments: dict[str, Array], now: Array, grid: Grid, lesions: dict[str, Lesion]) -> Output:
    output = Output("change SEG", r"new|segment .*|lesion \d+ (new|then|appeared|kept|disappeared)")
    parts = {name: segments[f"change: {name}"] for name in ("new", "enlarged", "stable", "gone")}
    appeared = parts["new"] | parts["enlarged"]
    if not np.array_equal(appeared | parts["stable"], now):
        output.faults.append("marks other voxels than the SEG")
    for name, mask in parts.items():
        output.say(f"segment {name} volume", grid.volume(int(mask.sum())))
    masks.say_changes(
        output, grid, lesions, {"appeared": appeared, "kept": parts["stable"], "disappeared": parts["gone"]}
    )
    output.say("new", len(masks.components(parts["new"])))
    for name, lesion in lesions.items():
        output.say(f"{name} new", lesion.count_in(parts["new"]) > 0)
    return output


def read_sr(report: Any) -> Output:
    lesion_facts = r"lesion \d+ (location|side|uncertain|volume|axis|status|then|appeared|disappeared)"
    output = Output("SR", TOTALS, BY_LOCATION, CHANGE, THEN, OTHER, lesion_facts, "version|networks alone .*")
    content = report.content
    for group in content.get_planar_roi_measurement_groups():
        read_sr_lesion(output, group)
    for group in content.get_image_measurement_groups() + content.get_volumetric_roi_measurement_groups():
        label = group.tracking_identifier
        subject = (
            label.lower().removesuffix(" lesions").replace("change:", "segment").replace("all compared", "compared")
        )
        for item in group.get_measurements():
            if label == "Image quality":
                fact = f"quality {item.name.meaning}"
            elif group.finding_type is None:
                fact = f"other {label} {item.name.meaning.lower()}"
            elif item.name.value == "PRIOR_OWN_VOLUME":
                fact = "prior alone volume"
            else:
                fact = f"{subject} {SR_MEASURES[item.name.meaning]}".removeprefix("all ")
            output.say(fact, About(item.value, 0.05))

    items = next(item for item in content[0].ContentSequence if item.name.meaning == "Qualitative Evaluations")
    codes = [item.value.meaning for item in items.ContentSequence if item.name.meaning.startswith("McDonald area with")]
    sentences.areas(output, " ".join(codes))
    text = " ".join(item.value for item in items.ContentSequence if item.ValueType == "TEXT")
    output.find(text, r"Version (\d+), issued", "version")
    output.find(text, rf"(\d+) lesions?, {ML} in all|No lesions were found", "lesions", "volume")
    for place in LOCATIONS:
        amount = rf"{place.title()}: (?:none|(\d+) lesions?, {ML})"
        output.find(text, amount, f"{place} lesions", f"{place} volume", needed="No lesions were" not in text)
    sentences.impression(output, text)
    sentences.mcdonald(output, text)
    if "Since the study of" in text:
        sentences.change(output, text)
        sentences.revision(output, text)
    return output


def read_sr_lesion(output: Output, group: Any) -> None:
    lesion = group.tracking_identifier.lower()
    site = group.finding_sites[0]
    output.say(f"{lesion} location", site.topographical_modifier.meaning.lower())
    # Laterality (CID 244) has no code for the midline.
    output.say(f"{lesion} side", site.laterality.meaning.lower().replace("bilateral", "midline"))
    for item in group.get_measurements():
        output.say(f"{lesion} {SR_MEASURES[item.name.meaning]}", About(item.value, 0.05))
    codes = {item.name.meaning: item.value.meaning.lower() for item in group.get_qualitative_evaluations()}
    output.say(f"{lesion} uncertain", "uncertain" in codes.values())
    if status := codes.get("Status since the prior study"):
        output.say(f"{lesion} status", status)
    for item in group[0].ContentSequence:
        if item.name.meaning == "Number on the report and overlay" and lesion != f"lesion {item.value}":
            output.faults.append(f"gives {lesion} the number {item.value} too")


def read_pdf(file: Path, expected: dict[str, Any]) -> Output:
    table = f"{ANY_LOCATION} (area|{ANY_STATUS})"
    output = Output("PDF", TOTALS, BY_LOCATION, THEN, OTHER, table, "version|areas|appeared|disappeared")
    # It pictures what is new, enlarged or resolved, and at least the six largest.
    pictured = [fact for fact, value in expected.items() if value in ("new", "enlarged", "resolved")]
    output.required += pictured
    document = pydicom.dcmread(file).EncapsulatedDocument
    raw = subprocess.run(["pdftotext", "-raw", "-", "-"], input=document, capture_output=True, check=True).stdout
    lines = re.split(r"[\n\f]", raw.decode())
    text = " ".join(lines)

    output.find(text, r"Version (\d+), issued", "version")
    sentences.impression(output, text)
    sentences.mcdonald(output, text)
    sentences.other_measurements(output, lines)
    output.find(text, r"(\d) ?of 3 McDonald", "areas")
    if "The lesion load is" in text:
        tiles = rf"(\d+) Lesions?; then (\d+) ([\d.]+) ?ml Then {ML}"
        output.find(text, tiles, "lesions", "then lesions", "volume", "then volume")
        output.say("revised", bool(re.search(rf"Then {ML}, revised", text)))
        output.find(text, r"(\d+) New (\d+) Enlarged (\d+) Resolved", "new", "enlarged", "resolved")
        plot = rf"Disappeared {ML} At both visits {ML} Appeared {ML}"
        output.find(text, plot, "disappeared", "kept", "appeared")
        sentences.revision(output, text)
        read_trend(output, text)
    else:
        output.find(text, r"(\d+) Lesions? ([\d.]+) ?ml Lesion volume", "lesions", "volume")
    for line in lines:
        if row := re.fullmatch(rf"({ANY_LOCATION}) (\d+) {ML} ([a-z ]+?)((?: \d+)*)", line.lower()):
            output.say(f"{row[1]} lesions", int(row[2]))
            output.say(f"{row[1]} volume", ml(row[3]))
            output.say(f"{row[1]} area", row[4])
            for status, count in zip(STATUSES, row[5].split(), strict=False):
                output.say(f"{row[1]} {status}", int(count))
    read_cards(output, text)
    if sum(fact.endswith(" axis") for fact in output.plain()) < min(6, expected["lesions"]):
        output.faults.append("shows too few lesions")
    return output


def read_trend(output: Output, text: str) -> None:
    output.required.append("trend .*")
    bars = re.findall(rf"{ML} (?:revised from {ML} in (\d+) )?(\d{{4}}-\d\d-\d\d) (\d+) lesions?", text)
    for volume, _, _, date, count in bars:
        output.say(f"trend {date} volume", ml(volume))
        output.say(f"trend {date} lesions", int(count))
    for volume, was_volume, was_count, _, count in bars[-2:-1]:
        output.say("reported volume", ml(was_volume or volume))
        output.say("reported lesions", int(was_count or count))


def read_cards(output: Output, text: str) -> None:
    card = (
        rf"(?P<lesion>Lesion \d+)(?:, (?P<status>{ANY_STATUS})|, grown in part)? "
        r"(?P<place>\w+, \w+;? (?:Location uncertain;? )?)"
        r"(?:(?P<then>\d+) to |(?P<was>was ))?(?P<volume>[\d.]+) mm³"
        r"(?:, (?P<axis>[\d.]+) mm)?(?P<cortex> \w+, uncertain)?"
    )
    cards = list(re.finditer(card, text))
    if len(cards) != len(re.findall(r"Lesion \d+[ ,]", text)):
        output.faults.append("has a caption that cannot be read")
    for match in cards:
        lesion = match["lesion"].lower()
        sentences.place(output, lesion, match["place"] + (match["cortex"] or ""))
        output.say(f"{lesion} {'then' if match['was'] else 'volume'}", printed(match["volume"]))
        for name in ("then", "axis"):
            if match[name]:
                output.say(f"{lesion} {name}", printed(match[name]))
        if match["status"]:
            output.say(f"{lesion} status", match["status"])


def read_overlay(files: list[Path], flair: Flair, by_location: dict[str, Array], grown: Array) -> Output:
    """Each lesion of the SEG must have a line of its location's colour around it, and no such line may be elsewhere."""
    output = Output("overlay", f"{ANY_LOCATION} voxels")
    outlined = dict.fromkeys(LOCATIONS, 0)
    if len(files) != len(flair.uids):
        output.faults.append(f"has {len(files)} slices")
    for file in files:
        image = pydicom.dcmread(file)
        z = flair.uids.index(image.SourceImageSequence[0].ReferencedSOPInstanceUID)
        # The picture is placed by its own header, as a viewer does. Its legend lies below the FLAIR.
        pictured = grid_of(image, np.zeros(3))
        rows = flair.grid.indices(pictured.points(np.outer(range(image.Rows), (0, 1, 0))))
        columns = flair.grid.indices(pictured.points(np.outer(range(image.Columns), (0, 0, 1))))
        rows = rows[rows[:, 1] < flair.shape[1]]
        if {*rows[:, 0], *columns[:, 0]} != {z}:
            output.faults.append(f"places slice {image.InstanceNumber} elsewhere than its source")
        under = np.ix_(rows[:, 1], columns[:, 2])
        colours = image.pixel_array[: len(rows)] @ np.array([1 << 16, 1 << 8, 1])
        for place, mask in by_location.items():
            line = colours == COLOURS[place]
            if not line.any() and not mask[z].any():
                continue
            inside = mask[z][under]
            if (line & (inside | ~around(inside, 3))).any():
                output.faults.append(f"has a {place} line on slice {image.InstanceNumber} where the SEG has no edge")
            line |= (colours == GROWTH) & around(grown[z][under], 3)
            parts, count = ndimage.label(mask[z], np.ones((3, 3)))
            for part in range(1, count + 1):
                edge = around((parts == part)[under], 1) & ~inside
                # A label, a ring or a neighbour's line may cover some of it.
                if line[edge].mean() >= 0.5:
                    outlined[place] += int((parts == part).sum())
                else:
                    output.faults.append(f"has too little of a {place} line on slice {image.InstanceNumber}")
    for place, voxels in outlined.items():
        output.say(f"{place} voxels", voxels)
    return output


def around(mask: Array, pixels: int) -> Array:
    return np.asarray(ndimage.maximum_filter(mask, 2 * pixels + 1))
