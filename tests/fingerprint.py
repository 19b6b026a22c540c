"""Print seeded results, to compare processes, instruction sets and platforms."""

import json
import math
import zlib

import numpy as np

import wttga
from wttga._core import INSTRUCTION_SET

runs = {}
for n, generations in ((37, 20), (150, 8), (1601, 1)):
    whole = wttga.generate(n, seed=n)
    fractions = wttga.Problem(whole.p / 7, 1 / whole.w, whole.d / 7, start=0.1)
    for kind, problem in (("whole", whole), ("fractions", fractions)):
        for method in ("memetic", "genetic", "binary") if n < 1000 else ("memetic",):
            for workers in (1, 2):
                result = problem.solve(method=method, workers=workers, max_generations=generations)
                digest = zlib.crc32(str(result.sequence.tolist()).encode())
                runs[f"{n} {kind} {method} {workers}"] = [result.cost, digest]
plain = wttga.generate(45, seed=1)
table = wttga.generate(45 * 45, seed=2).p.reshape(45, 45) // 2
problems = {
    "by job": {"setup": table},
    "families": {
        "setup": table,
        "family": plain.w,
        "release": 10 * table[0],
        "precedence": [(3, 1)],
    },
    "releases": {"release": 20 * table[1]},
}
for name, keywords in problems.items():
    fractions = {
        key: keywords[key] / 7 if key in ("setup", "release") else keywords[key] for key in keywords
    }
    for kind, given in (("whole", keywords), ("fractions", fractions)):
        for method, generations in (("memetic", 40), ("genetic", 8)):
            result = wttga.solve(
                plain.p, plain.w, plain.d, **given, method=method, max_generations=generations
            )
            digest = zlib.crc32(str([result.sequence.tolist(), result.history.tolist()]).encode())
            runs[f"{name} {kind} {method}"] = [result.cost, digest]
proved = wttga.generate(37).solve(prove=True, max_generations=0)
runs["proof"] = [proved.lower_bound, proved.sequence.tolist()]
for n in (60, 110, 170):
    whole = wttga.generate(n, seed=n)
    bare = wttga.solve(whole.p / 7, 1 / whole.w, whole.d / 7)
    runs[f"bare {n}"] = [bare.cost, bare.lower_bound, bare.generations]
tied = wttga.solve(plain.p, plain.p, 1000, max_generations=20)
runs["ties"] = tied.sequence.tolist()
large = wttga.generate(450, seed=3)
barred = np.where(table % 7 == 0, math.inf, table)
for name, problem in {
    "plain": large,
    "families": wttga.Problem(large.p, large.w, large.d, family=large.w, setup=table),
    "forbidden": wttga.Problem(plain.p, plain.w, plain.d, setup=barred),
}.items():
    result = problem.solve(max_generations=4)
    runs[f"long {name}"] = [result.cost, problem.evaluate(problem.improve(result.sequence))]
for n in (9, 15, 22):
    few = wttga.solve(plain.p[:n], plain.w[:n], plain.d[:n] // 4, setup=table[:n, :n])
    runs[f"bare setups {n}"] = [few.lower_bound, few.generations, few.sequence.tolist()]
unlike = [wttga.Machine(), wttga.Machine(speed=0.7, start=30), wttga.Machine(setup=table.T)]
for name, keywords in {
    "like": {"machines": 3},
    "released": {"machines": 2, "release": 7 * table[1]},
    "unlike": {"machines": unlike, "setup": table, "family": plain.w},
}.items():
    result = wttga.solve(
        plain.p, plain.w, plain.d // 4, **keywords, method=wttga.Memetic(effort=0.1)
    )
    runs[f"machines {name}"] = [
        result.lower_bound,
        result.history.tolist(),
        result.machine.tolist(),
    ]
for name, keywords in {
    "chains": {"precedence": [(k, k + 1) for k in range(44) if k % 5]},
    "batches": {"setup": table, "family": plain.w % 4},
}.items():
    result = wttga.solve(plain.p, plain.w, plain.d, **keywords)
    runs[f"bound of {name}"] = [result.lower_bound, result.sequence.tolist()]
print(json.dumps({"instruction_set": INSTRUCTION_SET, "runs": runs}))
