#!/usr/bin/env python3
"""Holds millpick's loops against FreeCAD's Adaptive, as a Markdown table: adaptive.py PROGRAM [MATERIAL].

Both clear the outer pockets of two samples with an 8 mm end mill. Adaptive takes one pass at its best stepover, with
its links at the machine's top feed. Its cutting feed is the highest at which neither its peak removal rate nor its
chip is above millpick's. It needs numpy, numba and Debian's freecad-python3.
"""

import json
import resource
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from cutting import solve
from replay import ACCELERATION, ORACLES, RAPID, engagement, replay

DIAMETER, ALLOWANCE, TOP_FEED = 8.0, 0.3, 10000.0
STEPOVERS = (0.2, 0.3, 0.45, 0.6, 0.75)
# A feed that nothing else has, by which its cutting moves are told.
MARK = 1234.0


def pockets(program: str, folder: Path, depth: float) -> dict[str, Any]:
    found = []
    for row, sample in enumerate(("bracket", "motor-plate")):
        solve(program, folder, f"sample:{sample}", "-o", folder / "sample.json")
        for pocket in json.loads((folder / "sample.json").read_text())["pockets"]:
            rings = [
                [[x, y + 300 * row, *bulge] for x, y, *bulge in ring]
                for ring in [pocket["outline"], *pocket.get("islands", [])]
            ]
            if "parent" not in pocket and pocket.get("selected", True):
                found.append({"depth": depth, "outline": rings[0], "islands": rings[1:]})
    return {"pockets": found}


def adaptive(folder: Path, stepover: float, ramp: float, feed: float, peak_rate: float) -> tuple[float, float]:
    """Its seconds on the machine, and those that it took to compute."""
    code = folder / "peer.ngc"
    flags = ["--feed", MARK, "--link-feed", TOP_FEED, "--ramp", ramp]
    command = [
        "/usr/bin/python3",
        ORACLES / "peer_adaptive.py",
        folder / "part.json",
        DIAMETER,
        stepover,
        ALLOWANCE,
        code,
        *flags,
    ]
    printed = subprocess.run([str(word) for word in command], capture_output=True, text=True, check=True).stdout
    steps = engagement.read(code, code.with_suffix(".tbl"))
    cuts = engagement.measure(steps, engagement.stock_edges({}))
    is_marked = steps["feed"] == MARK
    is_level = is_marked & (steps["za"] == steps["zb"])
    section = (cuts["width"] * DIAMETER * cuts["depth"])[is_level].max()
    steps["feed"][is_marked] = feed
    steps["feed"][is_level] = min(peak_rate / section, feed / cuts["chip"][is_level].max())
    return (
        float(engagement.seconds(steps, ACCELERATION, RAPID).sum()),
        json.loads(printed.splitlines()[-1])["compute_seconds"],
    )


def processor_seconds() -> float:
    """Of the programs that have been run so far."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def main() -> None:
    program, material = [*sys.argv[1:], "aluminium"][:2]
    print(
        "| Depth | Run time, over Adaptive's | Its best stepover | Its time to compute, over millpick's |\n|--:|--:|--:|--:|"
    )
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        part, tools, code, table = (folder / file for file in ("part.json", "tools.csv", "run.ngc", "run.tbl"))
        tools.write_text(f"id,diameter,flute_length,flutes\nT1,{DIAMETER},20,3\n")
        listed = subprocess.run([program, "materials", "--json"], capture_output=True, env={"HOME": name}).stdout
        ramp = next(each["ramp"] for each in json.loads(listed)["materials"] if each["name"] == material)
        for diameters in (0.5, 1.0, 2.0):
            part.write_text(json.dumps(pockets(program, folder, diameters * DIAMETER)))
            started = processor_seconds()
            plan = solve(
                program,
                folder,
                part,
                "--tools",
                tools,
                "--material",
                material,
                "--origin",
                "part",
                "-o",
                code,
                "-o",
                table,
            )
            computing = processor_seconds() - started
            own, feed = replay(code, table, {}), plan["tools"][0]["cutting"]["feed"]
            (seconds, its_computing), stepover = min(
                (adaptive(folder, step, ramp, feed, own.peak_rate), step) for step in STEPOVERS
            )
            print(
                f"| {diameters} D | {own.seconds / seconds:.2f} | {stepover} D | {its_computing / computing:.0f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
