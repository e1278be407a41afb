"""The three-level 3D U-Net of La Rosa et al. (2020). Its convolutions are unpadded: an 88-cube gives a 48-cube."""

from dataclasses import dataclass

import torch
from torch import Tensor, nn
from torch.nn import functional

from ..schedule import Schedule
from .base import Architecture, Network
from .batch_norm import BatchNorm3d
from .losses import small_lesion_loss

CORTICAL_WEIGHT = 5
SLAB, MARGIN = 64, 20


@dataclass(frozen=True)
class CorticalSize(Architecture):
    down: tuple[tuple[int, int], ...]
    """The channels of each level's two convolutions, full resolution first."""
    up: tuple[tuple[int, int], ...]
    """For each step back up: the channels of the up-convolution, and of the two convolutions after it."""

    def build(self, channels: int, deep_heads: int) -> "CorticalUNet":
        return CorticalUNet(channels, self)


def pair(inputs: int, first: int, second: int) -> nn.Sequential:
    layers: list[nn.Module] = []
    for before, after in ((inputs, first), (first, second)):
        layers += [nn.Conv3d(before, after, 3, bias=False), BatchNorm3d(after), nn.ReLU()]
    return nn.Sequential(*layers)


def cropped(volumes: Tensor, margin: int) -> Tensor:
    return volumes[..., margin:-margin, margin:-margin, margin:-margin] if margin else volumes


class CorticalUNet(Network):
    def __init__(self, channels: int, size: CorticalSize) -> None:
        super().__init__()
        self.padded = False
        self.encoders, self.ups, self.decoders = nn.ModuleList(), nn.ModuleList(), nn.ModuleList()
        for first, second in size.down:
            self.encoders.append(pair(channels, first, second))
            channels = second
        for (raised, width), (_, skip) in zip(size.up, reversed(size.down[:-1]), strict=True):
            self.ups.append(nn.ConvTranspose3d(channels, raised, 2, 2))
            self.decoders.append(pair(raised + skip, width, width))
            channels = width
        self.head = nn.Conv3d(channels, 1, 1)
        self.head.bias = nn.Parameter(torch.tensor([-4.0]))

    def begin(self, schedule: Schedule) -> None:
        super().begin(schedule)
        self.pad(schedule.padded)

    def pad(self, padded: bool) -> None:
        """The weights are the same either way, and away from the border so is the answer."""
        self.padded = padded
        for layer in self.modules():
            if isinstance(layer, nn.Conv3d) and layer is not self.head:
                layer.padding = (int(padded),) * 3

    def forward(self, images: Tensor) -> list[Tensor]:
        skips = [self.encoders[0](images)]
        for encoder in self.encoders[1:]:
            skips.append(encoder(functional.max_pool3d(skips[-1], 2)))
        features, margin = skips.pop(), 4
        for up, decoder in zip(self.ups, self.decoders, strict=True):
            features = decoder(torch.cat([up(features), cropped(skips.pop(), 0 if self.padded else margin)], 1))
            margin = 2 * (margin + 4)
        return [self.head(features)]

    def loss(self, outputs: list[Tensor], truth: Tensor, schedule: Schedule) -> Tensor:
        """Cross-entropy. The truth's last channel holds the cortical lesions."""
        logits = outputs[0]
        truth = cropped(truth, (truth.shape[-1] - logits.shape[-1]) // 2)
        lesions, weights = truth[:, :1], 1 + (CORTICAL_WEIGHT - 1) * truth[:, -1:]
        if schedule.small_lesions:
            return small_lesion_loss(logits, lesions, truth[:, 1:2].maximum(weights * (truth[:, 1:2] > 0)), schedule)
        return schedule.cross_entropy_weight * functional.binary_cross_entropy_with_logits(logits, lesions, weights)

    def smallest_input(self) -> tuple[int, ...]:
        return (48, 48, 48)

    def scan(self, volumes: Tensor) -> Tensor:
        """In slabs, because a whole head at once takes 6 GB."""
        was_padded, slabs = self.padded, []
        self.pad(True)
        for first in range(0, volumes.shape[1], SLAB):
            start = max(0, first - MARGIN)
            slabs.append(super().scan(volumes[:, start : first + SLAB + MARGIN])[first - start :][:SLAB])
        self.pad(was_padded)
        return torch.cat(slabs)
