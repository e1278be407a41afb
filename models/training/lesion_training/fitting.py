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

    def review(self, network: UNet) -> None:
        for group in self.groups:
            for case in group:
                if isinstance(case, RealBrain):
                    case.note_false_positives(network)


def optimiser_for(network: UNet, schedule: Schedule) -> torch.optim.Optimizer:
    if schedule.optimiser == "sgd":
        return torch.optim.SGD(network.parameters(), schedule.learning_rate, 0.99, weight_decay=3e-5, nesterov=True)
    return torch.optim.AdamW(network.parameters(), schedule.learning_rate, (0.9, 0.99), weight_decay=0.02, fused=True)


def fit(recipe: Recipe, member: Member, mixture: Mixture, checkpoint: Path) -> UNet:
    schedule = recipe.schedule
    device = torch.device("cuda" if torch.cuda.is_available() else "cpu")
    torch.manual_seed(member.seed)
    network = UNet(len(recipe.channels), recipe.architecture, member.deep_heads).to(device)
    network.to(memory_format=torch.channels_last_3d)
    optimiser = optimiser_for(network, schedule)
    done = 0
    reviewer = copy.deepcopy(network).cpu().eval()
    if checkpoint.exists():
        state = torch.load(checkpoint, map_location=device)
        network.load_state_dict(state["network"])
        optimiser.load_state_dict(state["optimiser"])
        reviewer.load_state_dict(state["reviewer"])
        done = state["steps"]
        if any(step < done < schedule.steps for step in schedule.review_steps):
            mixture.review(reviewer)

    losses, started = [], time.monotonic()
    for step in range(done, schedule.steps):
        if step in schedule.review_steps:
            reviewer.load_state_dict(network.state_dict())
            mixture.review(reviewer)
        rate = schedule.learning_rate * min(1, (step + 1) / WARM_UP_STEPS) * (1 - step / schedule.steps) ** 0.9
        optimiser.param_groups[0]["lr"] = rate
        images, truth = mixture.batch(np.random.default_rng([member.seed, step]), schedule)
        loss = supervised_loss(
            network(images.to(device, memory_format=torch.channels_last_3d)),
            truth.to(device),
            schedule.cross_entropy_weight,
        )
        optimiser.zero_grad()
        loss.backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 3)
        optimiser.step()
        losses.append(loss.item())
        if (step + 1) % CHECKPOINT_STEPS == 0 or step + 1 == schedule.steps:
            unfinished = checkpoint.with_suffix(".part")
            parts: dict[str, UNet | torch.optim.Optimizer] = {
                "network": network,
                "reviewer": reviewer,
                "optimiser": optimiser,
            }
            torch.save({name: part.state_dict() for name, part in parts.items()} | {"steps": step + 1}, unfinished)
            unfinished.replace(checkpoint)
            minutes = (time.monotonic() - started) / 60
            print(f"{member.name}: step {step + 1}, loss {np.mean(losses):.3f}, {minutes:.1f} min", flush=True)
            losses.clear()
    return network.cpu().eval()
