"""Reads a pack's ONNX file back into its PyTorch network, so that training can go on from it."""

import re
from pathlib import Path

import onnx
import torch
from torch import Tensor

from .networks import Network

NOT_EXPORTED = re.compile(r"heads\.[1-9].*|.*num_batches_tracked")
NORM_EPSILON = 1e-5
USUAL_WEIGHT = 0.08


def load_weights(network: Network, file: Path) -> None:
    """The deep heads are not in the file, and keep the weights that they have."""
    if not file.is_file():
        raise SystemExit(f"The recipe names a network {file.stem}, but there is no {file}")
    weights, own = weights_in(onnx.load(file).graph), network.state_dict()
    needed = {name for name in own if not NOT_EXPORTED.fullmatch(name)}
    if needed != weights.keys() or any(own[name].shape != weights[name].shape for name in needed):
        raise SystemExit(f"{file} does not hold the weights of the recipe's architecture")
    network.load_state_dict(weights, strict=False)


def weights_in(graph: onnx.GraphProto) -> dict[str, Tensor]:
    stored = {tensor.name: torch.from_numpy(onnx.numpy_helper.to_array(tensor).copy()) for tensor in graph.initializer}
    # Equal tensors are stored once.
    stored |= {n.output[0]: stored[n.input[0]] for n in graph.node if n.op_type == "Identity" and n.input[0] in stored}
    weights = {name.removeprefix("network."): tensor for name, tensor in stored.items() if name.startswith("network.")}
    for node in graph.node:
        if node.op_type == "Scan":
            weights |= weights_in(onnx.helper.get_node_attr_value(node, "body"))
        block = re.fullmatch(r".*/(.+)\.0/Conv", node.name)
        if block and node.input[1].startswith("onnx::"):
            weights |= unfolded(block[1], stored[node.input[1]], stored[node.input[2]])
    return weights


def unfolded(block: str, kernel: Tensor, bias: Tensor) -> dict[str, Tensor]:
    """A convolution that had its batch normalisation folded in. It is the same only while the norm stays frozen."""
    # Folding leaves some kernels so small that one step of Adam would overwrite them.
    gain = USUAL_WEIGHT / kernel.flatten(1).square().mean(1).sqrt().clamp(min=1e-6)
    return {
        f"{block}.0.weight": kernel * gain.view(-1, 1, 1, 1, 1),
        f"{block}.1.weight": torch.ones_like(bias),
        f"{block}.1.bias": bias,
        f"{block}.1.running_mean": torch.zeros_like(bias),
        f"{block}.1.running_var": gain.square() - NORM_EPSILON,
    }
