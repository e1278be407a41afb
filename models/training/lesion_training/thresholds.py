"""Chooses a pack's thresholds from its probabilities on labelled scans."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from statistics import fmean

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from .arrays import NEIGHBOURS
from .scoring import PROBABILITY, Scan, evaluate, voxels_of, write_mask


@dataclass(frozen=True)
class Rule:
    """The manifest's threshold and peakThreshold."""

    threshold: float
    peak: float = 0

    def marked(self, probability: NDArray[np.float32], smallest_voxels: int = 0) -> NDArray[np.bool_]:
        """As the product marks it, so that the networks run once for all rules."""
        lesions, _ = ndimage.label(probability > self.threshold, NEIGHBOURS)
        kept = np.bincount(lesions.ravel()) >= smallest_voxels
        kept &= np.bincount(lesions[probability > self.peak], minlength=len(kept)) > 0
        kept[0] = False
        mask: NDArray[np.bool_] = kept[lesions]
        return mask


# Of equally good rules, the first wins.
RULES = tuple(Rule(threshold, peak) for threshold in (0.5, 0.35, 0.65, 0.2) for peak in (0, 0.7, 0.9))


def best_rule(scans: Sequence[Scan], results: Path, smallest_voxels: int) -> Rule:
    """From the results of `segment --probability_map`."""
    pairs = {}
    for scan in scans:
        file = results / scan.name / PROBABILITY
        probability = voxels_of(file)
        for number, rule in enumerate(RULES):
            mask = write_mask(rule.marked(probability, smallest_voxels), file, file.with_name(f"rule-{number}.nii.gz"))
            pairs[f"{number}/{scan.name}"] = scan.truth, mask
    cases = {case["case"]: case for case in evaluate(pairs, results)["cases"]}

    def means(key: str) -> dict[Rule, float]:
        scores = {rule: [cases[f"{number}/{scan.name}"][key] for scan in scans] for number, rule in enumerate(RULES)}
        # Undefined only where nothing was to be found and nothing was marked.
        return {rule: fmean(1 if score is None else score for score in some) for rule, some in scores.items()}

    return choose(means("dice"), means("lesionF1"))


def choose(dice: Mapping[Rule, float], lesion_f1: Mapping[Rule, float]) -> Rule:
    """Lesion F1 chooses only the peak. It rewards swollen outlines, so Dice chooses the threshold."""
    by_threshold = (rules for _, rules in groupby(dice, lambda rule: rule.threshold))
    return max((max(rules, key=lesion_f1.__getitem__) for rules in by_threshold), key=dice.__getitem__)
