"""The training loop, which resumes from its checkpoints."""

import copy
import time
from pathlib import Path

import numpy as np
import torch

from .networks import Network
from .optimisers import Optimiser
from .recipe import Member, Recipe
from .samples.mixture import Mixture
from .schedule import Schedule
from .weights import load_weights

CHECKPOINT_STEPS = 250
DEVICE = torch.device("cuda" if torch.cuda.is_available() else "cpu")
# Where the processor has it, bfloat16 takes a third off a step. Elsewhere it is emulated, and slower.
HALF_PRECISION = DEVICE.type == "cpu" and bool(torch.cpu.get_capabilities().get("avx512_bf16"))


def use_threads(count: int | None) -> None:
    """Without a count, every core."""
    torch.set_num_threads(count or torch.get_num_threads())
    torch.set_flush_denormal(True)


class Progress:
    """All that a phase needs to resume."""

    def __init__(self, network: Network, schedule: Schedule, file: Path, earlier_steps: int) -> None:
        self.file, self.earlier_steps = file, earlier_steps
        self.steps = 0
        self.optimiser = Optimiser(network, schedule)
        self.reviewer = copy.deepcopy(network).cpu().eval()
        self.parts: dict[str, Network | Optimiser] = {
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


def fit(
    recipe: Recipe,
    member: Member,
    mixture: Mixture,
    work: Path,
    start: Path | Network | None = None,
    from_step: int = 0,
    to_step: int | None = None,
) -> Network:
    """From random weights, or from those of `start`: a pack's ONNX file or another network.

    The steps before `from_step`, counted through all phases, are skipped, because `start` has had them.
    Training stops after `to_step`, or at a checkpoint that is already beyond it.
    """
    torch.manual_seed(member.seed)
    network = recipe.architecture.build(len(recipe.channels), member.deep_heads).to(DEVICE)
    if isinstance(start, Path):
        load_weights(network, start)
    elif start:
        network.load_state_dict(start.state_dict(), strict=False)
    network.to(memory_format=network.memory_format)
    earlier_steps = 0
    for number, schedule in enumerate(recipe.phases, 1):
        end = schedule.steps if to_step is None else min(schedule.steps, to_step - earlier_steps)
        if end <= 0:
            break
        progress = Progress(network, schedule, work / f"{member.name}-{number}.pt", earlier_steps)
        progress.steps = max(progress.steps, from_step - earlier_steps)
        mixture.review(None)
        if any(step < progress.steps < schedule.steps for step in schedule.review_steps):
            review(mixture, progress.reviewer)
        run_phase(network, member, schedule, mixture, progress, end)
        earlier_steps += schedule.steps
    return network.cpu().eval()


def review(mixture: Mixture, network: Network) -> None:
    with torch.autocast("cpu", torch.bfloat16, enabled=HALF_PRECISION):
        mixture.review(network)


def run_phase(
    network: Network, member: Member, schedule: Schedule, mixture: Mixture, progress: Progress, end: int
) -> None:
    network.begin(schedule)
    losses, started = [], time.monotonic()
    for step in range(progress.steps, end):
        if step in schedule.review_steps:
            progress.reviewer.load_state_dict(network.state_dict())
            review(mixture, progress.reviewer)
        images, truth = mixture.batch(member.seed, progress.earlier_steps + step, schedule)
        with torch.autocast("cpu", torch.bfloat16, enabled=HALF_PRECISION):
            outputs = network(images.to(DEVICE, memory_format=network.memory_format))
        loss = network.loss([logits.float() for logits in outputs], truth.to(DEVICE), schedule)
        progress.optimiser.step(loss, schedule.rate_at(step))
        losses.append(loss.item())
        if (step + 1) % CHECKPOINT_STEPS == 0 or step + 1 == end:
            progress.save(step + 1)
            minutes = (time.monotonic() - started) / 60
            print(
                f"{progress.file.stem}: step {progress.earlier_steps + step + 1}, loss {np.mean(losses):.3f}, "
                f"{minutes:.1f} min; {time.process_time() / 3600:.2f} core-hours since the start",
                flush=True,
            )
            losses.clear()
