"""Turns LST-AI's published weights into a model pack."""

import argparse
import hashlib
import io
import pickle
import zipfile
from pathlib import Path
from typing import Any

import onnx
import torch

from .lst_ai_graph import translate
from .packing import write_manifest

CHECKPOINTS = [f"UNet3D_MS_final_mdl{letter}.pt" for letter in "ABC"]
MNI_SIZE = (193, 229, 193)
MNI_ORIGIN_MM = (-96, -132, -78)
SIDE = 192
CARD = """# LST-AI's ensemble, imported

Research use only, not for diagnosis.

The three networks of Wiltgen et al., NeuroImage: Clinical 42 (2024), doi 10.1016/j.nicl.2024.103611, whose authors
trained them on 491 patients. They need a FLAIR and a T1. The terms of the weights are LST-AI's, not lesion-node's.

The registration and the brain mask are lesion-node's, so the paper's accuracy is not a measurement of this pack.

| Imported from | SHA-256 |
|---|---|
"""


def read_checkpoint(source: Path, name: str) -> bytes:
    """From the published archive, or from any folder above its unpacked files."""
    if source.is_dir():
        for file in sorted(source.rglob(name)):
            return file.read_bytes()
    else:
        with zipfile.ZipFile(source) as archive:
            for entry in archive.namelist():
                if Path(entry).name == name:
                    return archive.read(entry)
    raise ValueError(f"{source} holds no {name}; LST-AI's release v2.0.0-data has it")


def to_network(name: str, checkpoint: bytes, side: int) -> onnx.ModelProto:
    try:
        # The file is a download, so it must not be able to run code.
        content = torch.load(io.BytesIO(checkpoint), map_location="cpu", weights_only=True)
        weights = {key: tensor.float().numpy() for key, tensor in content["state_dict"].items()}
        levels = content["config"]["n_conv_blocks"]
    except (pickle.UnpicklingError, RuntimeError, EOFError, LookupError, TypeError) as failure:
        raise ValueError(f"{name} is damaged, or is no checkpoint of LST-AI 2") from failure
    try:
        return translate(weights, levels, side)
    except ValueError as failure:
        raise ValueError(f"{name} is another network than LST-AI's: {failure}") from failure


def manifest(version: str, side: int) -> dict[str, Any]:
    # LST-AI cuts its cube from the middle of the MNI grid, and drops an odd voxel at the low end.
    origin = [start + (size - side + 1) // 2 for start, size in zip(MNI_ORIGIN_MM, MNI_SIZE, strict=True)]
    return {
        "format": 1,
        "name": "lst-ai",
        "version": version,
        "finds": "lesions",
        "threshold": 0.5,
        "input": {
            "channels": ["flair", "t1"],
            "optional": [],
            "spacingMm": 1,
            "box": {"size": [side] * 3, "originMm": origin},
            "sizeMultiple": 32,
            "normalisation": {"scale": "range", "lowPercentile": 0.5, "highPercentile": 99.5},
        },
    }


def import_pack(source: Path, pack: Path, side: int = SIDE) -> None:
    """Writes nothing unless all three checkpoints can be used."""
    checkpoints = {name: read_checkpoint(source, name) for name in CHECKPOINTS}
    networks = {
        (pack / name).with_suffix(".onnx"): to_network(name, content, side) for name, content in checkpoints.items()
    }
    pack.mkdir(parents=True, exist_ok=True)
    for file, network in networks.items():
        onnx.save(network, file)
    digests = {name: hashlib.sha256(content).hexdigest() for name, content in checkpoints.items()}
    (pack / "README.md").write_text(CARD + "".join(f"| {name} | {digest} |\n" for name, digest in digests.items()))
    version = hashlib.sha256("".join(digests.values()).encode()).hexdigest()[:8]
    write_manifest(manifest(version, side), list(networks), pack)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("weights", type=Path, help="lst_data.zip, or the folder that it was unpacked to")
    parser.add_argument("--output", type=Path, required=True, help="gets the pack")
    arguments = parser.parse_args()
    try:
        import_pack(arguments.weights, arguments.output)
    except zipfile.BadZipFile:
        parser.error(f"{arguments.weights} is neither a folder nor a whole zip archive")
    except (ValueError, OSError) as failure:
        parser.error(str(failure))
    print(f"Use it with: lesion-node segment --model {arguments.output}")


if __name__ == "__main__":
    main()
