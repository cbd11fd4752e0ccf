#!/usr/bin/env python3
"""Prints what the shop model's best set saves on the samples, as a Markdown table: savings.py PROGRAM."""

import json
import subprocess
import sys
import tempfile
from typing import Any


def solve(*arguments: str) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as home:
        command = [sys.argv[1], "solve", *arguments, "--json"]
        result: dict[str, Any] = json.loads(subprocess.run(command, capture_output=True, env={"HOME": home}).stdout)
        return result


def saving(best: dict[str, Any], cost: float, unfinished: int) -> str:
    return f"leaves {unfinished} unfinished" if unfinished else f"{1 - best['cost'] / cost:.1%}"


print("| Part | Batch | Tools | Cost a part | Over one tool | Over halving | Over the paper's plan |")
print("|---|--:|---|--:|--:|--:|--:|")
for part in ("bracket", "motor-plate", "tray-69", "rib-183"):
    for quantity in (1, 100):
        job = (f"sample:{part}", "--quantity", str(quantity), "--count", "3")
        best = solve(*job, "--model", "shop")
        paper = solve(*job)
        papers = solve(*job, "--model", "shop", "--use", ",".join(tool["id"] for tool in paper["tools"]))
        habits = [other for other in best["alternatives"] if other["name"] in ("one tool", "halving")]
        cells = [saving(best, habit["cost"], habit["unfinished"]) for habit in habits]
        cells.append(saving(best, paper["cost"], 0) + (" †" if papers["unfinished"] else ""))
        tools = " ".join(f"Ø{tool['diameter']:g}" for tool in best["tools"])
        print(f"| {part} | {quantity} | {tools} | {best['cost'] / quantity:.2f} | {' | '.join(cells)} |")
