"""The model card of a site's pack. It counts patients, and names none."""

from collections.abc import Mapping, Sequence
from typing import Any

from ..scoring import Scores, two_places
from .patients import Split, Visit

ROWS = {
    "dice": "Dice",
    "lesionF1": "Lesion F1",
    "lesionSensitivity": "Lesion sensitivity",
    "lesionPpv": "Lesion PPV",
    "volumeDifference": "Volume difference, as a share of the true volume",
}
FEW_PATIENTS = 10


def counted(visits: Sequence[Visit]) -> str:
    spacings = [visit.slice_mm for visit in visits]
    return f"{len({visit.patient for visit in visits})} | {len(visits)} | {min(spacings):.1f} to {max(spacings):.1f}"


def verdict(split: Split, old: Scores, new: Scores) -> str:
    pairs = zip(old["cases"], new["cases"], strict=True)
    better = sum((after["dice"] or 0) > (before["dice"] or 0) for before, after in pairs)
    text = f"Dice rose in {better} of {len(split.test)} test scans."
    worse = [ROWS[key] for key in ("dice", "lesionF1") if (new["mean"][key] or 0) < (old["mean"][key] or 0)]
    if worse:
        text += f" **The old pack has the better mean {' and '.join(worse)}.**"
    if len({visit.patient for visit in split.test}) < FEW_PATIENTS:
        text += " With so few test patients, a small difference may be chance."
    return text


def model_card(
    old_pack: Mapping[str, Any], pack: Mapping[str, Any], method: str, split: Split, old: Scores, new: Scores
) -> str:
    old_name = f"{old_pack['name']}, version {old_pack['version']}"
    rows = (f"| {ROWS[key]} | {two_places(old['mean'][key])} | {two_places(new['mean'][key])} |" for key in ROWS)
    peak = f" A lesion must exceed {pack['peakThreshold']} somewhere." if pack["peakThreshold"] else ""
    lines = [
        f"# Model card: {pack['name']}, version {pack['version']}",
        "",
        f"Finds multiple sclerosis lesions. Research use only, not for diagnosis. {pack.get('caveat', '')}".strip(),
        "",
        "## Scores",
        "",
        "Means over the test patients' scans, which neither training nor the choice of thresholds saw. The old pack's"
        " are optimistic if it was trained on them, and so are those of a pack that was fine-tuned from it.",
        "",
        f"| | Old: {old_name} | New |",
        "|---|---|---|",
        *rows,
        "",
        verdict(split, old, new),
        "",
        "## Training",
        "",
        f"{method} The threshold is {pack['threshold']}.{peak} That was chosen on the validation patients.",
        "",
        "| | Patients | Scans | FLAIR slices, mm apart |",
        "|---|---|---|---|",
        f"| Training | {counted(split.training)} |",
        f"| Validation | {counted(split.validation)} |",
        f"| Test | {counted(split.test)} |",
    ]
    return "\n".join(lines) + "\n"
