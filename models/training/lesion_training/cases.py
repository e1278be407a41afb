"""Training cases, as the product's own preprocessing writes them. Tensors are (z, y, x), like the networks'."""

import json
from dataclasses import dataclass, field
from pathlib import Path

import nibabel
import numpy as np
import torch
from torch import Tensor

from .arrays import Affine, reversed_axes
from .product import product
from .recipe import NO_LABEL, Recipe, Source

IMAGES = ("flair.nii.gz", "t1.nii.gz", "t2.nii.gz")


def patient_of(case_name: str) -> str:
    return case_name.split("-")[0]


@dataclass(frozen=True)
class Case:
    name: str
    volumes: dict[str, Tensor]
    origin_mm: Tensor
    """The MNI coordinates of the first voxel, as (z, y, x)."""
    template_to_mni: Affine = field(default_factory=lambda: np.eye(4))

    @property
    def brain(self) -> Tensor:
        seen = self.volumes["flair"] > 0
        return seen & (self.volumes["brain"] > 0) if "brain" in self.volumes else seen

    @property
    def to_template(self) -> Affine:
        """From voxels to the template's millimetres, both as (z, y, x)."""
        to_mni = nibabel.affines.from_matvec(np.eye(3), self.origin_mm.numpy())
        return np.asarray(reversed_axes(np.linalg.inv(self.template_to_mni).astype(float)) @ to_mni)

    @staticmethod
    def read(folder: Path) -> "Case":
        images = {file.name.split(".")[0]: nibabel.Nifti1Image.from_filename(file) for file in folder.glob("*.nii*")}
        transforms = {name: images.pop(name).affine for name in list(images) if name.startswith("template-to-")}
        volumes = {name: torch.from_numpy(image.get_fdata(dtype=np.float32).T.copy()) for name, image in images.items()}
        origin = torch.tensor(next(iter(images.values())).header.get_best_affine()[2::-1, 3].tolist())
        return Case(folder.name, volumes, origin, transforms.get("template-to-mni", np.eye(4)))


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
    work.mkdir(parents=True, exist_ok=True)
    missing = [folder for folder in folders if not (output / folder.name / "done").exists()]
    if missing:
        # Patches are varied while their median is 1, and z-scored only after that.
        spec = recipe.manifest["input"]
        if spec["normalisation"]["scale"] == "z-score":
            spec = spec | {"normalisation": spec["normalisation"] | {"scale": "median"}}
        # The product has no target of structures, and their input is prepared like that of tissues.
        finds = "tissues" if recipe.manifest["finds"] == "structures" else recipe.manifest["finds"]
        manifest = recipe.manifest | {"finds": finds, "input": spec, "networks": []}
        (work / "manifest.json").write_text(json.dumps(manifest))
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
    if label == NO_LABEL:
        flair = nibabel.Nifti1Image.from_filename(folder / IMAGES[0])
        nibabel.Nifti1Image(np.zeros(flair.shape, np.uint8), flair.affine).to_filename(target / "label.nii.gz")
    if label == "deepbet":
        from deepbet.bet import run_bet  # Only the brain pack needs it.

        run_bet([str(target / "t1.nii.gz")], mask_paths=[str(target / "label.nii.gz")], no_gpu=True)
    return target
