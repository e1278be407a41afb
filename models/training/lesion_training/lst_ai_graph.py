"""One of LST-AI's networks as an ONNX graph, built from its weights alone.

Exporting the PyTorch module would not do. Instance normalisation must not sum millions of values in float32, and ONNX
Runtime would claim 7 GB for the last transposed convolution.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import onnx
from numpy.typing import NDArray
from onnx import TensorProto, helper, numpy_helper

from .arrays import Image

EPSILON = 1e-3
LEAK = 0.3
OPSET = 17
IR_VERSION = 8


class Graph:
    """Each method adds nodes, and returns the name of their result."""

    def __init__(self) -> None:
        self.nodes: list[onnx.NodeProto] = []
        self.constants: list[TensorProto] = []

    def add(self, operator: str, *inputs: str | NDArray[Any], **attributes: Any) -> str:
        names = [value if isinstance(value, str) else self.constant(value) for value in inputs]
        output = f"{operator}{len(self.nodes)}"
        self.nodes.append(helper.make_node(operator, names, [output], **attributes))
        return output

    def constant(self, value: NDArray[Any]) -> str:
        self.constants.append(numpy_helper.from_array(value, f"constant{len(self.constants)}"))
        return self.constants[-1].name

    def convolve(self, features: str, kernel: Image, stride: int = 1) -> str:
        return self.add("Conv", features, kernel, pads=[1] * 6, strides=[stride] * 3)

    def enlarge(self, features: str, kernel: Image, side: int) -> str:
        """A transposed 4x4x4 convolution of stride 2: eight plain ones of 2x2x2, whose voxels are interleaved."""
        inputs, width = kernel.shape[:2]
        # Along each axis, tap 2 * t + phase acts on the voxel t steps back.
        taps = kernel.reshape(inputs, width, 2, 2, 2, 2, 2, 2)[:, :, ::-1, :, ::-1, :, ::-1, :]
        phases = self.convolve(features, taps.transpose(1, 3, 5, 7, 0, 2, 4, 6).reshape(8 * width, inputs, 2, 2, 2))
        apart = self.add("Reshape", phases, integers([width, 2, 2, 2] + [side + 1] * 3))
        woven = self.add("Transpose", apart, perm=[0, 4, 1, 5, 2, 6, 3])
        padded = self.add("Reshape", woven, integers([1, width] + [2 * side + 2] * 3))
        return self.add("Slice", padded, integers([1] * 3), integers([-1] * 3), integers([2, 3, 4]))

    def normalise(self, features: str, gain: Image, bias: Image, side: int) -> str:
        mean = self.mean_of_rows(self.add("ReduceSum", features, integers([4])), side)
        centred = self.add("Sub", features, self.add("Cast", mean, to=TensorProto.FLOAT))
        variance = self.mean_of_rows(self.add("ReduceSumSquare", centred, axes=[4]), side)
        deviation = self.add("Sqrt", self.add("Add", variance, np.array(EPSILON)))
        scale = self.add("Div", gain.reshape(-1, 1, 1, 1).astype(np.float64), deviation)
        scaled = self.add("Mul", centred, self.add("Cast", scale, to=TensorProto.FLOAT))
        return self.add("LeakyRelu", self.add("Add", scaled, bias.reshape(-1, 1, 1, 1)), alpha=LEAK)

    def mean_of_rows(self, row_sums: str, side: int) -> str:
        """A row is short enough for float32. The rows are summed in float64, which needs no copy of the features."""
        total = self.add("ReduceSum", self.add("Cast", row_sums, to=TensorProto.DOUBLE), integers([2, 3]))
        return self.add("Div", total, np.array(float(side**3)))


def integers(values: Sequence[int]) -> NDArray[np.int64]:
    return np.array(values, dtype=np.int64)


class Translation:
    """Takes each weight as it is used, so that what is left over shows another architecture."""

    def __init__(self, weights: Mapping[str, Image]) -> None:
        self.graph = Graph()
        self.unused = {name: value for name, value in weights.items() if not name.startswith("ds_heads.")}

    def kernel(self, layer: str) -> Image:
        """LST-AI's axes are x, y, z, and a pack's are z, y, x."""
        return self.unused.pop(f"{layer}.weight").transpose(0, 1, 4, 3, 2)

    def activate(self, features: str, layer: str, side: int) -> str:
        gain, bias = self.unused.pop(f"{layer}.weight"), self.unused.pop(f"{layer}.bias")
        return self.graph.normalise(features, gain, bias, side)

    def block(self, parts: Sequence[str], name: str, side: int) -> str:
        """Convolving the parts one by one spares the memory of their concatenation."""
        kernels = np.split(self.kernel(f"{name}.block.0"), len(parts), axis=1)
        first, *others = (self.graph.convolve(part, kernel) for part, kernel in zip(parts, kernels, strict=True))
        features = self.activate(self.graph.add("Add", first, *others) if others else first, f"{name}.block.1", side)
        return self.activate(self.graph.convolve(features, self.kernel(f"{name}.block.3")), f"{name}.block.4", side)

    def probability(self, images: str, levels: int, side: int) -> str:
        skips = [self.block([images], "stem", side)]
        steps = [(f"enc_down.{level}", f"enc_conv.{level}") for level in range(levels - 1)]
        for down, block in [*steps, ("bottleneck_down", "bottleneck_conv")]:
            side //= 2
            smaller = self.graph.convolve(skips[-1], self.kernel(f"{down}.block.0"), stride=2)
            skips.append(self.block([self.activate(smaller, f"{down}.block.1", side)], block, side))
        features = skips.pop()
        for level in range(levels):
            larger = self.graph.enlarge(features, self.kernel(f"dec_up.{level}.block.0"), side)
            side *= 2
            parts = [skips.pop(), self.activate(larger, f"dec_up.{level}.block.1", side)]
            features = self.block(parts, f"dec_conv.{level}", side)
        logits = self.graph.add("Conv", features, self.kernel("out_seg"), self.unused.pop("out_seg.bias"))
        return self.graph.add("Sigmoid", logits)


def translate(weights: Mapping[str, Image], levels: int, side: int) -> onnx.ModelProto:
    """For a cube of FLAIR and T1. Raises ValueError when the weights are not those of such a network."""
    translation = Translation(weights)
    try:
        if weights["stem.block.0.weight"].shape[1] != 2 or len(weights["out_seg.weight"]) != 1:
            raise ValueError("it does not turn two images into one map")
        output = translation.probability("images", levels, side)
    except KeyError as missing:
        raise ValueError(f"it lacks the weights {missing}") from missing
    if translation.unused:
        raise ValueError(f"it has unknown weights, such as {min(translation.unused)}")
    graph = helper.make_graph(
        translation.graph.nodes,
        "lst-ai",
        [helper.make_tensor_value_info("images", TensorProto.FLOAT, [1, 2, side, side, side])],
        [helper.make_tensor_value_info(output, TensorProto.FLOAT, [1, 1, side, side, side])],
        translation.graph.constants,
    )
    return helper.make_model(graph, opset_imports=[helper.make_opsetid("", OPSET)], ir_version=IR_VERSION)
