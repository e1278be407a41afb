"""What an output says, as named facts such as "lesions" or "lesion 2 volume". Volumes are in mm³."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

LOCATIONS = ("periventricular", "juxtacortical", "subcortical", "infratentorial")
STATUSES = ("new", "enlarged", "stable", "shrunk", "resolved")
ANY_LOCATION = f"(?:{'|'.join(LOCATIONS)})"
ANY_STATUS = f"(?:{'|'.join(STATUSES)})"

# Patterns of the facts that many outputs must give.
TOTALS = "lesions|volume"
BY_LOCATION = f"{ANY_LOCATION} (lesions|volume)"
CHANGE = f"{ANY_STATUS}|appeared|disappeared"
THEN = "then (lesions|volume)|revised|revised from (lesions|volume)"
OTHER = "other .*"


@dataclass(frozen=True)
class About:
    """A number that was rounded."""

    value: float
    within: float

    def __repr__(self) -> str:
        return f"{self.value:.3f} ± {self.within:g}"


def printed(text: str) -> About:
    """A number that is right to its last digit."""
    return About(float(text), 0.5 / 10 ** len(text.partition(".")[2]))


def ml(text: str) -> About:
    """Millilitres in print. Those with two decimals were rounded to the mm³ first."""
    number = printed(text)
    return About(1000 * number.value, 1000 * number.within + (0.5 if number.within > 0.001 else 0))


def stored_ml(value: float | str) -> About:
    """Millilitres as a number, which drops its trailing zeros."""
    return About(1000 * float(value), 0.5)


def converter(name: str) -> Callable[[str], Any]:
    return ml if name.endswith(("volume", "appeared", "kept")) else int


class Output:
    """An output may give a fact several times. It must give all those that match one of `required`."""

    def __init__(self, name: str, *required: str) -> None:
        self.name = name
        self.required = list(required)
        self.said: list[tuple[str, Any]] = []
        self.faults: list[str] = []

    def say(self, fact: str, value: Any) -> None:
        self.said.append((fact, value))

    def find(self, text: str, pattern: str, *facts: str, needed: bool = True) -> None:
        """Each group of the pattern is a fact: a count, or a volume in ml."""
        matches = list(re.finditer(pattern, text))
        if needed and not matches:
            self.faults.append(f"has nothing like {pattern}")
        for match in matches:
            for fact, value in zip(facts, match.groups(), strict=True):
                self.say(fact, converter(fact)("0" if value in (None, "no", "none") else value))

    def plain(self) -> dict[str, Any]:
        return {fact: value.value if isinstance(value, About) else value for fact, value in self.said}


def agrees(said: Any, expected: Any) -> bool:
    if isinstance(said, About):
        return bool(abs(said.value - expected) <= said.within + 1e-6)
    return bool(said == expected)


def disagreements(output: Output, expected: dict[str, Any]) -> Iterator[str]:
    yield from (f"{output.name} {fault}" for fault in output.faults)
    for fact, value in output.said:
        if fact not in expected or not agrees(value, expected[fact]):
            yield f"{output.name} gives {fact} as {value}, and result.json as {expected.get(fact, 'nothing')}"
    given = output.plain()
    for fact in expected:
        if fact not in given and any(re.fullmatch(pattern, fact) for pattern in output.required):
            yield f"{output.name} leaves out {fact}"
