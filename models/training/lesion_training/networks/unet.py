"""The 3D U-Net of Wiltgen et al. (2024), with its size and normalisation as settings."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import torch
from torch import Tensor, nn

from ..schedule import Schedule
from .base import Architecture, Network
from .losses import supervised_loss


@dataclass(frozen=True)
class UNetSize(Architecture):
    widths: tuple[int, ...]
    """Channels at each level, full resolution first; the last is the bottleneck."""
    convolutions: tuple[int, ...]
    """3x3x3 convolutions at each level, on the way down and again on the way up."""
    norm: Literal["batch", "instance"] = "batch"
    skips: Literal["add", "concatenate"] = "add"

    def build(self, channels: int, deep_heads: int) -> "UNet":
        return UNet(channels, self, deep_heads)


def block(layer: nn.Module, width: int, size: UNetSize) -> nn.Sequential:
    norm = nn.BatchNorm3d(width) if size.norm == "batch" else nn.InstanceNorm3d(width, affine=True)
    return nn.Sequential(layer, norm, nn.LeakyReLU(0.01, inplace=True))


def stack(channels: int, level: int, size: UNetSize) -> nn.Sequential:
    width = size.widths[level]
    inputs = [channels] + [width] * (size.convolutions[level] - 1)
    return nn.Sequential(*(block(nn.Conv3d(n, width, 3, padding=1, bias=False), width, size) for n in inputs))


class UNet(Network):
    def __init__(self, channels: int, size: UNetSize, deep_heads: int) -> None:
        super().__init__()
        widths = size.widths
        steps = list(pairwise(widths))
        self.adds_skips = size.skips == "add"
        self.encoders = nn.ModuleList(stack(w if i else channels, i, size) for i, w in enumerate(widths))
        self.downs = nn.ModuleList(block(nn.Conv3d(a, b, 2, 2, bias=False), b, size) for a, b in steps)
        self.ups = nn.ModuleList(nn.ConvTranspose3d(b, a, 2, 2, bias=False) for a, b in steps)
        self.decoders = nn.ModuleList(
            stack(w if self.adds_skips else 2 * w, i, size) for i, w in enumerate(widths[:-1])
        )
        self.heads = nn.ModuleList(nn.Conv3d(w, 1, 1) for w in widths[: deep_heads + 1])

    def forward(self, images: Tensor) -> list[Tensor]:
        skips = [self.encoders[0](images)]
        for level, down in enumerate(self.downs):
            skips.append(self.encoders[level + 1](down(skips[-1])))
        features = skips.pop()
        logits: list[Tensor] = []
        for level in reversed(range(len(self.decoders))):
            up, skip = self.ups[level](features), skips.pop()
            features = self.decoders[level](skip + up if self.adds_skips else torch.cat([skip, up], 1))
            if level < len(self.heads):
                logits.insert(0, self.heads[level](features))
        return logits

    def loss(self, outputs: list[Tensor], truth: Tensor, schedule: Schedule) -> Tensor:
        return supervised_loss(outputs, truth, schedule.cross_entropy_weight)

    def smallest_input(self) -> tuple[int, ...]:
        return (2 ** (len(self.downs) + 1),) * 3
