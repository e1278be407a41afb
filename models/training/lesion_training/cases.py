"""Training cases, as the product's own preprocessing writes them. Tensors are (z, y, x), like the networks'."""

import json
from dataclasses import dataclass
from pathlib import Path

import nibabel
import numpy as np
import torch
from torch import Tensor

from .product import product
from .recipe import Recipe, Source

IMAGES = ("flair.nii.gz", "t1.nii.gz", "t2.nii.gz")


def patient_of(case_name: str) -> str:
    return case_name.split("-")[0]


@dataclass(frozen=True)
class Case:
    name: str
    volumes: dict[str, Tensor]
    origin_mm: Tensor
    """The MNI coordinates of the first voxel, as (z, y, x)."""

    @property
    def brain(self) -> Tensor:
        seen = self.volumes["flair"] > 0
        return seen & (self.volumes["brain"] > 0) if "brain" in self.volumes else seen

    @staticmethod
    def read(folder: Path) -> "Case":
        images = {file.name.split(".")[0]: nibabel.Nifti1Image.from_filename(file) for file in folder.glob("*.nii*")}
        volumes = {name: torch.from_numpy(image.get_fdata(dtype=np.float32).T.copy()) for name, image in images.items()}
        origin = next(iter(images.values())).header.get_best_affine()[2::-1, 3]
        return Case(folder.name, volumes, torch.tensor(origin.tolist()))


def prepared(recipe: Recipe, source: Source, data: Path, work: Path) -> list[Path]:
    """The source's cases under work/cases, prepared now unless they were before."""
    folders = sorted(data.glob(source.folders))
    if not folders:
        raise SystemExit(f"No case matches {data / source.folders}")
    if any("check-only" in folder.resolve().parts for folder in folders):
        raise SystemExit(f"{source.folders} takes in check-only data, which must never be trained on")
    return prepare(folders, source.label, source.stripped, recipe, work)


def prepare(folders: list[Path], label: str, stripped: bool, recipe: Recipe, work: Path) -> list[Path]:
    output = work / "cases"
    missing = [folder for folder in folders if not (output / folder.name / "done").exists()]
    if missing:
        # Patches are varied while their median is 1, and z-scored only after that.
        spec = recipe.manifest["input"]
        if spec["normalisation"]["scale"] == "z-score":
            spec = spec | {"normalisation": spec["normalisation"] | {"scale": "median"}}
        (work / "manifest.json").write_text(json.dumps(recipe.manifest | {"input": spec, "networks": []}))
        staged = [stage(folder, label, work / "staged" / folder.name) for folder in missing]
        product("prepare", "--pack", work, "--output", output, *(["--stripped"] if stripped else []), *staged)
        for folder in missing:
            (output / folder.name / "done").touch()
    return [output / folder.name for folder in folders]


def stage(folder: Path, label: str, target: Path) -> Path:
    """Lays a case out as the prepare command reads it."""
    target.mkdir(parents=True, exist_ok=True)
    for name, original in (*((image, image) for image in IMAGES), ("label.nii.gz", label)):
        if (folder / original).exists():
            (target / name).write_bytes((folder / original).read_bytes())
    if label == "deepbet":
        from deepbet.bet import run_bet  # Only the brain pack needs it.

        run_bet([str(target / "t1.nii.gz")], mask_paths=[str(target / "label.nii.gz")], no_gpu=True)
    return target
