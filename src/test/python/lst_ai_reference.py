"""Imports random LST-AI networks, and lets LST-AI's own code segment flair.nii and t1.nii of the folder with them."""

import sys
from pathlib import Path

from lst_ai.segment import unet_segmentation

from lesion_training.import_lst_ai import SIDE, import_pack
from lesion_training.lst_ai_stand_in import write_checkpoints

if __name__ == "__main__":
    folder, side = Path(sys.argv[1]), int(sys.argv[2])
    write_checkpoints(folder / "model", width=None if side == SIDE else 4)
    import_pack(folder / "model", folder / "pack", side)
    files = [folder / f"{name}.nii" for name in ("t1", "flair", "mask", "mean", "0", "1", "2")]
    # Only the probabilities are wanted. Random weights mark thousands of specks, which LST-AI would visit one by one.
    unet_segmentation(folder / "model", *files, probmap=True, threshold=1, input_shape=(side, side, side))
