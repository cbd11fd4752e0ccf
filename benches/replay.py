"""What tests/oracles/engagement.py makes of a program, in the figures that the benchmarks compare."""

import re
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numba import njit

ORACLES = Path(__file__).resolve().parent.parent / "tests/oracles"
sys.path.append(str(ORACLES))
import engagement  # noqa: E402

# The machining centre's.
ACCELERATION, RAPID, STEPOVER = 2500.0, 24000.0, 0.45
CELL = 0.37


@dataclass
class Replay:
    seconds: float
    peak_rate: float
    # For each tool number, its thickest chip times its teeth.
    chips: dict[int, float]
    air: float
    conventional: float
    blocks: int
    volume: float


@njit(cache=True)
def volume(steps: engagement.Array, edges: engagement.Array) -> float:
    """What the moves take out of the stock, on a grid that is the same for all programs."""
    ends, margin = np.concatenate((steps["a"], steps["b"])), 2 * steps["radius"].max() + 3 * CELL
    corner = complex((ends.real.min() - margin) // CELL, (ends.imag.min() - margin) // CELL) * CELL
    size = (complex(ends.real.max() + margin, ends.imag.max() + margin) - corner) / CELL
    depths = np.zeros((int(size.real), int(size.imag)))
    for step in steps[steps["zb"] < 0]:
        middle, reach = (step.b - corner) / CELL, (step.radius + abs(step.b - step.a)) / CELL + 1
        for x in range(int(middle.real - reach), int(middle.real + reach)):
            for y in range(int(middle.imag - reach), int(middle.imag + reach)):
                point = corner + complex(x, y) * CELL
                if depths[x, y] < -step.zb and engagement.gap_squared(point, step.a, step.b) < step.radius**2:
                    depths[x, y] = -step.zb
    cut = zip(*np.nonzero(depths))
    return float(
        sum([depths[x, y] for x, y in cut if engagement.is_stock(corner + complex(x, y) * CELL, edges)]) * CELL**2
    )


def replay(program: Path, table: Path, part: dict[str, Any]) -> Replay:
    steps, text = engagement.read(program, table), program.read_text()
    cuts = engagement.measure(steps, engagement.stock_edges(part))
    overall = engagement.judge(steps, cuts, engagement.seconds(steps, ACCELERATION, RAPID), STEPOVER)["overall"]
    speeds = {int(tool): float(rpm) for tool, rpm in re.findall(r"(?ms)^T(\d+) M6.*?\bS(\d+)", text)}
    chips = cuts["chip"] * steps["feed"] * (cuts["width"] > engagement.AIR) * (steps["a"] != steps["b"])
    return Replay(
        seconds=overall["seconds"],
        peak_rate=overall["peak_mm3_per_min"],
        chips={tool: float(np.max(chips[steps["tool"] == tool])) / rpm for tool, rpm in speeds.items()},
        air=overall["air_share"],
        conventional=overall["conventional_share"],
        blocks=sum(not line.startswith("(") for line in text.splitlines()),
        volume=volume(steps, engagement.stock_edges(part)),
    )
