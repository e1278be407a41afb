"""The three architectures, and their losses."""

from typing import Any

from .base import Architecture, Network
from .cortical import CorticalSize
from .multibranch import MultibranchSize
from .unet import UNetSize

__all__ = ["Architecture", "Network", "architecture_of"]


def architecture_of(kind: str = "unet", **size: Any) -> Architecture:
    kinds: dict[str, type[Architecture]] = {"unet": UNetSize, "multibranch": MultibranchSize, "cortical": CorticalSize}
    if kind not in kinds:
        raise SystemExit(f"The architecture's kind is {kind}, and must be one of {', '.join(kinds)}")
    return kinds[kind](**size)
