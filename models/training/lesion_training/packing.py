"""Writes networks as a model pack."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import onnx
import torch
from torch import Tensor, nn

from .networks import Network, slabwise
from .networks.cortical import CorticalUNet
from .networks.graph import OPSET
from .networks.unet import UNet


class Probability(nn.Module):
    def __init__(self, network: Network) -> None:
        super().__init__()
        self.network = network

    def forward(self, images: Tensor) -> Tensor:
        return self.network.probabilities(self.network(images)[0])


def export(network: Network, channels: int, file: Path) -> None:
    """The sides of the input stay free. Nothing is folded, so that training can go on from the file."""
    if isinstance(network, UNet) and slabwise.suits(network):
        onnx.save(slabwise.Slabwise(network).model(), file)
        return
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
        opset_version=OPSET,
        do_constant_folding=False,
        dynamo=False,
    )


def write_manifest(manifest: Mapping[str, Any], files: Sequence[Path], pack: Path) -> None:
    networks = [{"file": file.name, "sha256": hashlib.sha256(file.read_bytes()).hexdigest()} for file in files]
    (pack / "manifest.json").write_text(json.dumps({**manifest, "networks": networks}, indent=2) + "\n")
