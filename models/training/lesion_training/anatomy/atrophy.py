"""Undoes the atrophy in a label map. Most maps are of old people, and most patients with MS are young."""

import numpy as np
import torch
from scipy import ndimage
from torch.nn import functional

from ..arrays import Labels, Mask
from ..interpolation import sample
from .maps import VENTRICLES, smooth
from .structures import Structure

WIDE_VENTRICLES_MM3 = 25_000


def young(structures: Labels) -> Labels:
    """With narrow lateral ventricles and closed sulci."""
    if (structures == Structure.LATERAL_VENTRICLE).sum() > WIDE_VENTRICLES_MM3:
        ventricles = np.isin(structures, (Structure.LATERAL_VENTRICLE, Structure.PLEXUS))
        structures = drawn_into(ventricles, structures, spacing=2, sigma=2.5, rounds=9)
    hull = smooth((structures >= Structure.WHITE) | np.isin(structures, VENTRICLES), 4) > 0.4
    return drawn_into(hull & (structures == Structure.CSF), structures, spacing=1, sigma=1.8, rounds=5)


def drawn_into(space: Mask, structures: Labels, spacing: int, sigma: float, rounds: int) -> Labels:
    """Warps the map so that the space shrinks. Its nodes lie `spacing` voxels apart, and `sigma` is in nodes."""
    share = torch.from_numpy(space[::spacing, ::spacing, ::spacing].astype(np.float32))[None]
    nodes = torch.from_numpy(np.indices(share.shape[1:], np.float32))
    shift = torch.zeros_like(nodes)
    for _ in range(rounds):
        now = sample(share, (nodes + shift).movedim(0, -1))[0].numpy()
        step = -1.3 * sigma * torch.from_numpy(np.array(np.gradient(smooth(now, sigma))))
        shift = step + sample(shift, (nodes + step).movedim(0, -1))
    sources = spacing * functional.interpolate(shift[None], structures.shape, mode="trilinear")[0].numpy()
    return np.asarray(
        ndimage.map_coordinates(structures, np.indices(structures.shape) + sources, order=0, mode="nearest")
    )
