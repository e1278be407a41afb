"""A 3D U-Net written with 2D convolutions, which ONNX Runtime runs much faster on a CPU. The result is the same.

A volume is (z, channel, y, x), so its slices are the batch, and a slice's neighbours become further channels.
"""

from collections.abc import Iterator

import torch
from torch import Tensor, nn
from torch.nn import functional

from .unet import UNet

SLABS = 4
"""At full resolution the volume goes in so many parts, to bound the memory."""


class Slicewise(nn.Module):
    def __init__(self, network: UNet) -> None:
        super().__init__()
        self.network = network

    @staticmethod
    def suits(network: UNet) -> bool:
        """Instance norm needs the whole volume, and with fewer levels the slabs could be uneven."""
        return (
            isinstance(network.get_submodule("encoders.0.0.1"), nn.BatchNorm3d) and 2 ** len(network.downs) >= 2 * SLABS
        )

    def forward(self, images: Tensor) -> Tensor:
        net = self.network
        slices = net.centred(images)[0].transpose(0, 1)
        finest = through(net.encoders[0], slabs_of(slices))
        skips = [torch.cat([down(net.downs[0], slab) for slab in finest])]
        for level in range(1, len(net.encoders)):
            features = skips.pop() if level == 1 else down(net.downs[level - 1], skips[-1])
            skips += through(net.encoders[level], [features])
        features = skips.pop()
        for level in range(len(net.decoders) - 1, 0, -1):
            (features,) = through(net.decoders[level], [net.joined(skips.pop(), up(net.ups[level], features))])
        joined = [net.joined(skip, up(net.ups[0], slab)) for skip, slab in zip(finest, slabs_of(features), strict=True)]
        kernel, bias = flat(net.heads[0].get_parameter("weight")), net.heads[0].get_parameter("bias")
        logits = [functional.conv2d(slab, kernel, bias) for slab in through(net.decoders[0], joined)]
        return torch.cat(logits).sigmoid().transpose(0, 1)[None]


def slabs_of(volume: Tensor) -> list[Tensor]:
    depth = volume.shape[0] // SLABS
    return [volume[number * depth : (number + 1) * depth] for number in range(SLABS)]


def through(blocks: nn.Module, slabs: list[Tensor]) -> list[Tensor]:
    for block in blocks.children():
        slabs = [convolved(block, slab, padding=1) for slab in with_neighbours(slabs)]
    return slabs


def with_neighbours(slabs: list[Tensor]) -> Iterator[Tensor]:
    for number, slab in enumerate(slabs):
        below = slabs[number - 1][-1:] if number else 0 * slab[:1]
        above = slabs[number + 1][:1] if number + 1 < len(slabs) else 0 * slab[:1]
        depth, channels, rows, columns = slab.shape
        triples = (torch.arange(depth)[:, None] + torch.arange(3)).flatten()
        yield torch.cat([below, slab, above]).index_select(0, triples).view(-1, 3 * int(channels), rows, columns)


def down(block: nn.Module, volume: Tensor) -> Tensor:
    _, channels, rows, columns = volume.shape
    pairs = volume.view(-1, 2 * int(channels), rows, columns)
    return convolved(block, pairs, stride=2)


def up(layer: nn.Module, volume: Tensor) -> Tensor:
    weight = layer.get_parameter("weight")
    wide, narrow = (int(side) for side in weight.shape[:2])
    kernel = weight.permute(2, 1, 3, 4, 0).reshape(8 * narrow, wide, 1, 1)
    pairs = functional.conv2d(volume, kernel)
    return functional.pixel_shuffle(pairs.view(-1, 4 * narrow, *pairs.shape[2:]), 2)


def flat(kernel: Tensor) -> Tensor:
    """Its z axis joins its input channels."""
    wide, narrow, depth, rows, columns = (int(side) for side in kernel.shape)
    return kernel.transpose(1, 2).reshape(wide, depth * narrow, rows, columns)


def convolved(block: nn.Module, volume: Tensor, stride: int = 1, padding: int = 0) -> Tensor:
    convolution, norm, activation = block.children()
    assert isinstance(norm, nn.BatchNorm3d)
    features = functional.conv2d(volume, flat(convolution.get_parameter("weight")), stride=stride, padding=padding)
    features = functional.batch_norm(
        features, norm.running_mean, norm.running_var, norm.weight, norm.bias, eps=norm.eps
    )
    activated: Tensor = activation(features)
    return activated
