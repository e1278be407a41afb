"""The atlas's priors for a patch."""

from functools import cache

import nibabel
import numpy as np
import torch
from numpy.random import Generator
from torch import Tensor

from ..product import HOME
from .patches import nearest_bytes

PRIORS = ("white-prior", "grey-prior", "bright-prior")
MISFIT_MM = 1


@cache
def atlas_priors() -> tuple[Tensor, Tensor]:
    """As `nearest_bytes` reads them, and the first voxel's coordinates."""
    images = [nibabel.Nifti1Image.from_filename(HOME / "atlas" / f"{name.split('-')[0]}.nii.gz") for name in PRIORS]
    priors = torch.zeros(*images[0].shape[::-1], 8, dtype=torch.uint8)
    for number, image in enumerate(images):
        priors[..., number] = torch.from_numpy(np.rint(255 * image.get_fdata(dtype=np.float32).T.clip(0, 1)))
    return priors, torch.tensor(images[0].header.get_best_affine()[2::-1, 3].tolist())


def priors_at(random: Generator, template_mm: Tensor) -> Tensor:
    """A little out of place, since the template never fits twice alike."""
    priors, origin_mm = atlas_priors()
    misfit = torch.from_numpy(random.normal(0, MISFIT_MM, 3)).float()
    return nearest_bytes(priors, template_mm + (misfit - origin_mm))[: len(PRIORS)] / 255
