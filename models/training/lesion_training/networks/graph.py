"""Writes an ONNX graph node by node. A value is its name."""

from collections.abc import Callable
from itertools import count
from typing import Any

import numpy as np
import onnx
from numpy.typing import ArrayLike
from onnx import TensorProto, helper, numpy_helper
from torch import nn

OPSET = 17
Value = str


class Graph:
    def __init__(self, network: nn.Module) -> None:
        self.state, self.numbers = network.state_dict(), count()
        self.scopes = [onnx.GraphProto(name="network")]

    def op(self, kind: str, *inputs: Value | ArrayLike, **attributes: Any) -> Value:
        """An input that is no value becomes a constant."""
        names = [given if isinstance(given, str) else self.constant(given) for given in inputs]
        output = f"{kind}_{next(self.numbers)}"
        self.scopes[-1].node.append(helper.make_node(kind, names, [output], **attributes))
        return output

    def constant(self, values: ArrayLike) -> Value:
        return self.op("Constant", value=numpy_helper.from_array(np.asarray(values)))

    def weight(self, name: str) -> Value:
        """Stored in the loop that uses it: loading from memory, ONNX Runtime fails to fold an outer graph's."""
        self.scopes[-1].initializer.append(numpy_helper.from_array(self.state[name].numpy(), f"network.{name}"))
        return f"network.{name}"

    def concatenated(self, body: Callable[[Value], Value], end: Value, step: int) -> Value:
        """The body's results for every `step` from zero to `end`, joined along their first axis."""
        index = f"index_{next(self.numbers)}"
        self.scopes.append(onnx.GraphProto(name=index))
        self.scopes[-1].input.append(helper.make_tensor_value_info(index, TensorProto.INT64, []))
        self.scopes[-1].output.append(helper.make_tensor_value_info(body(index), TensorProto.FLOAT, None))
        loop = self.scopes.pop()
        stacked = self.op("Scan", self.op("Range", 0, end, step), body=loop, num_scan_inputs=1)
        return self.op("Reshape", stacked, self.op("Concat", [-1], self.op("Shape", stacked, start=2), axis=0))

    def model(self, images: onnx.ValueInfoProto, result: Value, output: onnx.ValueInfoProto) -> onnx.ModelProto:
        (graph,) = self.scopes
        graph.node.append(helper.make_node("Identity", [result], [output.name]))
        graph.input.append(images)
        graph.output.append(output)
        return helper.make_model_gen_version(graph, opset_imports=[helper.make_opsetid("", OPSET)])
