"""Counts and measures the lesions of a mask."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage
from scipy.spatial.distance import cdist

from .facts import LOCATIONS, About, Output

Array = NDArray[Any]


def components(mask: Array) -> list[Array]:
    """The indices of each 26-connected component, largest first."""
    labels, _ = ndimage.label(mask, np.ones((3,) * mask.ndim))
    found = ndimage.value_indices(labels, ignore_value=0).values()
    return sorted((np.transpose(each) for each in found), key=len, reverse=True)


@dataclass(frozen=True)
class Grid:
    to_ras: Array

    def points(self, indices: Array) -> Array:
        return np.asarray(indices @ self.to_ras[:3, :3].T + self.to_ras[:3, 3])

    def indices(self, points: Array) -> Array:
        return np.asarray(np.rint(Grid(np.linalg.inv(self.to_ras)).points(points)), dtype=int)

    def volume(self, voxels: int) -> About:
        # Headers give the spacing with a few digits only.
        mm3 = voxels * abs(float(np.linalg.det(self.to_ras)))
        return About(mm3, 1e-5 * mm3)

    def long_axis(self, indices: Array) -> float:
        """Between the two farthest voxel centres, plus the finest spacing."""
        points = self.points(indices)
        farthest = max(cdist(points[at : at + 500], points).max() for at in range(0, len(points), 500))
        return float(farthest + np.linalg.norm(self.to_ras[:3, :3], axis=0).min())


@dataclass(frozen=True)
class Lesion:
    """A component of all that is lesion at either visit. It has several pieces now if it has split."""

    voxels: Array
    pieces: list[Array]

    def count_in(self, mask: Array) -> int:
        return int(mask[tuple(self.voxels.T)].sum())

    def centre(self, grid: Grid) -> Array:
        return np.asarray(grid.points(self.pieces[0] if self.pieces else self.voxels).mean(axis=0))


def lesions_in(now: Array, gone: Array) -> Iterator[Lesion]:
    pieces = components(now)
    for voxels in components(now | gone):
        members = set(map(tuple, voxels))
        yield Lesion(voxels, [piece for piece in pieces if tuple(piece[0]) in members])


def say_totals(output: Output, grid: Grid, lesions: list[Lesion], prefix: str = "") -> None:
    voxels = sum(len(piece) for lesion in lesions for piece in lesion.pieces)
    output.say(f"{prefix}lesions", sum(bool(lesion.pieces) for lesion in lesions))
    output.say(f"{prefix}voxels", voxels)
    output.say(f"{prefix}volume", grid.volume(voxels))


def say_outlines(output: Output, grid: Grid, lesions: dict[str, Lesion]) -> None:
    say_totals(output, grid, list(lesions.values()))
    output.say("pieces", sum(len(lesion.pieces) for lesion in lesions.values()))
    for name, lesion in lesions.items():
        voxels = sum(map(len, lesion.pieces))
        output.say(f"{name} voxels", voxels)
        output.say(f"{name} pieces", len(lesion.pieces))
        output.say(f"{name} volume", grid.volume(voxels))
        if lesion.pieces:
            output.say(f"{name} axis", About(max(map(grid.long_axis, lesion.pieces)), 0.01))
            for axis, value in zip("RAS", lesion.centre(grid), strict=True):
                output.say(f"{name} {axis}", About(float(value), 0.01))


def say_locations(output: Output, grid: Grid, lesions: dict[str, Lesion], masks: dict[str, Array]) -> None:
    for place in LOCATIONS:
        here = {name: lesion for name, lesion in lesions.items() if lesion.count_in(masks[place])}
        say_totals(output, grid, list(here.values()), f"{place} ")
        for name in here:
            output.say(f"{name} segment", place)


def say_changes(output: Output, grid: Grid, lesions: dict[str, Lesion], masks: dict[str, Array]) -> None:
    """The masks are those of "appeared", "kept" and "disappeared"."""
    for part, mask in masks.items():
        output.say(part, grid.volume(int(mask.sum())))
        for name, lesion in lesions.items():
            output.say(f"{name} {part}", grid.volume(lesion.count_in(mask)))
    then = masks["kept"] | masks["disappeared"]
    output.say("then volume", grid.volume(int(then.sum())))
    output.say("then lesions", sum(bool(lesion.count_in(then)) for lesion in lesions.values()))
    for name, lesion in lesions.items():
        output.say(f"{name} then", grid.volume(lesion.count_in(then)))
