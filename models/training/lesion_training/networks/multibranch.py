"""The 2D network of Aslani et al. (2019): a ResNet for each sequence, fused at every resolution."""

from dataclasses import dataclass

import torch
from torch import Tensor, nn

from ..schedule import Schedule
from .base import Architecture, Network
from .batch_norm import BatchNorm2d
from .losses import small_lesion_loss


@dataclass(frozen=True)
class MultibranchSize(Architecture):
    widths: tuple[int, ...]
    """A branch's channels at each of its five resolutions, from a half to a thirty-second."""
    blocks: tuple[int, ...]
    """Bottleneck blocks at each resolution after the first."""
    full_resolution_width: int
    """The channels of the last MSFU block, which also sees the images themselves."""
    priors: int = 0
    """So many of the last channels are the atlas's. They have no branch, but go into each."""

    def build(self, channels: int, deep_heads: int) -> "Multibranch":
        return Multibranch(channels, self)


def convolution(inputs: int, outputs: int, kernel: int, stride: int = 1) -> nn.Sequential:
    layer = nn.Conv2d(inputs, outputs, kernel, stride, kernel // 2, bias=False)
    nn.init.xavier_normal_(layer.weight)
    return nn.Sequential(layer, BatchNorm2d(outputs), nn.ReLU())


class Bottleneck(nn.Module):
    def __init__(self, inputs: int, outputs: int, stride: int) -> None:
        super().__init__()
        narrow = max(8, outputs // 4)
        self.residual = nn.Sequential(
            convolution(inputs, narrow, 1), convolution(narrow, narrow, 3, stride), convolution(narrow, outputs, 1)[:2]
        )
        self.shortcut = (
            nn.Identity() if (inputs, stride) == (outputs, 1) else convolution(inputs, outputs, 1, stride)[:2]
        )

    def forward(self, features: Tensor) -> Tensor:
        return torch.relu(self.residual(features) + self.shortcut(features))


def resnet(size: MultibranchSize) -> nn.ModuleList:
    """One stage for each resolution."""
    stages = nn.ModuleList([convolution(1 + size.priors, size.widths[0], 7, 2)])
    for level, (inputs, outputs, blocks) in enumerate(zip(size.widths[:-1], size.widths[1:], size.blocks, strict=True)):
        down = [Bottleneck(inputs, outputs, 2)] if level else [nn.MaxPool2d(3, 2, 1), Bottleneck(inputs, outputs, 1)]
        stages.append(nn.Sequential(*down, *(Bottleneck(outputs, outputs, 1) for _ in range(blocks - 1))))
    return stages


class MMFF(nn.Module):
    """Multi-modal feature fusion: halves and adapts each branch's channels, and joins them."""

    def __init__(self, branches: int, width: int) -> None:
        super().__init__()
        self.width = branches * (width // 2)
        self.adapters = nn.ModuleList(
            nn.Sequential(convolution(width, width // 2, 1), convolution(width // 2, width // 2, 3))
            for _ in range(branches)
        )

    def forward(self, branches: list[Tensor]) -> Tensor:
        return torch.cat([adapt(branch) for adapt, branch in zip(self.adapters, branches, strict=True)], 1)


class MSFU(nn.Module):
    """Multi-scale feature upsampling: halves and upsamples the coarse channels, joins the fine, and halves again."""

    def __init__(self, coarse: int, fine: int, width: int | None = None) -> None:
        super().__init__()
        half = width or coarse // 2
        self.width = width or (half + fine) // 2
        self.up = nn.Sequential(
            convolution(coarse, half, 1),
            nn.ConvTranspose2d(half, half, 2, 2, bias=False),
            BatchNorm2d(half),
            nn.ReLU(),
        )
        self.join = nn.Sequential(convolution(half + fine, self.width, 1), convolution(self.width, self.width, 3))

    def forward(self, coarse: Tensor, fine: Tensor) -> Tensor:
        joined: Tensor = self.join(torch.cat([self.up(coarse), fine], 1))
        return joined


class Multibranch(Network):
    memory_format = torch.channels_last

    def __init__(self, channels: int, size: MultibranchSize) -> None:
        super().__init__()
        self.priors = size.priors
        self.branches = nn.ModuleList(resnet(size) for _ in range(channels - size.priors))
        fusions = [MMFF(len(self.branches), width) for width in size.widths]
        self.fusions = nn.ModuleList(fusions)
        self.ups = nn.ModuleList()
        width = fusions[-1].width
        for fusion in reversed(fusions[:-1]):
            up = MSFU(width, fusion.width)
            self.ups.append(up)
            width = up.width
        self.ups.append(MSFU(width, channels, size.full_resolution_width))
        # One logit and a sigmoid equal the paper's softmax over two. Lesions are rare, and the bias starts so.
        self.head = nn.Conv2d(size.full_resolution_width, 1, 1)
        self.head.bias = nn.Parameter(torch.tensor([-3.0]))

    def forward(self, images: Tensor) -> list[Tensor]:
        priors = images[:, len(self.branches) :]
        branches = [images[:, at : at + 1] for at in range(len(self.branches))]
        branches = [torch.cat([image, priors], 1) for image in branches] if self.priors else branches
        skips = [images]
        for fusion, stages in zip(self.fusions, zip(*self.branches, strict=True), strict=True):
            branches = [stage(branch) for stage, branch in zip(stages, branches, strict=True)]
            skips.append(fusion(branches))
        features = skips.pop()
        for up in self.ups:
            features = up(features, skips.pop())
        return [self.head(features)]

    def loss(self, outputs: list[Tensor], truth: Tensor, schedule: Schedule) -> Tensor:
        """The soft Dice loss, over the whole batch."""
        found, label = outputs[0].sigmoid(), truth[:, :1]
        if schedule.small_lesions:
            return small_lesion_loss(outputs[0], label, truth[:, 1:2], schedule)
        return 1 - (2 * (found * label).sum() + 1) / (found.square().sum() + label.square().sum() + 1)

    def smallest_input(self) -> tuple[int, ...]:
        return (64, 64)

    def scan(self, volumes: Tensor) -> Tensor:
        """From the axial slices alone."""
        rows, columns = volumes.shape[2:]
        padded = nn.functional.pad(volumes, (0, -columns % 32, 0, -rows % 32))
        batches = padded.transpose(0, 1).contiguous(memory_format=self.memory_format).split(8)
        return torch.cat([self(slices)[0][:, 0, :rows, :columns] for slices in batches])
