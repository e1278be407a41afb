"""Runs each job of the benchmark in a process of its own, whose peak memory is then that job's."""

import json
import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
HOME = HERE.parent.parent


@dataclass(frozen=True)
class Result:
    figures: Any
    peak_gb: float


class Jobs:
    def __init__(self, work: Path, pack: Path) -> None:
        self.work = work
        self.pack = pack
        self.tools = Path(os.environ["JAVA_HOME"], "bin") if "JAVA_HOME" in os.environ else Path()
        words, self.java_environment = launcher_call(work)
        # They end with: -cp CLASSPATH MAIN.
        self.java_flags, self.classpath = words[:-3], f"{work}:{words[-2]}"
        javac = [str(self.tools / "javac"), "-proc:none", "-cp", self.classpath, "-d", str(work)]
        subprocess.run([*javac, str(HERE / "Product.java")], check=True)

    def product(self, job: str, *arguments: object, pack: Path | None = None) -> Result:
        print(f"lesion-node: {job} ...", file=sys.stderr)
        java = [self.tools / "java", *self.java_flags, "-cp", self.classpath, "Product"]
        return self.run([*java, HOME, pack or self.pack, ".", job, *arguments], self.java_environment)

    def peer(self, job: str, *arguments: object) -> Result:
        print(f"peer: {job} ...", file=sys.stderr)
        environment = os.environ | {"PYTHONPATH": str(HOME / "models/training")}
        return self.run([sys.executable, HERE / "peers.py", job, *arguments], environment)

    def run(self, words: list[object], environment: dict[str, str]) -> Result:
        with subprocess.Popen(list(map(str, words)), cwd=self.work, env=environment, stdout=subprocess.PIPE) as child:
            output = child.stdout.read() if child.stdout else b""
            _, status, usage = os.wait4(child.pid, 0)
        if status != 0:
            sys.exit("The benchmark stopped, because that job failed")
        return Result(json.loads(output), usage.ru_maxrss * 1024 / 1e9)


def launcher_call(work: Path) -> tuple[list[str], dict[str, str]]:
    """Builds the product, then lets the launcher start a stand-in for Java that tells its arguments and environment."""
    launcher = HOME / "lesion-node"
    subprocess.run([launcher, "--version"], check=True, stdout=subprocess.DEVNULL)
    java = work / "bin/java"
    java.parent.mkdir()
    java.write_text(f"#!{sys.executable}\nimport json, os, sys\nprint(json.dumps([sys.argv[1:], dict(os.environ)]))\n")
    java.chmod(0o700)
    words, environment = json.loads(subprocess.check_output([launcher], env=os.environ | {"JAVA_HOME": str(work)}))
    return words, environment
