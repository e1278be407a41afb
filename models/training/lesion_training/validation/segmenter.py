"""Runs a network of structures on a whole brain, in ONNX Runtime as the product does."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import onnxruntime
import torch
from torch import Tensor

from ..samples.protocols import Images


class Segmenter:
    def __init__(self, file: Path, channels: Sequence[str]) -> None:
        if not file.is_file():
            raise SystemExit(f"There is no network {file}")
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = torch.get_num_threads()
        self.session, self.channels = onnxruntime.InferenceSession(file, options), channels

    def probabilities(self, volumes: Mapping[str, Tensor], images: Images) -> Tensor:
        """As (class, z, y, x). The network is shown only these images."""
        shown = {"flair": Images.FLAIR in images, "t1": Images.T1 in images}
        channels = [volumes[name] if shown.get(name, True) else 0 * volumes["flair"] for name in self.channels]
        ((maps,),) = self.session.run(None, {"images": torch.stack(channels)[None].numpy()})
        return torch.from_numpy(maps)
