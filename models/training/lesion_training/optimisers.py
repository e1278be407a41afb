"""The optimisers that a schedule can name."""

from typing import Any

import torch
from torch import Tensor, nn

from .schedule import Schedule

WEIGHT_DECAY = 0.02


class Optimiser:
    """Muon orthogonalises the update of each convolution's kernel, and leaves all other weights to AdamW."""

    def __init__(self, network: nn.Module, schedule: Schedule) -> None:
        self.network, rate = network, schedule.learning_rate
        weights = list(network.parameters())
        self.kernels = [w for w in weights if schedule.optimiser == "muon" and w.dim() > 2 and min(w.shape[:2]) >= 8]
        others = [w for w in weights if not any(w is kernel for kernel in self.kernels)]
        self.parts: list[torch.optim.Optimizer]
        if schedule.optimiser == "sgd":
            self.parts = [torch.optim.SGD(others, rate, 0.99, weight_decay=3e-5, nesterov=True)]
        elif schedule.optimiser == "adam":
            self.parts = [torch.optim.Adam(others, rate, weight_decay=1e-5, fused=True)]
        else:
            self.parts = [torch.optim.AdamW(others, rate, (0.9, 0.99), weight_decay=WEIGHT_DECAY, fused=True)]
        # Muon takes matrices. These share their memory with the kernels.
        self.matrices = [as_matrix(kernel.detach()) for kernel in self.kernels]
        if self.matrices:
            self.parts.append(torch.optim.Muon(self.matrices, rate, WEIGHT_DECAY, 0.9, adjust_lr_fn="match_rms_adamw"))

    def step(self, loss: Tensor, rate: float) -> None:
        self.network.zero_grad()
        loss.backward()
        nn.utils.clip_grad_norm_(self.network.parameters(), 3)
        for kernel, matrix in zip(self.kernels, self.matrices, strict=True):
            matrix.grad = None if kernel.grad is None else kernel.grad.movedim(1, -1).reshape(matrix.shape)
        for part in self.parts:
            part.param_groups[0]["lr"] = rate
            part.step()

    def state_dict(self) -> dict[str, Any]:
        return {str(number): part.state_dict() for number, part in enumerate(self.parts)}

    def load_state_dict(self, state: dict[str, Any]) -> None:
        for number, part in enumerate(self.parts):
            part.load_state_dict(state[str(number)])


def as_matrix(kernel: Tensor) -> Tensor:
    """The kernel must lie channels last."""
    return kernel.movedim(1, -1).view(len(kernel), -1)
