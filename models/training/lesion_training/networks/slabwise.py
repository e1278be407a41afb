"""A 3D U-Net as loops of 2D convolutions over thin slabs, which ONNX Runtime runs much faster on a CPU.

A volume is (z, channel, y, x), so its slices are the batch, and a slice's neighbours become further channels.
Features at full resolution are never held for the whole volume: the decoder computes its skip again.
The result is the network's own, except in the margin of the box around each slab's FLAIR. Beyond it, it is zero.
For a network that can do without the FLAIR, the box is that around the FLAIR and the T1.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import onnx
from onnx import TensorProto, helper
from torch import nn

from .graph import Graph, Value
from .unet import NEGATIVE_SLOPE, UNet

SLICES = 4
NORM_WEIGHTS = ("weight", "bias", "running_mean", "running_var")


@dataclass(frozen=True)
class Slab:
    """`count` slices from `first` on, and `halo` more on either side."""

    first: Value
    count: int
    halo: int = 0
    box: tuple[Value, Value] | None = None
    """Where its rows and columns start and end; without it, all of them."""


Features = Callable[[Slab], Value]


def suits(network: UNet) -> bool:
    """Instance norm needs the whole volume."""
    return isinstance(network.get_submodule("encoders.0.0.1"), nn.BatchNorm3d) and len(network.downs) > 0


class Slabwise:
    def __init__(self, network: UNet) -> None:
        self.network, self.graph = network, Graph(network)
        self.op, self.levels = self.graph.op, len(network.encoders)
        self.images = self.op("Squeeze", "images", [0])
        depth = self.op("Gather", self.op("Shape", self.images), 1)
        self.depths = [self.op("Div", depth, 2**level) for level in range(self.levels)]

    def model(self) -> onnx.ModelProto:
        skips = [self.through("encoders", 0, self.centred)]
        for level in range(1, self.levels):
            skips.append(self.through("encoders", level, self.held(partial(self.down, level - 1, skips[-1]), level)))
        features = skips.pop()
        for level in reversed(range(self.levels - 1)):
            joined = partial(self.joined, level, skips.pop(), features)
            features = self.through("decoders", level, self.held(joined, level) if level else joined)
        maps = self.graph.concatenated(partial(self.probabilities, features), self.depths[0], self.step(0))
        channels, answers = self.inputs_of("encoders.0.0.0"), len(self.graph.state["heads.0.bias"])
        return self.graph.model(
            helper.make_tensor_value_info("images", TensorProto.FLOAT, [1, channels, "z", "y", "x"]),
            self.op("Unsqueeze", self.op("Transpose", maps, perm=[1, 0, 2, 3]), [0]),
            helper.make_tensor_value_info("probability", TensorProto.FLOAT, [1, answers, "z", "y", "x"]),
        )

    def step(self, level: int) -> int:
        """It divides the depth of any volume that the network takes."""
        return min(SLICES, 1 << (self.levels - 1 - level))

    def held(self, features: Features, level: int) -> Features:
        """Computes them once for the whole volume."""
        step = self.step(level)
        volume = self.graph.concatenated(lambda first: features(Slab(first, step)), self.depths[level], step)
        return partial(self.read, volume, level, 0)

    def through(self, side: str, level: int, features: Features) -> Features:
        for number in range(self.blocks_of(side, level)):
            features = partial(self.convolved, f"{side}.{level}.{number}", level, features)
            features = self.held(features, level) if level else features
        return features

    def slices_of(self, slab: Slab, level: int) -> tuple[Value, Value]:
        """Their numbers, and those of the nearest slices that the volume has."""
        wanted = self.op("Add", slab.first, np.arange(-slab.halo, slab.count + slab.halo))
        return wanted, self.op("Clip", wanted, 0, self.op("Sub", self.depths[level], 1))

    def read(self, volume: Value, level: int, axis: int, slab: Slab) -> Value:
        slices = self.op("Gather", volume, self.slices_of(slab, level)[1], axis=axis)
        return self.op("Slice", slices, *slab.box, [2, 3]) if slab.box else slices

    def centred(self, slab: Slab) -> Value:
        images, gains = self.op("Transpose", self.read(self.images, 0, 1, slab), perm=[1, 0, 2, 3]), self.network.gains
        return images if gains is None else self.op("Mul", self.op("Sub", images, np.float32(1)), gains[..., 0].numpy())

    def convolved(self, block: str, level: int, features: Features, slab: Slab) -> Value:
        wider = replace(slab, halo=slab.halo + 1)
        inside = self.op("Cast", self.op("Equal", *self.slices_of(wider, level)), to=TensorProto.FLOAT)
        padded = self.op("Mul", features(wider), self.op("Unsqueeze", inside, [1, 2, 3]))
        triples = self.op("Gather", padded, np.arange(slab.count + 2 * slab.halo)[:, None] + np.arange(3))
        return self.block(block, self.regrouped(triples, 3 * self.inputs_of(f"{block}.0")), pads=[1] * 4)

    def down(self, level: int, features: Features, slab: Slab) -> Value:
        finer = features(Slab(self.op("Mul", slab.first, 2), 2 * slab.count))
        pairs = self.regrouped(finer, 2 * self.inputs_of(f"downs.{level}.0"))
        return self.block(f"downs.{level}", pairs, strides=[2, 2])

    def joined(self, level: int, skip: Features, coarse: Features, slab: Slab) -> Value:
        op, (wide, narrow, *_) = self.op, self.graph.state[f"ups.{level}.weight"].shape
        box = slab.box and (op("Div", slab.box[0], 2), op("Div", slab.box[1], 2))
        below = coarse(Slab(op("Div", slab.first, 2), slab.count // 2, (slab.halo + 1) // 2, box))
        kernel = op("Transpose", self.graph.weight(f"ups.{level}.weight"), perm=[2, 1, 3, 4, 0])
        up = self.regrouped(op("Conv", below, op("Reshape", kernel, [-1, wide, 1, 1])), 4 * narrow)
        up = self.interleaved(op("Slice", up, [1], [-1]) if slab.halo % 2 else up, narrow)
        return op("Add", skip(slab), up) if self.network.adds_skips else op("Concat", skip(slab), up, axis=1)

    def interleaved(self, phases: Value, channels: int) -> Value:
        """DepthToSpace as two transpositions, which ONNX Runtime runs faster."""
        op = self.op
        along_x = op("Transpose", op("Reshape", phases, [0, 2 * channels, 2, -1]), perm=[0, 1, 3, 2])
        rows = op("Reshape", along_x, op("Concat", [0, channels, 2], op("Shape", phases, start=2, end=3), [-1], axis=0))
        shape = op("Concat", [0, channels], op("Mul", op("Shape", phases, start=2), 2), axis=0)
        return op("Reshape", op("Transpose", rows, perm=[0, 1, 3, 2, 4]), shape)

    def probabilities(self, features: Features, first: Value) -> Value:
        """Only where the slab has an image, since much of the volume lies outside the brain."""
        op, slab = self.op, Slab(first, self.step(0))
        images, exclusive = self.read(self.images, 0, 1, slab), self.network.exclusive
        signal = op("Gather", images, 0)
        start, end, sides = self.box_of(op("Max", signal, op("Gather", images, 1)) if exclusive else signal)
        kernel, bias = self.flat("heads.0"), self.graph.weight("heads.0.bias")
        logits = op("Conv", features(replace(slab, box=(start, end))), kernel, bias)
        maps = op("Softmax", logits, axis=1) if exclusive else op("Sigmoid", logits)
        return op("Pad", maps, op("Concat", [0, 0], start, [0, 0], op("Sub", sides, end), axis=0))

    def box_of(self, flair: Value) -> tuple[Value, Value, Value]:
        """Start, end and the whole sides, as (row, column). It is even, and its border's padding reaches no signal."""
        op, sides = self.op, self.op("Shape", flair, start=1)
        margin = self.blocks_of("encoders", 0) + self.blocks_of("decoders", 0)
        signal = op("Sign", op("Abs", flair))
        profiles = [op("ReduceMax", signal, axes=axes, keepdims=0) for axes in ([0, 2], [0, 1])]
        first, last = (
            op("Concat", *(op("ArgMax", profile, select_last_index=last) for profile in profiles), axis=0)
            for last in (0, 1)
        )
        start = op("Mul", op("Div", op("Max", op("Sub", first, margin), 0), 2), 2)
        return start, op("Min", op("Mul", op("Div", op("Add", last, margin + 2), 2), 2), sides), sides

    def block(self, name: str, features: Value, **attributes: list[int]) -> Value:
        convolved = self.op("Conv", features, self.flat(f"{name}.0"), **attributes)
        normalised = self.op(
            "BatchNormalization", convolved, *(self.graph.weight(f"{name}.1.{w}") for w in NORM_WEIGHTS)
        )
        return self.op("LeakyRelu", normalised, alpha=NEGATIVE_SLOPE)

    def flat(self, layer: str) -> Value:
        """Its kernel, whose z axis joins its input channels."""
        outputs, *_, rows, columns = self.graph.state[f"{layer}.weight"].shape
        kernel = self.op("Transpose", self.graph.weight(f"{layer}.weight"), perm=[0, 2, 1, 3, 4])
        return self.op("Reshape", kernel, [outputs, -1, rows, columns])

    def regrouped(self, slices: Value, channels: int) -> Value:
        return self.op("Reshape", slices, self.op("Concat", [-1, channels], self.op("Shape", slices, start=-2), axis=0))

    def blocks_of(self, side: str, level: int) -> int:
        return len(list(self.network.get_submodule(f"{side}.{level}").children()))

    def inputs_of(self, layer: str) -> int:
        return int(self.graph.state[f"{layer}.weight"].shape[1])
