"""The files of `segment`, and of `compare` with two visits."""

import json
from pathlib import Path

import nibabel
import numpy as np

from . import masks, sentences
from .facts import BY_LOCATION, CHANGE, LOCATIONS, STATUSES, THEN, TOTALS, About, Output, ml, printed
from .masks import Array, Grid, Lesion
from .pages import page, table

Row = dict[str, str]
CENTRE = {f"{axis}_mm": axis for axis in "RAS"}
LOAD = {"Num_Lesions": "lesions", "Num_Vox": "voxels", "Lesion_Volume": "volume"}
PARTS = {"Decreased_mm3": "disappeared", "Unchanged_mm3": "kept", "Increased_mm3": "appeared"}


def image(file: Path) -> tuple[Array, Grid]:
    nifti = nibabel.Nifti1Image.from_filename(file)
    return np.asarray(nifti.dataobj), Grid(nifti.affine)


def check_copy(output: Output, file: Path, lesions: Array) -> None:
    """Only a whole command writes the mask without labels."""
    if file.exists() and not np.array_equal(image(file)[0] > 0, lesions):
        output.faults.append(f"differ from {file.name}")


def say_cells(output: Output, prefix: str, row: Row, columns: dict[str, str]) -> None:
    for column, fact in columns.items():
        cell = row[column]
        output.say(prefix + fact, cell.lower() if cell.isalpha() else printed(cell))


def numbered(lesions: list[Lesion], grid: Grid, rows: list[Row]) -> dict[str, Lesion]:
    """A mask has no numbers, so each lesion gets that of the table's nearest centre."""
    centres = np.array([[float(row[column]) for column in CENTRE] for row in rows])
    named = {}
    for lesion in lesions:
        name = f"lesion {rows[np.linalg.norm(centres - lesion.centre(grid), axis=1).argmin()]['Lesion']}"
        named[f"{name} again" if name in named else name] = lesion
    return named


def of_segment(folder: Path) -> list[Output]:
    tables = Output("tables", TOTALS, BY_LOCATION, r"lesion \d+ (location|side|volume|axis)")
    say_cells(tables, "", table(folder / "lesion_stats.csv")[0], LOAD)
    for row in table(folder / "annotated_lesion_stats.csv"):
        say_cells(tables, f"{row['Region'].lower()} ", row, LOAD)
    rows = table(folder / "lesions.csv")
    columns = {
        "Region": "location",
        "Side": "side",
        "Num_Vox": "voxels",
        "Volume_mm3": "volume",
        "Long_Axis_mm": "axis",
    }
    for row in rows:
        say_cells(tables, f"lesion {row['Lesion']} ", row, columns | CENTRE)

    images = Output("masks", TOTALS, BY_LOCATION, r"lesion \d+ (volume|axis|segment)")
    labels, grid = image(folder / "space-flair_desc-annotated_seg-lst.nii.gz")
    now = labels > 0
    check_copy(images, folder / "space-flair_seg-lst.nii.gz", now)
    lesions = numbered(list(masks.lesions_in(now, np.zeros_like(now))), grid, rows)
    masks.say_outlines(images, grid, lesions)
    masks.say_locations(images, grid, lesions, {place: labels == at for at, place in enumerate(LOCATIONS, 1)})
    return [tables, images, findings_json(folder / "findings.json")]


def findings_json(file: Path) -> Output:
    output = Output(file.name, TOTALS, BY_LOCATION, r"lesion \d+ (location|side|volume|axis)")
    findings = json.loads(file.read_text(encoding="utf-8"))
    for prefix, load in ({"": findings} | {f"{name} ": each for name, each in findings["locations"].items()}).items():
        output.say(f"{prefix}lesions", load["lesionCount"])
        output.say(f"{prefix}volume", About(load["volumeMm3"], 0.0005))
    sentences.areas(output, " ".join(findings["mcDonaldAreas"]))
    output.say("possible", len(findings["possibleLesions"]))
    for lesion in findings["lesions"]:
        prefix = f"lesion {lesion['number']} "
        for name in ("location", "side", "voxels"):
            output.say(prefix + name, lesion[name])
        output.say(prefix + "uncertain", lesion["locationUncertain"])
        output.say(prefix + "volume", About(lesion["volumeMm3"], 0.0005))
        output.say(prefix + "axis", About(lesion["longAxisMm"], 0.05))
    return output


def of_compare(folder: Path) -> list[Output]:
    tables = Output("tables", TOTALS, CHANGE, r"lesion \d+ (location|side|status|volume|then)")
    then, now = table(folder / "visits.csv")
    for row, own, prefix in ((then, "prior alone ", "then "), (now, "networks alone ", "")):
        say_cells(tables, own, row, {"Own_Lesions": "lesions", "Own_Volume_mm3": "volume"})
        say_cells(tables, prefix, row, {"Lesions": "lesions", "Volume_mm3": "volume"})
    say_cells(tables, "", now, PARTS | {status.title(): status for status in STATUSES})
    rows = table(folder / "lesion_changes.csv")
    columns = {"Region": "location", "Side": "side", "Status": "status"}
    columns |= {"Volume_Then_mm3": "then", "Volume_Now_mm3": "volume"}
    for row in rows:
        say_cells(tables, f"lesion {row['Lesion']} ", row, columns | PARTS | CENTRE)

    images = Output("masks", TOTALS, r"lesion \d+ (volume|axis|then)")
    labels, grid = image(folder / "change_1_2.nii.gz")
    lesions = numbered(list(masks.lesions_in(labels > 1, labels == 1)), grid, rows)
    masks.say_outlines(images, grid, lesions)
    masks.say_changes(images, grid, lesions, {part: labels == at for at, part in enumerate(PARTS.values(), 1)})
    check_copy(images, folder / "lesions_updated_2.nii.gz", labels > 1)
    if (folder / "result_1_2.json").read_bytes() != (folder / "result.json").read_bytes():
        tables.faults.append("lie beside two different results")
    return [tables, images, report_html(folder / "report.html")]


def report_html(file: Path) -> Output:
    output = Output(file.name, TOTALS, CHANGE, THEN, r"lesion \d+ (location|side|status|volume|then)")
    html = page(file)
    visits, *lesion_tables = html.all("table")
    then, now = visits.rows()[2:]
    for row, prefix in ((then, "then "), (now, "")):
        output.say(f"{prefix}lesions", int(row[1]))
        output.say(f"{prefix}volume", ml(row[2].removesuffix(" ml")))
    output.find(" ".join(now[3:]), rf"(\d+) {sentences.ML} {sentences.ML}", "new", "appeared", "disappeared")
    (counts,) = html.all("div", **{"class": "counts"})
    for status in STATUSES:
        output.find(counts.text(), rf"(\d+) {status.title()}", status)
    sentences.revision(output, html.text())
    for name, status, place, *volumes in (row for each in lesion_tables for row in each.rows()[1:]):
        lesion = f"lesion {name.split()[0]}"
        output.say(f"{lesion} status", status.lower())
        sentences.place(output, lesion, place)
        for fact, cell in zip(("then", "volume", "appeared", "disappeared"), volumes[:4], strict=True):
            output.say(f"{lesion} {fact}", printed(cell))
    return output
