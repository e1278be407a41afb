"""What a recipe asks of every patch."""

from collections.abc import Sequence
from dataclasses import dataclass

from .shapes import Shapes


@dataclass(frozen=True)
class Style:
    shapes: Shapes
    channels: Sequence[str] = ("flair", "t1", "white-prior", "grey-prior")
    thick_slices: bool = True
    whole_head: bool = False
    thick_share: float = 0.2
    """Of the synthetic patches."""
