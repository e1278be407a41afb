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
        tools = Path(os.environ["JAVA_HOME"], "bin") if "JAVA_HOME" in os.environ else Path()
        self.java = [tools / "java", *launcher_flags()]
        libraries = (HOME / "target/classpath").read_text().strip()
        self.classpath = f"{work}:{HOME}/target/lesion-node.jar:{libraries}"
        compile_it = ["-proc:none", "-cp", self.classpath, "-d", str(work), str(HERE / "Product.java")]
        subprocess.run([tools / "javac", *compile_it], check=True)

    def product(self, job: str, *arguments: object, pack: Path | None = None) -> Result:
        print(f"lesion-node: {job} ...", file=sys.stderr)
        return self.run(*self.java, "-cp", self.classpath, "Product", HOME, pack or self.pack, ".", job, *arguments)

    def peer(self, job: str, *arguments: object) -> Result:
        print(f"peer: {job} ...", file=sys.stderr)
        return self.run(sys.executable, HERE / "peers.py", job, *arguments)

    def run(self, *words: object) -> Result:
        environment = os.environ | {"PYTHONPATH": str(HOME / "models/training")}
        with subprocess.Popen(list(map(str, words)), cwd=self.work, env=environment, stdout=subprocess.PIPE) as child:
            output = child.stdout.read() if child.stdout else b""
            _, status, usage = os.wait4(child.pid, 0)
        if status != 0:
            sys.exit("The benchmark stopped, because that job failed")
        return Result(json.loads(output), usage.ru_maxrss * 1024 / 1e9)


def launcher_flags() -> list[str]:
    """Builds the product, and asks its JVM for the heap and the collector that the launcher gave it."""
    options = os.environ.get("JAVA_OPTS", "") + " -XX:+PrintCommandLineFlags"
    printed = subprocess.check_output([HOME / "lesion-node", "--version"], env=os.environ | {"JAVA_OPTS": options})
    return [flag for flag in printed.decode().split() if flag.startswith("-XX:") and "PrintCommand" not in flag]
