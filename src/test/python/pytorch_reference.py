"""A shipped pack's first network in PyTorch, on the inputs in a folder. The cortical network gets them untiled."""

import sys
from pathlib import Path

import nibabel
import torch
from torch.nn import functional

from lesion_training.cases import Case
from lesion_training.recipe import shipped_recipe
from lesion_training.weights import load_weights


def probability(name, volumes):
    recipe = shipped_recipe(name)
    images = torch.stack([volumes[channel] for channel in recipe.channels])
    network = recipe.architecture.build(len(images), 0).eval()
    load_weights(network, Path("models") / name / "a.onnx")
    if "slices" in recipe.manifest["input"]:
        planes = [network(images.movedim(axis + 1, 0))[0][:, 0].movedim(0, axis) for axis in range(3)]
        return torch.stack(planes).sigmoid().median(0).values
    answer = network(images[None])[0][0, 0].sigmoid()
    return functional.pad(answer, [(images.shape[-1] - answer.shape[-1]) // 2] * 6)


for folder in Path(sys.argv[1]).iterdir():
    with torch.no_grad():
        values = probability(folder.name, Case.read(folder).volumes)
    nibabel.Nifti1Image(values.numpy().T, nibabel.load(folder / "flair.nii").affine).to_filename(folder / "pytorch.nii")
