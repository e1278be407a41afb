"""Runs the product, so that training prepares and scores its cases as a user's would be."""

import subprocess
from pathlib import Path

HOME = Path(__file__).resolve().parents[3]


def product(*arguments: object) -> str:
    """Its standard output. Its progress and its errors go to the terminal."""
    run = subprocess.run([str(HOME / "lesion-node"), *map(str, arguments)], stdout=subprocess.PIPE, text=True)
    if run.returncode:
        raise SystemExit(f"lesion-node {arguments[0]} failed; the lines above say why")
    return run.stdout
