"""A recipe: everything that decides how a pack is trained, read from one TOML file."""

import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from .network import Architecture


@dataclass(frozen=True)
class Source:
    """Case folders of one kind. A folder's name, up to its first hyphen, is its patient."""

    folders: str
    label: str
    """The label's file name, or "deepbet" for a brain mask that deepbet makes from the T1."""
    share: float
    """The share of the patches that is drawn from these cases. What no source claims is synthesised."""
    stripped: bool = False
    slice_mm: float = 1
    """How far apart the FLAIR's slices are, so that painted lesions can be made to match."""


@dataclass(frozen=True)
class Member:
    """One network of the ensemble."""

    name: str
    seed: int
    deep_heads: int
    leave_out: tuple[str, ...] = ()


@dataclass(frozen=True)
class Schedule:
    steps: int
    batch: int
    patch: int
    optimiser: Literal["adamw", "sgd"]
    learning_rate: float
    cross_entropy_weight: float = 1
    review_steps: tuple[int, ...] = ()
    """Before these steps, the network's false positives on its own cases become places to draw patches from."""
    frozen_norm: bool = False
    """Keeps the batch statistics of the phase before, as the exported network does."""


@dataclass(frozen=True)
class Recipe:
    manifest: dict[str, Any]
    """The pack's manifest, but for its networks."""
    architecture: Architecture
    phases: tuple[Schedule, ...]
    sources: tuple[Source, ...]
    members: tuple[Member, ...]

    @property
    def channels(self) -> list[str]:
        return list(self.manifest["input"]["channels"])

    @staticmethod
    def read(file: Path) -> "Recipe":
        tables = tomllib.loads(file.read_text(encoding="utf-8-sig"))
        return Recipe(
            tables["manifest"],
            Architecture(**tables["architecture"]),
            tuple(Schedule(**phase) for phase in tables["phases"]),
            tuple(Source(**source) for source in tables["sources"]),
            tuple(Member(**member) for member in tables["members"]),
        )
