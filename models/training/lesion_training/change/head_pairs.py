"""A whole head at two visits, each placed, spoilt and scanned by itself, with the truth of what has changed."""

import math
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import nibabel
import numpy as np
import torch
from numpy.random import Generator
from scipy import ndimage
from scipy.spatial.transform import Rotation
from torch import Tensor

from ..arrays import NEIGHBOURS, Affine, reversed_axes
from ..samples.acquisition import Slices
from ..samples.patches import along, lattice, moved, smooth_noise
from ..samples.shapes import Shapes
from . import artefacts
from .course import Course
from .protocols import Protocol, severity_of
from .subjects import Subject

ARTEFACT_SHARES = {"flow": 0.4, "sinuses": 0.4, "pulsation": 0.35, "motion": 0.25}
"""Of the visits."""
POSTERIOR_FOSSA_TOP_MM = -20
KINDS = ("resolved", "shrunk"), ("new", "enlarged")


@dataclass(frozen=True)
class Visit:
    protocol: Protocol
    artefacts: list[str]
    pose: Affine
    """From the scanner's millimetres to the subject's, both as (z, y, x) from the centre."""
    shift: Tensor
    slices: Slices | None

    @staticmethod
    def draw(random: Generator, protocol: Protocol, warp: Tensor) -> "Visit":
        size = warp.shape[-1]
        turn = Rotation.from_rotvec(random.normal(0, 0.04, 3)).as_matrix()
        pose = nibabel.affines.from_matvec(turn, random.uniform(-2, 2, 3))
        shift = (moved(lattice(size), pose) - lattice(size)).movedim(-1, 0) + warp
        slices = Slices.draw(random, size, protocol.slice_mm, protocol.slice_axis) if protocol.slice_mm > 1 else None
        names = [name for name, share in ARTEFACT_SHARES.items() if random.random() < share]
        return Visit(protocol, names, pose, shift, slices)

    def scanned(self, random: Generator, flair: Tensor, subject: Subject, margin_mm: float, severity: float) -> Tensor:
        """The skull comes off last, so that the scalp has left its ghosts."""
        phase_axis = 1 if self.protocol.slice_axis == 2 else 2
        if "flow" in self.artefacts:
            flair = artefacts.with_flow(random, flair, subject)
        if "sinuses" in self.artefacts:
            flair = artefacts.with_sinuses(random, flair, subject)
        if "pulsation" in self.artefacts:
            sites = ((subject.outside_mm == 0) & (subject.ground.places.z < POSTERIOR_FOSSA_TOP_MM)).nonzero()
            for _ in range(3 if len(sites) else 0):
                flair = artefacts.with_pulsation(random, flair, phase_axis, sites)
        brain = artefacts.brain_mask(random, subject, margin_mm).float()
        flair, brain = artefacts.displaced(torch.stack([flair, brain]), self.shift)
        if "motion" in self.artefacts:
            flair = artefacts.with_motion(random, flair, phase_axis, random.uniform(0.2, 0.8))
        both = torch.stack([self.protocol.degraded(random, flair, severity), brain])
        flair, brain = along(both, self.slices.axis, self.slices.acquire) if self.slices else both
        return torch.where(brain > 0.5, (1000 * flair).clamp(min=1), 0)

    def centres(self, size: int) -> Tensor:
        """Of the slices, in voxels of the subject's grid."""
        if not self.slices:
            return torch.arange(size).float()
        middle = len(self.slices.acquire) // 2
        at = (self.slices.restore[:, middle] * torch.arange(size)).sum() / self.slices.restore[:, middle].sum()
        return at + (torch.arange(len(self.slices.acquire)) - middle) * self.protocol.slice_mm

    def numbered(self, numbers: Tensor) -> Tensor:
        """Each voxel of the scan gets the highest number that lies within it."""
        size, axis = len(numbers), self.protocol.slice_axis
        points = (lattice(size) + size // 2 + self.shift.movedim(0, -1)).round().clamp(0, size - 1).long()
        planes = numbers[points.unbind(-1)].movedim(axis, 0)
        nearest = (self.centres(size)[:, None] - torch.arange(size)).abs().argmin(0)
        slices = planes.new_zeros(len(self.centres(size)), size, size)
        for plane, at in zip(planes, nearest.tolist(), strict=True):
            slices[at] = slices[at].maximum(plane)
        return slices.movedim(0, axis)

    def write(self, volume: Tensor, file: Path) -> None:
        size, axis = self.shift.shape[-1], self.protocol.slice_axis
        affine = nibabel.affines.from_matvec(np.eye(3), np.full(3, -(size // 2), float))
        affine[axis, axis] = self.protocol.slice_mm
        affine[axis, 3] += float(self.centres(size)[0])
        file.parent.mkdir(parents=True, exist_ok=True)
        nibabel.Nifti1Image(volume.short().numpy().T, reversed_axes(affine)).to_filename(file)


def changes_of(course: Course) -> tuple[Tensor, list[dict[str, Any]]]:
    """The changes numbered from 1, and the kind and painted volume of each."""
    numbers, changes = np.zeros(course.gained.shape[1:], np.int16), list[dict[str, Any]]()
    for visit, kinds in enumerate(KINDS):
        parts, _ = ndimage.label(course.gained[visit].numpy() > 0.5, NEIGHBOURS)
        for part, box in enumerate(ndimage.find_objects(parts), 1):
            own = parts[box] == part
            wider = tuple(slice(max(0, side.start - 1), side.stop + 1) for side in box)
            touched = ndimage.binary_dilation(parts[wider] == part, NEIGHBOURS)
            old = (course.lesions[1 - visit][wider].numpy()[touched] > 0.5).any()
            old |= course.contrast[1 - visit][box].numpy()[own].mean() > 0.02
            changes.append({"number": len(changes) + 1, "kind": kinds[int(old)], "volume_mm3": int(own.sum())})
            numbers[box][own] = len(changes)
    return torch.from_numpy(numbers), changes


def write_pair(
    random: Generator,
    subject: Subject,
    shapes: Shapes,
    protocols: tuple[Protocol, Protocol],
    stable: bool,
    folder: Path,
) -> dict[str, Any]:
    """Writes the images in the layout of the real pairs, and gives what is known of them."""
    size, level = len(subject.lesions), math.exp(random.uniform(math.log(0.9), math.log(2)))
    counts = (0, 0) if stable else (int(random.integers(3)), int(random.integers(4, 14)))
    course = Course.draw(random, subject, shapes, level, int(random.integers(5, 45)), counts)
    distortion_mm = random.uniform(1, 2) if random.random() < 0.4 else random.uniform(0, 0.5)
    widening_mm = random.uniform(0.5, 3) if random.random() < 0.35 else 0
    warp = smooth_noise(random, size, random.uniform(35, 70), 3) * (distortion_mm / math.sqrt(3))
    warp = warp + artefacts.widening(subject, widening_mm) if widening_mm else warp
    margin_mm, severity, visits = random.uniform(0.5, 3), severity_of(random), []
    for number, protocol in enumerate(protocols):
        visit = Visit.draw(random, protocol, (number - 0.5) * warp)
        flair = visit.scanned(random, course.flair(subject, number), subject, margin_mm, severity)
        visit.write(flair, folder / f"visit{number + 1}" / "flair.nii.gz")
        visits.append(visit)
    numbers, changes = changes_of(course)
    visits[1].write(visits[1].numbered(numbers), folder / "visit2" / "change.nii.gz")
    return {
        "stable": stable,
        "visits": [asdict(visit.protocol) | {"artefacts": visit.artefacts} for visit in visits],
        "severity": round(severity, 2),
        "distortion_mm": round(distortion_mm, 2),
        "ventricles_widened_mm": round(widening_mm, 2),
        "earlier_to_later": reversed_axes(np.linalg.inv(visits[1].pose) @ visits[0].pose).tolist(),
        "changes": changes,
    }
