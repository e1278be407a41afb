"""Edits the node's SEG in OHIF, saves it in each of OHIF's modes, and checks that the node reads OHIF's voxels."""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import pydicom
from browser import Ohif, chromium
from editor import MODES, Editor, Voxel
from servers import HOME, ohif, orthanc, upload

# Columns, rows and the step between slices in mm. OHIF packs bits in another way for each of these sizes: the number
# in a name is that of the bits by which a frame falls short of a whole byte.
STUDIES = {"short-0": (48, 40, 8), "short-1": (45, 43, -8), "short-2": (46, 41, 8)}


def node(*words: object) -> str:
    classpath = f"{HOME / 'target/lesion-node.jar'}:{(HOME / 'target/classpath').read_text().strip()}"
    source = Path(__file__).with_name("SmallStudy.java")
    environment = os.environ | {"CLASSPATH": classpath}
    return subprocess.check_output(["java", str(source), *map(str, words)], env=environment, text=True)


def voxels_of(answer: dict[str, Any]) -> set[Voxel]:
    return {(number, pixel) for number, pixel in answer["voxels"]}


def edit(viewer: Ohif, study: Path, output: Path) -> set[Voxel]:
    """Paints a fifth segment and empties the fourth. Returns what OHIF then holds."""
    flair = [pydicom.dcmread(file) for file in sorted(study.glob("scanner/flair/*.dcm"))]
    try:
        editor = Editor(viewer, flair, pydicom.dcmread(study / "seg.dcm"))
        loaded = set(editor.label_map())
        # Only reported: what the PACS and OHIF make of the node's SEG is not the node's reading.
        misplaced = loaded - voxels_of(json.loads(node("read", study, study / "seg.dcm")))
        print(f"{study.name}: OHIF loaded {len(loaded)} voxels, {len(misplaced)} of them misplaced", flush=True)
        editor.add_segment((7, 25 * flair[0].Columns + 20))
        editor.erase(4)
        held = set(editor.label_map())
        print(f"{study.name}: painted {len(held - loaded)} and erased {len(loaded - held)}", flush=True)
        for mode in MODES:
            shutil.copy(editor.download(mode, study / f"{mode}.dcm"), output / f"{study.name}-{mode}.dcm")
    finally:
        viewer.save(output / f"{study.name}.png")
    (output / f"{study.name}.txt").write_text("".join(f"{number} {pixel}\n" for number, pixel in sorted(held)))
    return held


def compare(study: Path, held: set[Voxel]) -> bool:
    passed = True
    lines = node("read", study, *(study / f"{mode}.dcm" for mode in MODES)).splitlines()
    for mode, answer in zip(MODES, map(json.loads, lines), strict=True):
        read = voxels_of(answer)
        remarks = answer["remarks"] + answer["leftOut"]
        # A SEG on frames that do not end on whole bytes is held for that alone.
        same = read == held and all("OHIF can displace" in remark for remark in remarks)
        figures = f"{len(read)} of {len(held)} voxels read, {len(read ^ held)} differ"
        print(f"{study.name}, {mode}: {'passed' if same else 'FAILED'}; {figures}", *remarks, flush=True)
        passed &= same
    return passed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", type=Path, help="a folder for the saved SEGs, OHIF's voxels and screenshots")
    output = parser.parse_args().output
    output.mkdir(parents=True, exist_ok=True)
    # The launcher builds the node if it is stale.
    subprocess.run([HOME / "lesion-node", "--version"], check=True)

    passed = True
    with (
        tempfile.TemporaryDirectory() as work,
        orthanc(Path(work)) as pacs,
        ohif(Path(work), pacs) as address,
        chromium() as driver,
    ):
        for name, shape in STUDIES.items():
            study = Path(work, name)
            node("write", study, *shape)
            for file in [*study.glob("scanner/flair/*.dcm"), study / "seg.dcm"]:
                upload(pacs, file)
            uid = pydicom.dcmread(study / "seg.dcm").StudyInstanceUID
            passed &= compare(study, edit(Ohif(driver, address, uid, "segmentation"), study, output))
    sys.exit(0 if passed else 1)


if __name__ == "__main__":
    main()
