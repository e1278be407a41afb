"""Times each stage of the analysis beside LST-AI's registrations and networks, and prints Markdown tables."""

import argparse
import os
import statistics
import tempfile
from pathlib import Path

from processes import HOME, Jobs, Result

WHOLE = "whole study"


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    pair = ("FLAIR", "T1")
    parser.add_argument("--head", nargs=2, metavar=pair, type=Path, default=[], help="instead of the simulated head")
    parser.add_argument("--real-head", nargs=2, metavar=pair, type=Path, help="also recover known motions of this head")
    parser.add_argument("--model", type=Path, default=HOME / "models/default", help="a pack's folder")
    parser.add_argument("--runs", type=int, default=3, help="warm runs, of which the median counts")
    parser.add_argument("--imported", action="store_true", help="also time LST-AI's networks as an imported pack")
    parser.add_argument("--no-peers", action="store_true", help="time lesion-node alone; needs no Python package")
    parser.add_argument("--small", action="store_true", help="only show that it runs: 2 mm voxels and a 64-cube")
    arguments = parser.parse_args()
    if arguments.runs < 1 or (arguments.no_peers and (arguments.real_head or arguments.imported)):
        parser.error("--runs must be 1 or more, and --real-head and --imported need the peers")
    return arguments


def print_table(rows: list[list[str]]) -> None:
    for row in [rows[0], ["---"] * len(rows[0]), *rows[1:]]:
        print("| " + " | ".join(row) + " |")
    print(flush=True)


def beside(title: str, ours: float, theirs: float | None) -> list[str]:
    return [title, f"{ours:.2f}", *(["", ""] if theirs is None else [f"{theirs:.2f}", f"{ours / theirs:.2f}"])]


def stage_table(ours: Result, peers: list[Result]) -> list[list[str]]:
    cold, *warm = ours.figures
    theirs = {stage: seconds for peer in peers for stage, seconds in peer.figures.items()}
    if peers:
        theirs[WHOLE] = sum(theirs.values())
    rows = [["Stage", "lesion-node", "LST-AI", "Ratio"]]
    for stage in cold:
        rows.append(beside(f"{stage}, s", statistics.median(run[stage] for run in warm), theirs.get(stage)))
    rows.append(beside("the first study, cold, s", cold[WHOLE], None))
    return [*rows, beside("peak resident memory, GB", ours.peak_gb, max((p.peak_gb for p in peers), default=None))]


def results_table(ours: Result) -> list[list[str]]:
    cold, *warm = [run | {"all outputs": sum(run.values())} for run in ours.figures]
    rows = [[name, f"{statistics.median(run[name] for run in warm):.2f}", f"{cold[name]:.2f}"] for name in cold]
    return [["Output", "Warm, s", "The first study, s"], *rows]


def imported_table(ours: Result, pytorch: Result) -> list[list[str]]:
    return [
        ["LST-AI's three networks", "Imported pack", "PyTorch", "Ratio"],
        beside("time, s", ours.figures["networks"], pytorch.figures["networks"]),
        beside("peak resident memory, GB", ours.peak_gb, pytorch.peak_gb),
    ]


def main() -> None:
    arguments = parse()
    shrink_to_mm, side = (2, 64) if arguments.small else (0, 192)
    load = os.getloadavg()[0]
    with tempfile.TemporaryDirectory() as work:
        jobs = Jobs(Path(work), arguments.model.resolve())
        size = jobs.product("prepare", shrink_to_mm, *(file.resolve() for file in arguments.head)).figures
        ours = jobs.product("analyse", arguments.runs)
        peers = [] if arguments.no_peers else [jobs.peer("registrations"), jobs.peer("networks", side)]
        print(f"A FLAIR of {size} voxels; {len(os.sched_getaffinity(0))} cores; load {load:.1f} at the start.\n")
        print_table(stage_table(ours, peers))
        print_table(results_table(jobs.product("results", arguments.runs)))
        if arguments.real_head:
            from known_motions import compare

            print_table(compare(jobs, *arguments.real_head))
        if arguments.imported:
            jobs.peer("stand_in_pack", side)
            print_table(imported_table(jobs.product("networks", pack=Path("imported")), peers[-1]))


if __name__ == "__main__":
    main()
