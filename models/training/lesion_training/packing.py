"""Writes networks as a model pack."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import torch
from torch import Tensor, nn

from .network import UNet


class Probability(nn.Module):
    def __init__(self, network: UNet) -> None:
        super().__init__()
        self.network = network

    def forward(self, images: Tensor) -> Tensor:
        logits: Tensor = self.network(images)[0]
        return logits.sigmoid()


def export(network: UNet, channels: int, file: Path) -> None:
    """Batch normalisation is folded into the convolutions, and the sides of the input stay free."""
    side = 2 ** (len(network.downs) + 1)
    sides = {2: "z", 3: "y", 4: "x"}
    torch.onnx.export(
        Probability(network).eval(),
        (torch.zeros(1, channels, side, side, side),),
        file,
        input_names=["images"],
        output_names=["probability"],
        dynamic_axes={"images": sides, "probability": sides},
        opset_version=17,
        dynamo=False,
    )


def write_manifest(manifest: Mapping[str, Any], files: Sequence[Path], pack: Path) -> None:
    networks = [{"file": file.name, "sha256": hashlib.sha256(file.read_bytes()).hexdigest()} for file in files]
    (pack / "manifest.json").write_text(json.dumps({**manifest, "networks": networks}, indent=2) + "\n")
