"""How many jobs change machine when a written plan is solved again, and what that gives up."""

import contextlib
import csv
import io
import json
import tempfile
from pathlib import Path

import numpy as np

from wttga.cli import main

from common import load_made_set, run_parts
from tables import heading, row


def solve(*arguments):
    with (
        contextlib.redirect_stdout(io.StringIO()) as out,
        contextlib.redirect_stderr(io.StringIO()),
    ):
        main(["solve", *map(str, arguments), "--format", "json"])
    return json.loads(out.getvalue())


def write(path, rows, mode="w"):
    with path.open(mode, newline="") as file:
        csv.writer(file).writerows(rows)


def moulding(data):
    """The plant of 220 orders in two groups of machines, with three seeds."""
    cases = load_made_set(data, "hard", "costs.jsonl")
    (plant,) = [keywords for name, keywords, _ in cases if name == "moulding 220 6"]
    groups = [" ".join(f"M{k + 1}" for k in own) for own in plant["eligible"]]
    families = [f"F{family}" for family in plant["family"]]
    jobs = zip(range(220), families, plant["p"], plant["w"], plant["d"], groups, strict=True)
    changes = [(f"F{a}", f"F{b}", time) for (a, b), time in np.ndenumerate(plant["setup"])]
    heading("seed", "change", "moves in its group", "in the other", "cost", "the cheapest found")
    with tempfile.TemporaryDirectory() as folder:
        orders, setups, plan = (Path(folder, f"{name}.csv") for name in ("jobs", "setups", "plan"))
        write(orders, [["job", "family", "p", "w", "d", "eligible"], *jobs])
        write(setups, [["from", "to", "time"], *changes])
        for seed in range(3):
            options = "--machines", 6, "--setups", setups, "--seed", seed
            solve(orders, *options, "-o", plan)
            for change in ("none", "a rush order"):
                if change != "none":
                    write(plan, [["rush", families[0], 400, 50, 720, groups[0], *[""] * 7]], "a")
                result = solve(plan, *options)
                moved = [groups[int(job)] for job in result["changed_jobs"]["changed_machine"]]
                own, cheapest = moved.count(groups[0]), result.get("cheapest_cost", result["cost"])
                row(seed, change, own, len(moved) - own, result["cost"], cheapest)


if __name__ == "__main__":
    run_parts(__doc__, moulding)
