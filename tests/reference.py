"""The paper's algorithm in plain Python: the tests' oracle and the benchmarks' yardstick.

It shares no code with wttga. Each function takes the direct route that a Python programmer
would, and the improving mutations price their candidates incrementally, as wttga's do.
"""

import math
import random
from itertools import accumulate, permutations


def evaluate(p, w, d, sequence, start=0):
    t, cost = start, 0
    for j in sequence:
        t += p[j]
        if t > d[j]:
            cost += w[j] * (t - d[j])
    return cost


def evaluate_with_setups(p, w, d, table, sequence):
    t, cost, last = 0, 0, sequence[0]
    for j in sequence:
        t += table[last][j] + p[j]
        if t > d[j]:
            cost += w[j] * (t - d[j])
        last = j
    return cost


def brute_force(p, w, d, start=0):
    return min(evaluate(p, w, d, order, start) for order in permutations(range(len(p))))


def subset_optimum(p, w, d, start=0):
    least, end = [0], [start]
    for subset in range(1, 1 << len(p)):
        jobs = [j for j in range(len(p)) if subset >> j & 1]
        t = end[subset ^ 1 << jobs[0]] + p[jobs[0]]
        end.append(t)
        least.append(min(least[subset ^ 1 << j] + w[j] * max(0, t - d[j]) for j in jobs))
    return least[-1]


def pmx(one, two, first, stop):
    def child(outer, inner):
        mapping = dict(zip(inner[first:stop], outer[first:stop], strict=True))

        def mapped(job):
            while job in mapping:
                job = mapping[job]
            return job

        return [*map(mapped, outer[:first]), *inner[first:stop], *map(mapped, outer[stop:])]

    return child(one, two), child(two, one)


def ox(one, two, first, stop):
    def child(inner, outer):
        kept = set(inner[first:stop])
        rest = [job for job in outer[stop:] + outer[:stop] if job not in kept]
        behind = len(inner) - stop
        return rest[behind:] + inner[first:stop] + rest[:behind]

    return child(one, two), child(two, one)


def cx(one, two):
    place = {job: k for k, job in enumerate(one)}
    first_child, second_child = two[:], one[:]
    k = 0
    while one:
        first_child[k], second_child[k] = one[k], two[k]
        if (k := place[two[k]]) == 0:
            break
    return first_child, second_child


def inversion(sequence, first, stop):
    return sequence[:first] + sequence[first:stop][::-1] + sequence[stop:]


def displacement(sequence, first, stop, to):
    rest = sequence[:first] + sequence[stop:]
    return rest[:to] + sequence[first:stop] + rest[to:]


def insertion(sequence, position, to):
    mutant = sequence[:]
    mutant.insert(to, mutant.pop(position))
    return mutant


def exchange(sequence, position, to):
    mutant = sequence[:]
    mutant[position], mutant[to] = mutant[to], mutant[position]
    return mutant


def improving_inversion(p, w, d, sequence, first, stop):
    start = sum(p[j] for j in sequence[:first])
    fragment = sequence[first:stop]
    if evaluate(p, w, d, fragment[::-1], start) < evaluate(p, w, d, fragment, start):
        return inversion(sequence, first, stop)
    return sequence[:]


def best_exchange(p, w, d, sequence, position):
    starts = [0, *accumulate(p[j] for j in sequence)]
    costs = (w[j] * max(0, t - d[j]) for j, t in zip(sequence, starts[1:], strict=True))
    spent = [0, *accumulate(costs)]

    def change(other):
        low, high = sorted((position, other))
        if low == high:
            return 0
        swapped = [sequence[high], *sequence[low + 1 : high], sequence[low]]
        return evaluate(p, w, d, swapped, starts[low]) - (spent[high + 1] - spent[low])

    candidates = [*range(position, len(sequence)), *range(position - 1, -1, -1)]
    return exchange(sequence, position, min(candidates, key=change))


def best_displacement(p, w, d, sequence, first, stop):
    fragment, rest = sequence[first:stop], sequence[:first] + sequence[stop:]
    duration = sum(p[j] for j in fragment)
    costs, start, saved = [evaluate(p, w, d, fragment)], 0, 0
    for j in rest:
        start += p[j]
        saved += w[j] * (max(0, start + duration - d[j]) - max(0, start - d[j]))
        costs.append(evaluate(p, w, d, fragment, start) - saved)
    to = min([first, *range(len(costs))], key=costs.__getitem__)
    return displacement(sequence, first, stop, to)


def fitness(costs, scaling):
    best = min(costs)
    if scaling is None:
        return [best / cost if cost else 1 for cost in costs]
    unit = sum(costs) / len(costs) - best or 1
    shape = {
        "log": lambda x: 1 - 0.75 * math.log2(1 + x),
        "linear": lambda x: 1 - 0.75 * x,
        "exp": lambda x: 0.25**x,
    }[scaling]
    return [max(0, shape((cost - best) / unit)) for cost in costs]


def decode_bits(p, w, d, bits):
    jobs = range(len(p))
    on_time = sorted((j for j in jobs if bits[j]), key=lambda j: d[j])
    late = sorted((j for j in jobs if not bits[j]), key=lambda j: p[j] / w[j])
    t, backwards = sum(p), []
    while on_time or late:
        fits = on_time and d[on_time[-1]] >= t
        backwards.append((on_time if fits or not late else late).pop())
        t -= p[backwards[-1]]
    return backwards[::-1]


def hits(rng, probability, count):
    position = -1
    while probability:
        position += 1 + int(math.log(1 - rng.random()) / math.log1p(-probability))
        if position >= count:
            return
        yield position


def mutate(p, w, d, child, name, position, rng):
    other = rng.randrange(len(child))
    first, stop = min(position, other), max(position, other) + 1
    match name:
        case "inversion":
            return inversion(child, first, stop)
        case "insertion":
            return insertion(child, position, other)
        case "displacement":
            return displacement(child, first, stop, rng.randint(0, len(child) - stop + first))
        case "exchange":
            return exchange(child, position, other)
        case "improving_inversion":
            return improving_inversion(p, w, d, child, first, stop)
        case "best_exchange":
            return best_exchange(p, w, d, child, position)
        case _:
            return best_displacement(p, w, d, child, first, stop)


MUTATIONS = [
    *("inversion", "insertion", "displacement", "exchange"),
    *("improving_inversion", "best_exchange", "best_displacement"),
]


def evolve(p, w, d, settings, generations, seed=0):
    """The best cost after some generations with CX, and no opening or extinction."""
    rng, n, size = random.Random(seed), len(p), settings.population_size
    population = [rng.sample(range(n), n) for _ in range(size)]
    costs = [evaluate(p, w, d, member) for member in population]
    for _ in range(generations):
        parents = rng.choices(population, fitness(costs, settings.scaling), k=size + size % 2)
        children = []
        for pair in zip(parents[::2], parents[1::2], strict=True):
            children += cx(*pair) if rng.random() < settings.crossover_probability else pair
        for name in MUTATIONS:
            for hit in hits(rng, getattr(settings, name), size * n):
                children[hit // n] = mutate(p, w, d, children[hit // n], name, hit % n, rng)
        scored = sorted((evaluate(p, w, d, child), child) for child in children[:size])
        elite = sorted(zip(costs, population, strict=True))[: settings.elite]
        costs, population = zip(*scored[: size - len(elite)], *elite, strict=True)
    return min(costs)
