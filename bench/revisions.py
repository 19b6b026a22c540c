"""Compare the checkout with a git revision, in one run.

Both are built, and take short turns at the same calls, so a busy machine slows them alike. asv and
pyperf run one revision after the other, and cannot compare the costs found.
"""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from tables import heading, row

ROOT = Path(__file__).resolve().parent.parent
BUILDS = ROOT / "build" / "revisions"


def git(*arguments, **environment):
    command = ["git", "-C", ROOT, *arguments]
    return subprocess.check_output(command, env=os.environ | environment, text=True).strip()


def build(revision):
    """Its folder, which is kept for the next run. None stands for the checkout as it is now."""
    with tempfile.TemporaryDirectory() as folder:
        index = {"GIT_INDEX_FILE": f"{folder}/index"}
        git("read-tree", revision or "HEAD", **index)
        if revision is None:
            git("add", "--all", **index)
        tree = git("write-tree", **index)
        parts = (git("rev-parse", f"{tree}:{part}")[:8] for part in ("src", "setup.py"))
        target = BUILDS / "-".join(parts)
        if not target.exists():
            print(f"Building {revision or 'the checkout'}...", flush=True)
            git("checkout-index", "--all", f"--prefix={folder}/source/", **index)
            pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps"]
            subprocess.run([*pip, "--target", target, f"{folder}/source"], check=True)
    return target


class Worker:
    def __init__(self, build, data, *wrapper):
        settings = {"PYTHONPATH": str(build), "WTTGA_DATA": data or "", "PYTHONHASHSEED": "0"}
        self.process = subprocess.Popen(
            [*wrapper, sys.executable, Path(__file__).with_name("workloads.py")],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | settings | {"OPENBLAS_NUM_THREADS": "1"},
            text=True,
        )
        self.workloads = json.loads(self.process.stdout.readline())

    def turn(self, name, number):
        """The CPU time, the cost, and how many turns make a round."""
        print(name, number, file=self.process.stdin, flush=True)
        return json.loads(self.process.stdout.readline())

    def close(self):
        self.process.communicate()


def time_ratios(old, new, name, seconds):
    """New over old: the CPU time of each whole round, and the cost of each turn."""
    count = old.turn(name, 0)[2]
    new.turn(name, 0)
    times, costs, began = [], {}, time.perf_counter()
    while len(times) < 3 or time.perf_counter() - began < seconds:
        spent = {old: 0, new: 0}
        for number in range(count):
            found = {}
            for worker in (old, new) if (number + len(times)) % 2 else (new, old):
                taken, found[worker], _ = worker.turn(name, number)
                spent[worker] += taken
            costs[number] = found[new] / found[old] if found[old] else 1 + found[new]
        times.append(spent[new] / spent[old])
    return times, list(costs.values())


def instructions(build, data, name):
    """Of one round: what one more adds to a process that has warmed up."""
    totals = []
    for rounds in (1, 2):
        with tempfile.NamedTemporaryFile("r") as counts:
            tool = "--tool=cachegrind", "--cache-sim=no", f"--cachegrind-out-file={counts.name}"
            worker = Worker(build, data, "valgrind", "--log-file=/dev/null", *tool)
            for number in range(1, rounds * worker.turn(name, 0)[2]):
                worker.turn(name, number)
            worker.close()
            totals.append(int(re.search(r"summary: (\d+)", Path(counts.name).read_text())[1]))
    return totals[1] - totals[0]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("revision", help="such as HEAD, or that of a release")
    parser.add_argument("--data", help="the folder of the public sets, for more workloads")
    parser.add_argument("--only", nargs="+", metavar="WORKLOAD", help="see workloads.py")
    parser.add_argument("--seconds", type=float, default=4, help="for each workload, at least")
    parser.add_argument("--instructions", action="store_true", help="count them, with valgrind")
    args = parser.parse_args()
    builds = build(args.revision), build(None)
    if hasattr(os, "sched_setaffinity"):  # two cores are seldom equally busy
        os.sched_setaffinity(0, [max(os.sched_getaffinity(0))])
    old, new = (Worker(folder, args.data) for folder in builds)
    if unknown := set(args.only or ()) - set(old.workloads):
        parser.error(f"{', '.join(unknown)} is not among {', '.join(old.workloads)}")
    print(f"The checkout over {args.revision}:\n")
    extra = ["instructions"] * args.instructions
    heading("workload", "CPU time, median", "quartiles", "cost, mean", "range", *extra)
    for name in args.only or old.workloads:
        times, costs = time_ratios(old, new, name, args.seconds)
        low, median, high = np.percentile(times, [25, 50, 75])
        cells = [f"{median:.2f}", f"{low:.2f} to {high:.2f}", f"{np.mean(costs):.4f}"]
        cells.append(f"{min(costs):.4f} to {max(costs):.4f}")
        if args.instructions:
            before, after = (instructions(folder, args.data, name) for folder in builds)
            cells.append(f"{after / before:.3f}")
        row(name, *cells)
    old.close()
    new.close()


if __name__ == "__main__":
    main()
