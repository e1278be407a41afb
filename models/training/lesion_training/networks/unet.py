"""The 3D U-Net of Wiltgen et al. (2024), with its size and normalisation as settings."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import torch
from torch import Tensor, nn

from ..schedule import Schedule
from .base import Architecture, Network
from .batch_norm import BatchNorm3d
from .losses import small_lesion_loss, structure_loss, supervised_loss, tissue_loss

FLAIR_GAIN = 3
NEGATIVE_SLOPE = 0.01


@dataclass(frozen=True)
class UNetSize(Architecture):
    widths: tuple[int, ...]
    """Channels at each level, full resolution first; the last is the bottleneck."""
    convolutions: tuple[int, ...]
    """3x3x3 convolutions at each level, on the way down and again on the way up."""
    norm: Literal["batch", "instance"] = "batch"
    skips: Literal["add", "concatenate"] = "add"
    centred: bool = False
    """Subtracts 1 from the input and stretches the FLAIR, so that normal tissue is near zero and a lesion near one."""
    maps: int = 1
    """One for lesions or the brain, three for tissues, ten for structures."""
    exclusive: bool = False
    """Each voxel has one class, so the maps are a softmax. Either of the first two channels may then be absent."""

    def build(self, channels: int, deep_heads: int) -> "UNet":
        return UNet(channels, self, deep_heads)


def block(layer: nn.Module, width: int, size: UNetSize) -> nn.Sequential:
    norm = BatchNorm3d(width) if size.norm == "batch" else nn.InstanceNorm3d(width, affine=True)
    return nn.Sequential(layer, norm, nn.LeakyReLU(NEGATIVE_SLOPE))


def stack(channels: int, level: int, size: UNetSize) -> nn.Sequential:
    width = size.widths[level]
    inputs = [channels] + [width] * (size.convolutions[level] - 1)
    return nn.Sequential(*(block(nn.Conv3d(n, width, 3, padding=1, bias=False), width, size) for n in inputs))


class UNet(Network):
    def __init__(self, channels: int, size: UNetSize, deep_heads: int) -> None:
        super().__init__()
        widths = size.widths
        steps = list(pairwise(widths))
        self.exclusive = size.exclusive
        self.adds_skips = size.skips == "add"
        self.encoders = nn.ModuleList(stack(w if i else channels, i, size) for i, w in enumerate(widths))
        self.downs = nn.ModuleList(block(nn.Conv3d(a, b, 2, 2, bias=False), b, size) for a, b in steps)
        self.ups = nn.ModuleList(nn.ConvTranspose3d(b, a, 2, 2, bias=False) for a, b in steps)
        self.decoders = nn.ModuleList(
            stack(w if self.adds_skips else 2 * w, i, size) for i, w in enumerate(widths[:-1])
        )
        self.heads = nn.ModuleList(nn.Conv3d(w, size.maps, 1) for w in widths[: deep_heads + 1])
        # Lesions are rare, and the bias starts so.
        self.heads[0].bias = nn.Parameter(torch.full((size.maps,), -4.0))
        self.gains = torch.tensor([FLAIR_GAIN] + [1.0] * (channels - 1)).view(1, -1, 1, 1, 1) if size.centred else None

    def forward(self, images: Tensor) -> list[Tensor]:
        skips = [self.encoders[0](self.centred(images))]
        for level, down in enumerate(self.downs):
            skips.append(self.encoders[level + 1](down(skips[-1])))
        features = skips.pop()
        logits: list[Tensor] = []
        for level in reversed(range(len(self.decoders))):
            features = self.decoders[level](self.joined(skips.pop(), self.ups[level](features)))
            if level < len(self.heads):
                logits.insert(0, self.heads[level](features))
        return logits

    def centred(self, images: Tensor) -> Tensor:
        return images if self.gains is None else (images - 1) * self.gains.to(images.device)

    def joined(self, skip: Tensor, up: Tensor) -> Tensor:
        return skip + up if self.adds_skips else torch.cat([skip, up], 1)

    def loss(self, outputs: list[Tensor], truth: Tensor, schedule: Schedule) -> Tensor:
        if self.exclusive:
            return structure_loss(outputs[0], truth[:, :1], truth[:, 1:2], truth[:, 2].long())
        if outputs[0].shape[1] > 1:
            return tissue_loss(outputs[0], truth[:, :1], truth[:, 2:3])
        if schedule.small_lesions:
            return small_lesion_loss(outputs[0], truth[:, :1], truth[:, 1:2], schedule)
        return supervised_loss(outputs, truth[:, :1], schedule.cross_entropy_weight)

    def probabilities(self, logits: Tensor) -> Tensor:
        return logits.softmax(1) if self.exclusive else logits.sigmoid()

    def smallest_input(self) -> tuple[int, ...]:
        return (2 ** (len(self.downs) + 1),) * 3
