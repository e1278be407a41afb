"""Reads every output of a result by itself, and compares what it says with result.json.

An argument is a folder that `segment` or `compare` has written, or one with what a node
has sent and served: flair/, dicom/, and the pages and API answers under the names in
outputs/web.py. Each gets a reading.json. The exit status is zero if the outputs could be
read, whether or not they agree.
"""

import json
import sys
from pathlib import Path
from typing import Any

from outputs import commands, dicom, result, web
from outputs.facts import disagreements


def read(folder: Path) -> dict[str, Any]:
    document = json.loads((folder / "result.json").read_text(encoding="utf-8"))
    expected = result.facts_of(document)
    outputs = [result.measurements(document), result.impression(document)]
    if (folder / "dicom").exists():
        outputs += dicom.read(folder, expected) + web.read(folder, document["inputs"]["studyUid"])
    elif (folder / "visits.csv").exists():
        outputs += commands.of_compare(folder)
    else:
        outputs += commands.of_segment(folder)
    return {
        "facts": {"result.json": expected} | {output.name: output.plain() for output in outputs},
        "disagreements": [line for output in outputs for line in disagreements(output, expected)],
        "schemaErrors": result.schema_errors(document),
    }


if __name__ == "__main__":
    for argument in sys.argv[1:]:
        reading = read(Path(argument))
        Path(argument, "reading.json").write_text(json.dumps(reading, indent=1), encoding="utf-8")
        print(argument, *reading["disagreements"], *reading["schemaErrors"], sep="\n  ")
