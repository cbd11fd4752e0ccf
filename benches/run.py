#!/usr/bin/env python3
"""Prints millpick's speed and memory as ratios within one run: run.py [PROGRAM].

It builds the release program unless it is given one. The baseline needs shapely, and memory needs GNU time.
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import inputs
from workbench import Workbench

ROOT = Path(__file__).resolve().parent.parent
REFERENCE = ROOT / "tests/reference"
SIXTY = REFERENCE / "tools-60.csv"

Command = list[str | Path]


def seconds(*commands: Command, rounds: int = 9) -> list[float]:
    """The median wall time of each command. They take turns, so that a busy spell falls on all."""

    def once(command: Command) -> float:
        started = time.perf_counter()
        status = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL).returncode
        assert status in (0, 3), command
        return time.perf_counter() - started

    turns = [[once(command) for command in commands] for _ in range(rounds)]
    return [statistics.median(times) for times in zip(*turns)]


def megabytes(command: Command) -> float:
    report = subprocess.run(["/usr/bin/time", "-f", "%M", *command], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    return int(report.stderr.split()[-1]) / 1024


def show(what: str, more: float, less: float, unit: str = "ms") -> None:
    scale = 1000 if unit == "ms" else 1
    print(f"{what:58} {more / less:7.2f}   {more * scale:.1f} / {less * scale:.1f} {unit}", flush=True)


def whole_process(program: Path, folder: Path) -> None:
    def solve(part: Path, tools: Path = SIXTY, *more: str) -> Command:
        return [program, "solve", part, "--tools", tools, "--json", *more]

    def faces(drawing: Path) -> Command:
        return [program, "inspect", drawing, "--faces", "--json"]

    plate, small, large = REFERENCE / "plate-183.json", inputs.plate(folder, 183), inputs.plate(folder, 1830)
    baseline: Command = [sys.executable, ROOT / "benches/baseline.py", plate, SIXTY]
    ours, theirs = (json.loads(subprocess.check_output(command)) for command in (solve(plate), baseline))
    assert [best["tools"] for best in ours["by_count"][:4]] == [best["tools"] for best in theirs["best"]]
    show("baseline / millpick, plate-183 with tools-60", *seconds(baseline, solve(plate), rounds=5))
    for name, part, rounds in (("plate-183", plate, 61), ("1,830 pockets", large, 21)):
        alone, both = (["env", f"RAYON_NUM_THREADS={count}", *solve(part)] for count in (1, 2))
        side_by_side: Command = ["sh", "-c", '"$@" & "$@"; wait $!', "sh", *alone]
        one, two, twice = seconds(alone, both, side_by_side, rounds=rounds)
        show(f"one thread / two, {name}", one, two)
        show("the machine's limit: two runs in turn / side by side", 2 * one, twice)
    shop = ("--model", "shop", "--count", "6")
    for name, more, less in [
        ("pockets", solve(large), solve(small)),
        ("pockets, shop model", solve(large, SIXTY, *shop), solve(small, SIXTY, *shop)),
        ("edges in a channel", *(solve(inputs.one_pocket(folder, edges)) for edges in (10_000, 1000))),
        ("edges in a ring", *(solve(inputs.one_pocket(folder, edges, True)) for edges in (10_000, 1000))),
        ("loose lines in a drawing", *(faces(inputs.drawing(folder, lines)) for lines in (100_000, 10_000))),
        ("crossing lines in a drawing", *(faces(inputs.drawing(folder, lines, True)) for lines in (100_000, 10_000))),
        ("triangles", solve(inputs.mesh(folder, 400)), solve(inputs.mesh(folder, 40))),
        ("tools", solve(plate, inputs.library(folder, 600)), solve(plate, inputs.library(folder, 60))),
    ]:
        show(f"ten times the {name}: time", *seconds(more, less, rounds=5))
        show(f"ten times the {name}: memory", megabytes(more), megabytes(less), "MB")


def in_workbench(program: Path, folder: Path) -> None:
    costs = []
    for part in (inputs.plate(folder, 1830), REFERENCE / "plate-12.json"):
        bench = Workbench([str(program), str(part), "--tools", str(SIXTY)])
        step = statistics.mean(bench.cost("n") for _ in range(30))
        bench.cost("3zz", 0.2)
        pan = statistics.mean(bench.cost(key) for key in "llkhhj" * 5)
        bench.cost("01e\t", 0.2)
        costs.append((step, pan, bench.cost("24.3\r", 0.1), bench.loading))
        bench.close()
    large, small = costs
    show("a step, 1,830 pockets / 12 (processor time)", large[0], small[0])
    show("a pan, 1,830 pockets / 12", large[1], small[1])
    show("editing a diameter / loading, 1,830 pockets", large[2], large[3])


def main() -> None:
    if len(sys.argv) < 2:
        subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    program = Path(sys.argv[1]).resolve() if len(sys.argv) > 1 else ROOT / "target/release/millpick"
    with tempfile.TemporaryDirectory() as folder:
        # The user's own crib, config and drafts stay out of it.
        os.environ.update({f"XDG_{kind}_HOME": folder for kind in ("DATA", "CONFIG", "STATE")})
        os.environ["MILLPICK_CRIB"] = f"{folder}/crib"
        whole_process(program, Path(folder))
        in_workbench(program, Path(folder))


if __name__ == "__main__":
    main()
