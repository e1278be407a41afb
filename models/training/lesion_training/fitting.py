"""The training loop. Each step has a seed of its own, so a resumed run equals an unbroken one."""

import copy
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

import numpy as np
import torch
from numpy.random import Generator
from torch import Tensor

from .losses import supervised_loss
from .network import UNet
from .real_brains import RealBrain
from .recipe import Member, Recipe, Schedule

CHECKPOINT_STEPS = 250
WARM_UP_STEPS = 100
DEVICE = torch.device("cuda" if torch.cuda.is_available() else "cpu")


class Patches(Protocol):
    def patch(self, random: Generator, size: int) -> tuple[Tensor, Tensor]:
        """The channels and the label of one random patch."""


@dataclass(frozen=True)
class Mixture:
    """Groups of cases, and the share of the patches that each group gives."""

    groups: Sequence[Sequence[Patches]]
    shares: Sequence[float]

    def batch(self, random: Generator, schedule: Schedule) -> tuple[Tensor, Tensor]:
        # Evenly spaced draws give every batch much the same mixture, which steadies its normalisation.
        draws = (np.arange(schedule.batch) + random.random()) / schedule.batch * sum(self.shares)
        groups = [self.groups[at] for at in np.searchsorted(np.cumsum(self.shares), draws)]
        patches = [group[int(random.integers(len(group)))].patch(random, schedule.patch) for group in groups]
        return torch.stack([images for images, _ in patches]), torch.stack([label[None] for _, label in patches])

    def review(self, network: UNet | None) -> None:
        """Notes a network's false positives, or with none, forgets them."""
        for group in self.groups:
            for case in group:
                if isinstance(case, RealBrain):
                    case.note_false_positives(network)


def optimiser_for(network: UNet, schedule: Schedule) -> torch.optim.Optimizer:
    if schedule.optimiser == "sgd":
        return torch.optim.SGD(network.parameters(), schedule.learning_rate, 0.99, weight_decay=3e-5, nesterov=True)
    return torch.optim.AdamW(network.parameters(), schedule.learning_rate, (0.9, 0.99), weight_decay=0.02, fused=True)


class Progress:
    """All that a phase needs to resume."""

    def __init__(self, network: UNet, schedule: Schedule, file: Path) -> None:
        self.file = file
        self.steps = 0
        self.optimiser = optimiser_for(network, schedule)
        self.reviewer = copy.deepcopy(network).cpu().eval()
        self.parts: dict[str, UNet | torch.optim.Optimizer] = {
            "network": network,
            "reviewer": self.reviewer,
            "optimiser": self.optimiser,
        }
        if file.exists():
            state = torch.load(file, map_location="cpu")
            self.steps = state["steps"]
            for name, part in self.parts.items():
                part.load_state_dict(state[name])

    def save(self, steps: int) -> None:
        unfinished = self.file.with_suffix(".part")
        torch.save({name: part.state_dict() for name, part in self.parts.items()} | {"steps": steps}, unfinished)
        unfinished.replace(self.file)


def fit(recipe: Recipe, member: Member, mixture: Mixture, work: Path) -> UNet:
    torch.manual_seed(member.seed)
    network = UNet(len(recipe.channels), recipe.architecture, member.deep_heads).to(DEVICE)
    network.to(memory_format=torch.channels_last_3d)
    earlier_steps = 0
    for number, schedule in enumerate(recipe.phases, 1):
        progress = Progress(network, schedule, work / f"{member.name}-{number}.pt")
        mixture.review(None)
        if any(step < progress.steps < schedule.steps for step in schedule.review_steps):
            mixture.review(progress.reviewer)
        run_phase(network, member, schedule, mixture, progress, earlier_steps)
        earlier_steps += schedule.steps
    return network.cpu().eval()


def run_phase(
    network: UNet, member: Member, schedule: Schedule, mixture: Mixture, progress: Progress, earlier_steps: int
) -> None:
    network.train(not schedule.frozen_norm)
    warm_up = min(WARM_UP_STEPS, schedule.steps / 10)
    losses, started = [], time.monotonic()
    for step in range(progress.steps, schedule.steps):
        if step in schedule.review_steps:
            progress.reviewer.load_state_dict(network.state_dict())
            mixture.review(progress.reviewer)
        rate = schedule.learning_rate * min(1, (step + 1) / warm_up) * (1 - step / schedule.steps) ** 0.9
        progress.optimiser.param_groups[0]["lr"] = rate
        images, truth = mixture.batch(np.random.default_rng([member.seed, earlier_steps + step]), schedule)
        outputs = network(images.to(DEVICE, memory_format=torch.channels_last_3d))
        loss = supervised_loss(outputs, truth.to(DEVICE), schedule.cross_entropy_weight)
        progress.optimiser.zero_grad()
        loss.backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 3)
        progress.optimiser.step()
        losses.append(loss.item())
        if (step + 1) % CHECKPOINT_STEPS == 0 or step + 1 == schedule.steps:
            progress.save(step + 1)
            minutes = (time.monotonic() - started) / 60
            print(f"{progress.file.stem}: step {step + 1}, loss {np.mean(losses):.3f}, {minutes:.1f} min", flush=True)
            losses.clear()
