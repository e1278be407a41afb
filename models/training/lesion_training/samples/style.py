"""What a recipe asks of every patch."""

from collections.abc import Sequence
from dataclasses import dataclass

from .painting import Shapes


@dataclass(frozen=True)
class Style:
    shapes: Shapes
    channels: Sequence[str] = ("flair", "t1", "white-prior", "grey-prior")
    thick_slices: bool = True
