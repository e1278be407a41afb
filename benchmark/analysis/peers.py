"""LST-AI's side of the benchmark. Each call does one job in the working directory, and prints its figures as JSON."""

import json
import os
import sys
import time
from pathlib import Path

THREADS = len(os.sched_getaffinity(0))


def greedy(arguments: str) -> float:
    from picsl_greedy import Greedy3D

    start = time.perf_counter()
    Greedy3D().execute(f"-d 3 -threads {THREADS} {arguments}")
    return time.perf_counter() - start


def rigid(fixed: str, moving: str) -> float:
    """Leaves its matrix beside the moving image."""
    return greedy(f"-a -dof 6 -m NMI -ia-image-centers -n 100x50x10 -i {fixed} {moving} -o {moving}.mat")


def registrations() -> dict[str, float]:
    """Reslicing is not counted."""
    to_template = rigid("template.nii", "t1.nii")
    greedy("-rf template.nii -rm t1.nii mni_t1.nii -r t1.nii.mat")
    return {
        "rigid registration": to_template + rigid("mni_t1.nii", "flair.nii"),
        "atlas registration": greedy("-m WNCC 2x2x2 -sv -n 100x50x10 -i brain_t1.nii template.nii -o warp.nii"),
    }


def align(fixed: str, *moving: str) -> dict[str, float]:
    return {name: rigid(fixed, name) for name in moving}


def networks(side: str) -> dict[str, float]:
    """Neither the weights nor the voxels' values change the time."""
    import torch
    from lst_ai.model import SHIPPED_VARIANTS, NNUNet3D

    torch.set_num_threads(THREADS)
    images = torch.rand(1, 2, *[int(side)] * 3)
    models = [NNUNet3D.shipped(variant).eval() for variant in SHIPPED_VARIANTS]
    start = time.perf_counter()
    with torch.no_grad():
        for model in models:
            model(images)
    return {"networks": time.perf_counter() - start}


def stand_in_pack(side: str) -> dict[str, float]:
    from lesion_training.import_lst_ai import import_pack
    from lesion_training.lst_ai_stand_in import write_checkpoints

    write_checkpoints(Path("weights"))
    import_pack(Path("weights"), Path("imported"), int(side))
    return {}


if __name__ == "__main__":
    # greedy reports every iteration on the standard output.
    figures = os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    with figures:
        json.dump(globals()[sys.argv[1]](*sys.argv[2:]), figures)
