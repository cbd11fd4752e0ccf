#!/usr/bin/env python3
"""Holds the roughing of one build against another's, with the same parts and tools, as a Markdown table.

usage: cutting.py EARLIER LATER MATERIAL PART...

EARLIER chooses the tools for a batch of 20 on the machining centre. tests/oracles/engagement.py replays both
programs. Each figure is LATER's over EARLIER's, but for air and conventional, which are LATER's own shares. The exit
status is 1 if a goal is missed. It needs numpy and numba.
"""

import json
import statistics
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

from replay import Replay, replay

MEDIAN_TIME = {"aluminium": 0.75, "mild steel": 0.65}
MOST = {"time": 1.0, "peak rate": 1.05, "chip": 1.005, "blocks": 3.0, "air": 0.15, "conventional": 0.015}
LEAST_VOLUME = 0.99


def solve(program: str, folder: Path, *arguments: str | Path) -> dict[str, Any]:
    command = [program, "solve", "--model", "shop", "--quantity", "20", "--json", "--force", *arguments]
    done = subprocess.run(command, capture_output=True, env={"HOME": str(folder)}, text=True)
    if not done.stdout:
        sys.exit(done.stderr)
    result: dict[str, Any] = json.loads(done.stdout)
    return result


def cut(program: str, folder: Path, material: str, *arguments: str) -> tuple[dict[str, Any], Replay]:
    part, code, table = (folder / name for name in ("part.json", "run.ngc", "run.tbl"))
    plan = solve(program, folder, part, "--material", material, "--origin", "part", "-o", code, "-o", table, *arguments)
    return plan, replay(code, table, json.loads(part.read_text()))


def compare(earlier: str, later: str, material: str, part: str) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        # Both read one part file, so that a change in the readers does not count.
        solve(earlier, folder, part, "-o", folder / "part.json")
        plan, before = cut(earlier, folder, material)
        _, after = cut(later, folder, material, "--use", ",".join(tool["id"] for tool in plan["tools"]))
    return {
        "time": after.seconds / before.seconds,
        "peak rate": after.peak_rate / before.peak_rate,
        "chip": max(chip / before.chips[tool] for tool, chip in after.chips.items() if tool in before.chips),
        "blocks": after.blocks / before.blocks,
        "air": after.air,
        "conventional": after.conventional,
        "volume": after.volume / before.volume,
    }


def main() -> None:
    earlier, later, material, *parts = sys.argv[1:]
    with ProcessPoolExecutor() as pool:
        rows = list(pool.map(compare, *zip(*((earlier, later, material, part) for part in parts))))
    print("| Part |", " | ".join(rows[0]), "|")
    print("|---|" + "--:|" * len(rows[0]))
    medians = {figure: statistics.median(row[figure] for row in rows) for figure in rows[0]}
    for name, row in [*zip((Path(part).name for part in parts), rows), ("Median", medians)]:
        print(f"| {name} |", " | ".join(f"{value:.3f}" for value in row.values()), "|")
    misses = [
        f"{Path(part).name}: {figure}"
        for part, row in zip(parts, rows)
        for figure in MOST
        if row[figure] > MOST[figure]
    ]
    misses += [f"{Path(part).name}: volume" for part, row in zip(parts, rows) if row["volume"] < LEAST_VOLUME]
    if medians["time"] > MEDIAN_TIME.get(material, 1.0):
        misses.append("the median time")
    if misses:
        sys.exit("Missed: " + "; ".join(misses))


if __name__ == "__main__":
    main()
