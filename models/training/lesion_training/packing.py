"""Writes networks as a model pack."""

import hashlib
import json
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import onnx
import torch
from torch import Tensor, nn

from .networks import Network
from .networks.cortical import CorticalUNet


class Probability(nn.Module):
    def __init__(self, network: Network) -> None:
        super().__init__()
        self.network = network

    def forward(self, images: Tensor) -> Tensor:
        logits: Tensor = self.network(images)[0]
        return logits.sigmoid()


def export(network: Network, channels: int, file: Path) -> None:
    """The sides of the input stay free. Nothing is folded, so that training can go on from the file."""
    shape = network.smallest_input()
    sides = {2: "z", 3: "y", 4: "x"} if len(shape) == 3 else {0: "slice", 2: "row", 3: "column"}
    answers = {axis: f"{name} out" for axis, name in sides.items()} if isinstance(network, CorticalUNet) else sides
    if isinstance(network, CorticalUNet):
        network.pad(False)
    torch.onnx.export(
        Probability(network).eval(),
        (torch.zeros(1, channels, *shape),),
        file,
        input_names=["images"],
        output_names=["probability"],
        dynamic_axes={"images": sides, "probability": answers},
        opset_version=17,
        do_constant_folding=False,
        dynamo=False,
    )


def load_weights(network: Network, file: Path) -> None:
    """From a file that `export` wrote. The deep heads are not in it, and keep the weights that they have."""
    graph = onnx.load(file).graph
    stored = {tensor.name: torch.from_numpy(onnx.numpy_helper.to_array(tensor).copy()) for tensor in graph.initializer}
    # Equal tensors are stored once.
    stored |= {n.output[0]: stored[n.input[0]] for n in graph.node if n.op_type == "Identity" and n.input[0] in stored}
    weights = {name.removeprefix("network."): tensor for name, tensor in stored.items()}
    own = network.state_dict()
    needed = {name for name in own if not re.fullmatch(r"heads\.[1-9].*|.*num_batches_tracked", name)}
    if needed != weights.keys() or any(own[name].shape != weights[name].shape for name in needed):
        raise SystemExit(f"{file} does not hold the weights of the recipe's architecture")
    network.load_state_dict(weights, strict=False)


def write_manifest(manifest: Mapping[str, Any], files: Sequence[Path], pack: Path) -> None:
    networks = [{"file": file.name, "sha256": hashlib.sha256(file.read_bytes()).hexdigest()} for file in files]
    (pack / "manifest.json").write_text(json.dumps({**manifest, "networks": networks}, indent=2) + "\n")
