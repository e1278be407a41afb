import numpy as np
import pytest
import torch

from lesion_training.anatomy.collection import atlas_map
from lesion_training.cases import Case
from lesion_training.regions import Region
from lesion_training.samples.priors import PRIORS
from lesion_training.samples.shapes import Shapes
from lesion_training.samples.style import Style


@pytest.fixture(scope="session")
def style(tmp_path_factory):
    """One cube of 6 mm, deep in the right hemisphere's white matter."""
    voxels = np.argwhere(np.ones((6, 6, 6))) + np.array([24, -15, 29])
    file = tmp_path_factory.mktemp("shapes") / "shapes.npz"
    np.savez(file, mni_mm=voxels.astype(np.int8), sizes=[len(voxels)])
    return Style(Shapes(file), ("flair", "t1", *PRIORS))


@pytest.fixture(scope="session")
def case():
    """Plain white matter with one bright lesion."""
    ones = torch.ones(48, 48, 48)
    label = torch.zeros_like(ones)
    label[14:24, 20:30, 28:38] = 1
    volumes = {"flair": ones + 0.7 * label, "t1": ones, "white-prior": ones, "grey-prior": 0 * ones, "label": label}
    regions = ones * Region.WHITE_MATTER
    regions[0, 0, 0], regions[-1, -1, -1] = Region.LATERAL_VENTRICLE, Region.CORTEX
    return Case("P1-visit2", volumes | {"regions": regions, "bright-prior": 0 * ones}, torch.zeros(3))


@pytest.fixture(scope="session")
def anatomy():
    return atlas_map()
