"""A recipe: everything that decides how a pack is trained, read from one TOML file."""

import json
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .networks import Architecture, architecture_of
from .product import HOME
from .schedule import Schedule

RECIPES = HOME / "models" / "training" / "recipes"
NO_LABEL = "healthy"


@dataclass(frozen=True)
class Source:
    """Case folders of one kind. A folder's name, up to its first hyphen, is its patient."""

    folders: str
    label: str
    """The label's file name; "healthy" for people without lesions; "deepbet" for its brain mask of the T1."""
    share: float
    """The share of the patches that is drawn from these cases. What no source claims is synthesised."""
    stripped: bool = False
    slice_mm: float = 1
    """How far apart the FLAIR's slices are, so that painted lesions can be made to match."""


@dataclass(frozen=True)
class Anatomy:
    """The label maps from which patches are synthesised."""

    files: str
    leave_out: tuple[str, ...] = ()


@dataclass(frozen=True)
class Member:
    """One network of the ensemble."""

    name: str
    seed: int
    deep_heads: int = 0
    leave_out: tuple[str, ...] = ()


@dataclass(frozen=True)
class Recipe:
    manifest: dict[str, Any]
    """The pack's manifest, but for its networks."""
    architecture: Architecture
    phases: tuple[Schedule, ...]
    sources: tuple[Source, ...]
    members: tuple[Member, ...]
    fine_tuning: tuple[Schedule, ...] = ()
    """Takes the place of the phases when a site starts from the trained pack."""
    thick_slices: bool = True
    """Whether thick slices are simulated from thin ones."""
    pretraining: tuple[Schedule, ...] = ()
    """Phases of one network, from which every member starts."""
    anatomy: Anatomy | None = None
    """Without it, the atlas is the only anatomy."""
    thick_share: float = 0.2
    """The share of the synthetic patches that get thick slices."""

    @property
    def channels(self) -> list[str]:
        return list(self.manifest["input"]["channels"])

    @staticmethod
    def read(file: Path) -> "Recipe":
        try:
            return Recipe.of(tomllib.loads(file.read_text(encoding="utf-8-sig")))
        except KeyError as key:
            raise SystemExit(f"The recipe {file} lacks {key}") from key
        except (OSError, TypeError, ValueError) as failure:
            raise SystemExit(f"The recipe {file} cannot be read: {failure}") from failure

    @staticmethod
    def of(tables: dict[str, Any]) -> "Recipe":
        return Recipe(
            tables["manifest"],
            architecture_of(**tables["architecture"]),
            tuple(Schedule(**phase) for phase in tables["phases"]),
            tuple(Source(**source) for source in tables.get("sources", [])),
            tuple(Member(**member) for member in tables["members"]),
            tuple(Schedule(**phase) for phase in tables.get("fine_tuning", [])),
            tables.get("thick_slices", True),
            tuple(Schedule(**phase) for phase in tables.get("pretraining", [])),
            Anatomy(**tables["anatomy"]) if "anatomy" in tables else None,
            tables.get("thick_share", Recipe.thick_share),
        )


def recipes_of(pack: Path) -> list[Path]:
    """Where its recipe may lie. A site's pack holds its own, and an earlier version has a numbered one."""
    manifest = json.loads((pack / "manifest.json").read_text(encoding="utf-8-sig"))
    names = f"{manifest.get('name')}-{manifest.get('version')}", pack.resolve().name, manifest.get("name")
    return [pack / "recipe.toml", *(RECIPES / f"{name}.toml" for name in dict.fromkeys(names))]


def shipped_recipe(name: str) -> Recipe:
    return Recipe.read(next(file for file in recipes_of(HOME / "models" / name) if file.is_file()))
