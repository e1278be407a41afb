"""How far the judge has been trained. The recipe keeps it, so that the recipe and the ONNX file suffice to go on."""

import re
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ..schedule import Schedule

ROUND_STEPS = 500
"""The weights are written after each round. The optimiser's state is not, so it starts anew with a short warm-up."""
WARM_UP_STEPS = 10
TABLE = re.compile(r"^\[trained\]\nsteps = .*\ncore_hours = .*$", re.MULTILINE)


@dataclass(frozen=True)
class Trained:
    steps: int
    """Counted through all phases."""
    core_hours: float

    @staticmethod
    def read(recipe: Path) -> "Trained":
        table = TABLE.search(recipe.read_text(encoding="utf-8-sig"))
        if not table:
            raise SystemExit(f"The recipe {recipe} needs a table [trained], with the lines steps and core_hours")
        return Trained(**tomllib.loads(table[0])["trained"])

    def write(self, recipe: Path) -> None:
        table = f"[trained]\nsteps = {self.steps}\ncore_hours = {self.core_hours:.3f}"
        unfinished = recipe.with_suffix(".part")
        unfinished.write_text(TABLE.sub(table, recipe.read_text(encoding="utf-8-sig")), encoding="utf-8")
        unfinished.replace(recipe)

    def next_round(self, phases: Sequence[Schedule]) -> Schedule | None:
        """It keeps the rate that its phase has in the round's middle."""
        done = self.steps
        for phase in phases:
            if done < phase.steps:
                steps = min(ROUND_STEPS, phase.steps - done)
                rate = phase.rate_at(done + steps // 2)
                return replace(
                    phase, steps=steps, learning_rate=rate, steady_share=1, decay=None, warm_up_steps=WARM_UP_STEPS
                )
            done -= phase.steps
        return None
