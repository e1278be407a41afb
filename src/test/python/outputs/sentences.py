"""The sentences that several outputs share."""

import re

from .facts import ANY_LOCATION, LOCATIONS, STATUSES, Output, printed

ML = r"([\d.]+) ml"
STATUS_COUNTS = ", ".join(rf"(\d+) {status}" for status in STATUSES)


def impression(output: Output, text: str) -> None:
    if since := re.search(
        r"There is (?:activity|no new or enlarged lesion) since the study of [^:.]+:? ?([^.]*)", text
    ):
        decreases = "".join(re.findall(r"Of the earlier lesions, [^.]*", text))
        for status in ("new", "enlarged", "shrunk", "resolved"):
            count = re.search(rf"(\d+) (?:has |have )?{status}", since[1] + decreases)
            output.say(status, int(count[1]) if count else 0)
        places = {place: count for count, place in re.findall(rf"(?:(\d+) )?({ANY_LOCATION})", since[1])}
        for place in LOCATIONS:
            # A single location goes without its count.
            output.say(f"{place} new", int(places[place] or since[1].split()[0]) if place in places else 0)
        load = rf"The lesion load is {ML} in (\d+) lesions? \(previously {ML} in (\d+)"
        output.find(text, load, "volume", "lesions", "then volume", "then lesions")
        output.say("revised", "as revised by this comparison" in text)
    elif "No lesion was detected" in text:
        output.say("lesions", 0)
        output.say("volume", 0)
    else:
        output.find(text, rf"(\d+) (?:lesion|small, non-specific spot)s? of {ML} in all", "lesions", "volume")
    involved = re.search(r", with ([^.]*) involvement\.", text)
    areas(output, involved[1] if involved else "")


def areas(output: Output, listed: str) -> None:
    for place in LOCATIONS:
        output.say(f"{place} counts", place in listed.lower())


def mcdonald(output: Output, text: str) -> None:
    output.find(text, r"(\d) of the 3 areas", "areas")
    for listed in re.findall(r"areas in the brain holds? a lesion of 3 mm or more([^.]*)\.", text):
        areas(output, listed)


def change(output: Output, text: str) -> None:
    output.find(text, rf"{STATUS_COUNTS}\. {ML} appeared and {ML} disappeared", *STATUSES, "appeared", "disappeared")


def revision(output: Output, text: str) -> None:
    sentence = rf"revises the prior study's figures, from (\d+) lesions? and {ML} to (\d+) lesions? and {ML}"
    output.say("revised", bool(re.search(sentence, text)))
    facts = ("revised from lesions", "revised from volume", "then lesions", "then volume")
    output.find(text, sentence, *facts, needed=False)
    if any(figures[:2] == figures[2:] for figures in re.findall(sentence, text)):
        output.faults.append("revises the prior's figures to the same figures")


def headline(output: Output, text: str) -> None:
    output.find(text, rf"^(\d+) lesions?, {ML}\.", "lesions", "volume")
    since = r"Since [\d-]+: (\d+) new, (\d+) enlarged, (\d+) resolved"
    output.find(text, since, "new", "enlarged", "resolved", needed=False)


def other_measurements(output: Output, lines: list[str]) -> None:
    """Lines such as "Thalamus: volume 14200.5 mm3"."""
    for line in lines:
        if match := re.fullmatch(r"(\w+): ([a-z ]+) ([\d.]+) mm3", line):
            output.say(f"other {match[1]} {match[2]}", printed(match[3]))


def place(output: Output, lesion: str, text: str) -> None:
    """Such as "Periventricular, left (uncertain)"."""
    location, side = re.findall(r"\w+", text)[:2]
    output.say(f"{lesion} location", location.lower())
    output.say(f"{lesion} side", side)
    output.say(f"{lesion} uncertain", "uncertain" in text)
