"""result.json: the facts that every output is held to, and its schema."""

import json
from collections import Counter
from pathlib import Path
from typing import Any

from jsonschema import Draft202012Validator

from . import sentences
from .facts import BY_LOCATION, LOCATIONS, STATUSES, TOTALS, About, Output

SCHEMA = Path(__file__).parents[4] / "docs" / "result.schema.json"
Json = dict[str, Any]

# The ends of the keys of coded measurements, and what the facts call them.
MEASURES = {
    "then_mm3": "then",
    "now_mm3": "volume",
    "appeared_mm3": "appeared",
    "disappeared_mm3": "disappeared",
    "lesions": "lesions",
    "mm3": "volume",
}


def load(prefix: str, of: Json) -> Json:
    return {f"{prefix}lesions": of["lesionCount"], f"{prefix}volume": of["volumeMm3"]}


def facts_of(result: Json) -> Json:
    facts = {"version": result["version"]["number"]} | load("", result["total"])
    facts |= load("networks alone ", result["networksAlone"])
    facts["voxels"] = sum(lesion["voxels"] for lesion in result["lesions"])
    facts["pieces"] = sum(lesion["pieces"] for lesion in result["lesions"])
    facts["possible"] = len(result["possibleLesions"])
    for place in result["locations"]:
        name = place["location"]
        facts |= load(f"{name} ", place) | {f"{name} voxels": place["voxels"]}
        facts[f"{name} area"] = place["mcDonald"].replace("_", " ")
        facts[f"{name} counts"] = place["mcDonald"] in ("involved", "uncertain")
        facts |= {f"{name} {status}": count for status, count in (place["byStatus"] or {}).items()}
    facts["areas"] = sum(facts[f"{name} counts"] for name in LOCATIONS)
    for lesion in result["lesions"]:
        facts |= {f"lesion {lesion['number']} {name}": value for name, value in of_lesion(lesion).items()}
    if result["comparison"]:
        facts |= of_comparison(result["comparison"], [of_lesion(lesion) for lesion in result["lesions"]])
        facts["possible"] += len(result["comparison"]["possibleChanges"])
    for group in result["measurements"]:
        if group["topic"] == "other":
            for each in group["measurements"]:
                facts[f"other {group['label']} {each['name']['meaning'].lower()}"] = each["value"]
                facts[f"key {each['key']}"] = each["value"]
    for figure in (check["measurement"] for check in result["checks"] if check["measurement"]):
        facts[f"quality {figure['name']['meaning']}"] = figure["value"]
    return facts


def of_lesion(lesion: Json) -> Json:
    facts = {name: lesion[name] for name in ("location", "side", "voxels", "pieces")}
    facts |= {"volume": lesion["volumeMm3"], "uncertain": lesion["locationUncertain"]}
    facts |= dict(zip("RAS", lesion["centreRasMm"], strict=True))
    if lesion["confidence"] is not None:
        facts["confidence"] = round(100 * lesion["confidence"])
    if lesion["voxels"]:
        facts |= {"axis": lesion["longAxisMm"], "segment": lesion["location"]}
    if change := lesion["change"]:
        facts |= {"status": lesion["status"], "then": change["volumeThenMm3"], "new": lesion["status"] == "new"}
        facts |= {name: change[f"{name}Mm3"] for name in ("appeared", "kept", "disappeared")}
        facts["comparison only"] = change["comparisonOnly"]
        if change["confidence"] is not None:
            facts["change confidence"] = round(100 * change["confidence"])
    return facts


def of_comparison(change: Json, lesions: list[Json]) -> Json:
    prior = change["trend"][-2]
    facts = change["byStatus"] | load("then ", change["then"]) | {"revised": bool(prior["revisedFrom"])}
    facts |= {name: change[f"{name}Mm3"] for name in ("appeared", "kept", "disappeared")}
    facts |= load("reported ", prior["revisedFrom"] or prior) | load("prior alone ", prior["alone"])
    if prior["revisedFrom"]:
        facts |= load("revised from ", prior["revisedFrom"])
    for visit in change["trend"]:
        facts |= load(f"trend {visit['date']} ", visit)
    # These are summed here, so that the totals of each output are held to its lesions.
    groups = {status: [each for each in lesions if each["status"] == status] for status in STATUSES}
    for name, members in (groups | {"compared": lesions}).items():
        facts[f"{name} lesions"] = len(members)
        for measure in ("then", "volume", "appeared", "disappeared"):
            facts[f"{name} {measure}"] = sum(each[measure] for each in members)
    facts["segment new volume"] = facts["new appeared"]
    facts["segment enlarged volume"] = facts["appeared"] - facts["new appeared"]
    facts["segment stable volume"] = facts["kept"]
    facts["segment gone volume"] = facts["disappeared"]
    return facts


def measurements(result: Json) -> Output:
    """The document repeats its totals as coded measurements, and as the end of the trend."""
    output = Output("measurements", TOTALS, BY_LOCATION)
    for group in result["measurements"]:
        for each in group["measurements"] if group["topic"] in ("lesions", "change") else ():
            end = next(end for end in MEASURES if each["key"].endswith(f"_{end}"))
            subject = each["key"].removesuffix(f"_{end}").replace("_", " ")
            output.say(f"{subject} {MEASURES[end]}".removeprefix("all "), About(each["value"], 0))
    if change := result["comparison"]:
        for prefix, visit in zip(("then ", ""), change["trend"][-2:], strict=True):
            output.say(f"{prefix}lesions", visit["lesionCount"])
            output.say(f"{prefix}volume", About(visit["volumeMm3"], 0))
    return output


def impression(result: Json) -> Output:
    output = Output("impression", TOTALS)
    sentences.impression(output, result["impression"])
    return output


def strict(schema: Any) -> Any:
    """The published schema allows keys that a later release adds. This release must write none."""
    if isinstance(schema, list):
        return [strict(each) for each in schema]
    if not isinstance(schema, dict):
        return schema
    closed = {"additionalProperties": False} if "properties" in schema else {}
    return {key: strict(value) for key, value in schema.items()} | closed


def schema_errors(result: Json) -> list[str]:
    schema = strict(json.loads(SCHEMA.read_text(encoding="utf-8")))
    Draft202012Validator.check_schema(schema)
    validator = Draft202012Validator(schema, format_checker=Draft202012Validator.FORMAT_CHECKER)
    errors = [f"{error.json_path}: {error.message}" for error in validator.iter_errors(result)]
    keys = Counter(each["key"] for group in result["measurements"] for each in group["measurements"])
    numbers = Counter(lesion["number"] for lesion in result["lesions"])
    return errors + [f"{name} is used {count} times" for name, count in (keys + numbers).items() if count > 1]
