"""What a node serves: the list, the study's page, the review, the API and findings.csv."""

import json
import re
from pathlib import Path
from typing import Any

from . import sentences
from .facts import BY_LOCATION, CHANGE, LOCATIONS, OTHER, STATUSES, THEN, TOTALS, Output, ml, printed, stored_ml
from .pages import Element, page, table
from .sentences import ML

Json = dict[str, Any]


def read(folder: Path, uid: str) -> list[Output]:
    def answer(name: str) -> Any:
        return json.loads((folder / name).read_text(encoding="utf-8"))

    (listed,) = (row for row in answer("studies.json")["studies"] if row["uid"] == uid)
    (line,) = (row for row in table(folder / "findings.csv") if row["study_uid"] == uid)
    return [
        api_row("API list", listed),
        api_row("API study", answer("study.json")["study"]),
        csv_line(line),
        list_page(page(folder / "list.html"), uid),
        study_page(page(folder / "study.html")),
        review(answer("review.json")),
    ]


def say_load(output: Output, prefix: str, load: Json) -> None:
    output.say(f"{prefix}lesions", load["lesions"])
    output.say(f"{prefix}volume", stored_ml(load["volumeMl"]))


def api_row(name: str, row: Json) -> Output:
    output = Output(name, TOTALS, BY_LOCATION, CHANGE, THEN, OTHER, "key .*")
    figures = row["figures"]
    output.say("version", row["version"])
    sentences.headline(output, row["headline"])
    sentences.headline(output, row["detail"])
    say_load(output, "", figures)
    say_load(output, "networks alone ", figures["networksAlone"])
    for place in figures["locations"]:
        say_load(output, f"{place['location'].lower()} ", place)
    sentences.areas(output, " ".join(figures["mcDonaldAreas"]))
    sentences.other_measurements(output, [each["text"] for each in figures["measurements"]])
    for each in figures["measurements"]:
        output.say(f"key {each['key']}", each["value"])
    if change := figures["change"]:
        for status in STATUSES:
            output.say(status, change["newLesions" if status == "new" else status])
        for part in ("appeared", "disappeared"):
            output.say(part, stored_ml(change[f"{part}Ml"]))
        totals = change["totals"]
        say_load(output, "then ", {"lesions": totals["lesionsThen"], "volumeMl": totals["mlThen"]})
        say_load(output, "", {"lesions": totals["lesionsNow"], "volumeMl": totals["mlNow"]})
        output.say("revised", bool(change["revisedFrom"]))
        if change["revisedFrom"]:
            say_load(output, "revised from ", change["revisedFrom"])
    return output


def csv_line(line: dict[str, str]) -> Output:
    output = Output("findings.csv", TOTALS, BY_LOCATION, CHANGE, "version|areas|networks alone .*|key .*")
    sentences.headline(output, line["detail"])
    counts = {"lesions": "lesions", "version": "version", "mcdonald_areas": "areas"} | {name: name for name in STATUSES}
    volumes = {"volume_ml": "volume", "appeared_ml": "appeared", "disappeared_ml": "disappeared"}
    for subject in (*LOCATIONS, "networks alone"):
        counts[f"{subject}_lesions".replace(" ", "_")] = f"{subject} lesions"
        volumes[f"{subject}_ml".replace(" ", "_")] = f"{subject} volume"
    for column, cell in line.items():
        if cell and column in counts:
            output.say(counts[column], int(cell))
        elif cell and column in volumes:
            output.say(volumes[column], stored_ml(cell))
        elif cell and column.endswith("_mm3"):
            output.say(f"key {column}", float(cell))
    return output


def list_page(html: Element, uid: str) -> Output:
    output = Output("list", TOTALS, "new|enlarged|resolved")
    for row in html.all("tr"):
        if row.all("a", title=uid):
            sentences.headline(output, row.all("td")[3].text())
    return output


def study_page(html: Element) -> Output:
    output = Output("study page", TOTALS, BY_LOCATION, CHANGE, THEN, OTHER)
    (head,) = html.all("section", id="study")
    output.find(head.text(), r"Version (\d+)", "version")
    sentences.headline(output, head.all("p", **{"class": "lead"})[0].text())
    (findings,) = html.all("section", id="findings")
    for place, count, volume in findings.rows()[1:]:
        prefix = f"{place.lower()} ".removeprefix("all ")
        output.say(f"{prefix}lesions", int(count))
        output.say(f"{prefix}volume", ml(volume.removesuffix(" ml")))
    sentences.other_measurements(output, [paragraph.text() for paragraph in findings.all("p")])
    text = findings.text()
    if "Compared with" in text:
        sentences.change(output, text)
        output.find(text, rf"Lesions then: (\d+) \({ML}\)", "then lesions", "then volume")
        output.find(text, rf"Lesions now: (\d+) \({ML}\)", "lesions", "volume")
        output.say("revised", "has revised from" in text)
        revised = rf"has revised from (\d+) \({ML}\)"
        output.find(text, revised, "revised from lesions", "revised from volume", needed=False)
    return output


def review(answer: Json) -> Output:
    """An item's facts are what the analysis found, such as "Subcortical, left; new, 0 to 125 mm³"."""
    output = Output("review list", TOTALS, r"lesion \d+ (location|volume|status)")
    say_load(output, "", answer["totals"])
    for status, count in answer["totals"]["byStatus"].items():
        output.say(status, count)
    output.say("possible", sum(item["origin"].startswith("possible") for item in answer["items"]))
    for item in (item for item in answer["items"] if item["counts"]):
        lesion = item["title"].lower()
        output.say(f"{lesion} location", item["location"])
        output.say(f"{lesion} volume", item["volumeMm3"])
        if item["status"]:
            output.say(f"{lesion} status", item["status"])
            output.say(f"{lesion} comparison only", "found by the comparison" in item["facts"])
        if not item["decisions"]:
            place, size = item["facts"].split("; ")[:2]
            *then, now = re.findall(r"\d+", size)
            sentences.place(output, lesion, place)
            output.say(f"{lesion} volume", printed(now))
            if then:
                output.say(f"{lesion} then", printed(then[0]))
    return output
