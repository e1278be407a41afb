"""LST-AI's three networks with random weights, for tests and the benchmark. Needs the lst-ai package."""

from pathlib import Path

import torch
from lst_ai.model import SHIPPED_VARIANTS, NNUNet3D


def write_checkpoints(folder: Path, width: int | None = None) -> None:
    """As they are published; or, with a width, that narrow."""
    folder.mkdir(parents=True, exist_ok=True)
    torch.manual_seed(0)
    for variant, published in SHIPPED_VARIANTS.items():
        config = {"in_channels": 2, **published}
        if width is not None:
            config |= {"n_filters": width, "bottleneck_filters": 6 * width}
        weights = NNUNet3D(**config).state_dict()
        # Gains start as one and biases as zero, which would hide a mistake in either.
        for tensor in weights.values():
            if tensor.ndim == 1:
                tensor += 0.2 * torch.randn_like(tensor)
        checkpoint = {"variant": variant, "config": config, "state_dict": weights}
        torch.save(checkpoint, folder / f"UNet3D_MS_final_{variant}.pt")
