"""Plain simulated annealing in Numba, a yardstick for the plants that cliffs.py draws."""

import numpy as np
from numba import njit

import wttga

MISS_RATE = 1000.0  # A missed deadline costs this much for each unit of time.


@njit
def _cost(order, size, p, w, d, release, deadline, family, setup, clock):
    """All times but `d` and `deadline` are working times, which `clock` turns into the others."""
    end, cost = 0, 0.0
    for k in range(size):
        job = order[k]
        end = max(end + (setup[family[order[k - 1]], family[job]] if k else 0), release[job])
        end += p[job]
        cost += w[job] * max(clock[end] - d[job], 0)
        cost += MISS_RATE * max(clock[end] - deadline[job], 0)
    return cost


@njit
def _keeps(order, size, pairs, place):
    for k in range(size if len(pairs) else 0):
        place[order[k]] = k
    for before, after in pairs:  # noqa: SIM110, as Numba has no generators in `all`.
        if place[before] > place[after]:
            return False
    return True


@njit
def _anneal(orders, sizes, allowed, pairs, jobs, steps, hottest):
    """Each step swaps two jobs or moves one, to about the same place on any machine."""
    np.random.seed(0)  # noqa: NPY002, as Numba's own generator is the quick one.
    draw, place = np.random.randint, np.zeros(orders.shape[1], np.int64)
    costs = np.array([_cost(orders[k], sizes[k], *jobs) for k in range(len(sizes))])
    trial, trial_sizes = orders.copy(), sizes.copy()
    for step in range(steps):
        one, other = draw(len(sizes)), draw(len(sizes))
        if sizes[one] == 0:
            continue
        at, reach = draw(sizes[one]), (3, 10, 50)[draw(3)]
        to = at * sizes[other] // sizes[one] + draw(2 * reach + 1) - reach
        job = orders[one, at]
        if not (0 <= to < sizes[other] + (one != other) and allowed[job, other]):
            continue
        if to < sizes[other] and draw(2) and allowed[orders[other, to], one]:
            trial[one, at], trial[other, to] = orders[other, to], job
        else:
            for k in range(at, sizes[one] - 1):
                trial[one, k] = trial[one, k + 1]
            trial_sizes[one] -= 1
            for k in range(trial_sizes[other], to, -1):
                trial[other, k] = trial[other, k - 1]
            trial[other, to] = job
            trial_sizes[other] += 1
        here = _cost(trial[one], trial_sizes[one], *jobs)
        there = here if one == other else _cost(trial[other], trial_sizes[other], *jobs)
        change = here - costs[one] + (one != other) * (there - costs[other])
        most = -hottest * 0.01 ** (step / steps) * np.log(1 - np.random.random())  # noqa: NPY002
        is_kept = change <= most and _keeps(trial[one], trial_sizes[one], pairs, place)
        if is_kept:
            costs[one], costs[other] = here, there
        for k in (one, other):
            if is_kept:
                orders[k], sizes[k] = trial[k], trial_sizes[k]
            else:
                trial[k], trial_sizes[k] = orders[k], sizes[k]


def annealed_cost(plant, steps=5_000_000):
    """Anneal from the earliest due dates. The cost is infinite if a deadline is missed."""
    problem, n, m = wttga.Problem(**plant), len(plant["p"]), plant.get("machines", 1)
    orders, sizes = np.zeros((m, n), np.int64), np.zeros(m, np.int64)
    free = problem.replace(deadline=None)
    for k, own in enumerate(free.schedule(wttga.rules.edd(free)).sequences):
        orders[k, : len(own)], sizes[k] = own, len(own)
    is_open = np.ones(4 * (plant["p"].sum() + 60 * n + plant["d"].max()), bool)
    for begin, end in plant.get("breaks", ()):
        is_open[begin:end] = False
    worked = np.concatenate([[0], is_open.cumsum()])
    zeros = np.zeros(n, np.int64)
    jobs = (
        *(plant[name] for name in "pwd"),
        worked[plant.get("release", zeros)],
        np.array(
            [np.inf if end is None else end for end in plant.get("deadline", [None] * n)], float
        ),
        plant.get("family", zeros),
        plant.get("setup", np.zeros((1, 1), np.int64)),
        np.searchsorted(worked, np.arange(worked[-1])),
    )
    allowed = np.array([np.isin(range(m), own) for own in plant.get("eligible", [range(m)] * n)])
    pairs = np.array(plant.get("precedence", ()), np.int64).reshape(-1, 2)
    _anneal(orders, sizes, allowed, pairs, jobs, steps, 2.0 * plant["w"].mean() * plant["p"].mean())
    sequence = np.concatenate([order[:size] for order, size in zip(orders, sizes, strict=True)])
    machine = np.repeat(range(m), sizes)[np.argsort(sequence)]
    try:
        return problem.evaluate(sequence, machine=machine if m > 1 else None)
    except ValueError:
        return np.inf
