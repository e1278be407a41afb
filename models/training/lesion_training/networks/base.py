"""What training and packing need of any network."""

from abc import ABC, abstractmethod

import torch
from torch import Tensor, nn

from ..schedule import Schedule


class Network(nn.Module, ABC):
    """Returns logits at full resolution, then at each deeply supervised level."""

    memory_format = torch.channels_last_3d

    def begin(self, schedule: Schedule) -> None:
        self.train(not schedule.frozen_norm)

    @abstractmethod
    def loss(self, outputs: list[Tensor], truth: Tensor, schedule: Schedule) -> Tensor: ...

    @abstractmethod
    def smallest_input(self) -> tuple[int, ...]:
        """The sides of a small input that it takes."""

    def probabilities(self, logits: Tensor) -> Tensor:
        return logits.sigmoid()

    def scan(self, volumes: Tensor) -> Tensor:
        """The logits of a whole brain, from (channel, z, y, x)."""
        logits: Tensor = self(volumes[None].contiguous(memory_format=self.memory_format))[0]
        return logits[0, 0]


class Architecture(ABC):
    @abstractmethod
    def build(self, channels: int, deep_heads: int) -> Network: ...
