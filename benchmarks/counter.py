"""The counter beside an earlier version: `python benchmarks/counter.py`.

Runs `enum count` of both on Av(1324), the 14 open classes of one pattern of length 5, and three of
length 6. Each row has the earlier version's figure, ours, and their ratio. The terms must agree.
The earlier version is built from this repository's history, unless `--old` names its `enum`.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import venv
from collections.abc import Sequence
from pathlib import Path
from statistics import geometric_mean

from measure import ENUM, Measured, command, row, same

OLD_COMMIT = "7d0cd9b"
# Each length is raised until the earlier version takes long enough. These take it a few seconds.
LENGTHS = {
    "1324": 28,
    "25314": 24,
    "31524": 24,
    "32541": 22,
    "34215": 24,
    "35124": 25,
    "35214": 25,
    "35241": 23,
    "42315": 23,
    "42351": 24,
    "43251": 25,
    "52341": 20,
    "53124": 24,
    "53241": 22,
    "53421": 28,
    "132546": 25,
    "246135": 20,
    "153624": 19,
}


def built(folder: Path) -> str:
    """Install the earlier version in the folder, and return the path of its `enum`."""
    repository, source = Path(__file__).resolve().parents[1], folder / "source"
    subprocess.run(["git", "clone", "-q", repository, source], check=True)
    subprocess.run(["git", "-C", source, "checkout", "-q", OLD_COMMIT], check=True)
    venv.create(folder / "venv", with_pip=True)
    subprocess.run([folder / "venv/bin/pip", "install", "-q", source], check=True)
    return str(folder / "venv/bin/enum")


def counted(program: Sequence[str], pattern: str, n: int) -> Measured:
    return command([*program, "count", pattern, "-n", str(n), "--threads", "2", "--format", "json"])


def compare(old: str, patterns: list[str], seconds: float, by_processor: bool) -> None:
    ratios = []
    for pattern in patterns:
        n = LENGTHS[pattern]
        while (earlier := counted([old], pattern, n)).seconds < seconds:
            n += 1
        runs = earlier, counted(ENUM, pattern, n)
        theirs, ours = (json.loads(run.output)["terms"] for run in runs)
        same(ours, theirs, pattern)
        first, second = (run.processor_seconds if by_processor else run.seconds for run in runs)
        megabytes = " and ".join(f"{run.megabytes:.0f}" for run in runs)
        row(f"Av({pattern}) to {n}, in {megabytes} MB", first, second)
        ratios.append(first / second)
    print(f"The geometric mean is {geometric_mean(ratios):.2f}, and the least {min(ratios):.2f}.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("patterns", nargs="*", metavar="PATTERN", help="only these classes")
    parser.add_argument("--old", metavar="PATH", help="the earlier version's `enum`")
    parser.add_argument(
        "--seconds", type=float, default=10, help="that the earlier version takes at least"
    )
    parser.add_argument(
        "--processor", action="store_true", help="give processor time, as suits a busy machine"
    )
    given = parser.parse_args()
    if not set(given.patterns) <= set(LENGTHS):
        sys.exit(f"the classes are {', '.join(LENGTHS)}")
    with tempfile.TemporaryDirectory() as folder:
        old = given.old or built(Path(folder))
        compare(old, given.patterns or list(LENGTHS), given.seconds, given.processor)


if __name__ == "__main__":
    main()
