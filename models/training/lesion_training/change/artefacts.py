"""What one visit can show and the other not, though no lesion has changed. Axes are (z, y, x)."""

import torch
from numpy.random import Generator
from torch import Tensor

from ..interpolation import sample
from ..samples.landmarks import CSF_FLOW
from ..samples.patches import along, blur, lattice, pick, ramp, smooth_noise
from .subjects import Subject


def displaced(volumes: Tensor, shift: Tensor) -> Tensor:
    """Both are (channel, z, y, x). The border's values go on beyond it."""
    size = volumes.shape[-1]
    return sample(volumes, (lattice(size) + size // 2 + shift.movedim(0, -1)).clamp(0, size - 1))


def widening(subject: Subject, mm: float) -> Tensor:
    """The shift that moves the ventricles' walls outwards by up to so much, with the tissue around them."""
    slopes = torch.stack(torch.gradient(blur(subject.ventricles, 3)))
    # A flat wall's slope is 0.13, and a narrow horn has less.
    shift: Tensor = mm * slopes / (slopes.square().sum(0) + 0.05**2).sqrt()
    return blur(shift, 1.2)


def with_flow(random: Generator, flair: Tensor, subject: Subject) -> Tensor:
    """CSF that entered the slice after the inversion is bright, in the ventricles and the cisterns."""
    cisterns = ramp(subject.ground.places.at(CSF_FLOW) - 0.03, 0.06)
    fluid = ramp(0.55 - flair, 0.3) * subject.ventricles.maximum(cisterns * (random.random() < 0.5))
    places = ramp(smooth_noise(random, len(flair), random.uniform(4, 12))[0] - random.uniform(0.3, 1.4), 0.8)
    return flair + random.uniform(0.4, 1.6) * fluid * places


def with_sinuses(random: Generator, flair: Tensor, subject: Subject) -> Tensor:
    """Slow blood in the sinuses and veins, and meninges, at the edge of the brain mask."""
    edge = blur((subject.outside_mm > 0.3).float(), 1.2)
    beyond_tissue = ramp(edge - random.uniform(0.15, 0.5), 0.3).maximum(ramp(edge - 0.04, 0.05) * (flair < 0.6))
    places = ramp(smooth_noise(random, len(flair), random.uniform(5, 14))[0] - random.uniform(0.4, 1.4), 0.5)
    return flair.lerp(torch.tensor(random.uniform(1.2, 2.4)), beyond_tissue * places)


def with_pulsation(random: Generator, flair: Tensor, phase_axis: int, sites: Tensor) -> Tensor:
    """A vessel's ghosts: a bright and dark streak along the phase direction, through one of the sites' voxels."""
    offsets = lattice(len(flair)) + (len(flair) // 2 - pick(random, sites))
    across = (offsets[..., 0] / random.uniform(1.5, 5)).square()
    across = across + (offsets[..., 3 - phase_axis] / random.uniform(1.2, 4)).square()
    wave = (offsets[..., phase_axis] * random.uniform(0.45, 1.5) + random.uniform(0, 6.3)).sin()
    beat = 0.75 * wave + 0.5 * smooth_noise(random, len(flair), 3)[0] + random.uniform(0, 0.4)
    return (flair + random.uniform(0.08, 0.35) * beat * across.clamp(max=30).mul(-0.5).exp()).abs()


def with_scalp_ghost(random: Generator, flair: Tensor) -> Tensor:
    """Curved bands: the ghost of a scalp that lies beyond a patch."""
    size, radius = len(flair), random.uniform(35, 90)
    direction = torch.from_numpy(random.normal(0, 1, 3) * [0.5, 1, 1]).float()
    depth = (lattice(size) - radius * direction / direction.norm()).norm(dim=-1) - radius
    bend, strength = smooth_noise(random, size, random.uniform(8, 20), 2)
    depth, bands = depth + bend, torch.zeros_like(flair)
    for _ in range(random.integers(1, 5)):
        band = ((depth - random.uniform(-0.4, 0.4) * size) / random.uniform(0.8, 2.8)).square().clamp(max=30)
        bands += random.uniform(-0.2, 0.35) * band.mul(-0.5).exp()
    return torch.abs(flair + bands * (0.7 + 0.45 * strength).clamp(min=0))


def with_motion(random: Generator, flair: Tensor, phase_axis: int, strength: float) -> Tensor:
    """Some shots, each of every few lines of k-space, see the head moved by millimetres and with another phase."""
    size, shots = len(flair), int(random.integers(3, 12))
    lines, image = torch.arange(size), flair.to(torch.complex64)
    for shot in random.choice(shots, 1 + shots // 6, replace=False):
        taken = (lines % shots == shot) * (torch.fft.fftfreq(size).abs() > random.uniform(0, 0.04))
        kernel = torch.fft.ifft(taken.float())[(lines[:, None] - lines) % size]
        moved = flair.roll(random.integers(-3, 4, 3).tolist(), (0, 1, 2))
        error = moved * torch.tensor(1j * random.normal(0, 0.3)).exp().to(image.dtype) - flair
        image = image + strength * along(error, phase_axis, kernel)
    magnitude: Tensor = image.abs()
    return magnitude


def brain_mask(random: Generator, subject: Subject, margin_mm: float) -> Tensor:
    """No two visits' masks are alike."""
    uneven = smooth_noise(random, len(subject.outside_mm), 12)[0]
    return subject.outside_mm <= (margin_mm + random.uniform(0.2, 1.2) * uneven).clamp(min=0)
