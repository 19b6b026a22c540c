"""Setups, releases and precedence in plain Python, straight from the manual's words.

A shop is a dict of the arguments of wttga.solve.
"""

import math
from itertools import permutations
from numbers import Number


def of_job(values, job):
    return values if isinstance(values, Number) else values[job]


def setup_before(shop, last, job):
    family = shop.get("family", range(len(shop["p"])))
    if last is None and "first_setup" in shop:
        return of_job(shop["first_setup"], job)
    origin = shop.get("current_family") if last is None else family[last]
    setup = shop.get("setup", 0)
    if isinstance(setup, Number) or (not isinstance(setup, dict) and isinstance(setup[0], Number)):
        return 0 if origin == family[job] else of_job(setup, job)
    if origin is None or (origin == job and "family" not in shop):
        return 0
    if isinstance(setup, dict):
        pair = origin, family[job]
        return setup.get(pair, 0) if origin == family[job] else setup[pair]
    return setup[origin][family[job]]


def next_row(shop, last, now, job):
    """The job's setup, start and completion."""
    setup = setup_before(shop, last, job)
    start = max(now + setup, of_job(shop.get("release", -math.inf), job))
    return setup, start, start + shop["p"][job]


def timetable(shop, sequence):
    rows, last, now = {}, None, shop.get("start", 0)
    for job in sequence:
        rows[job] = next_row(shop, last, now, job)
        last, now = job, rows[job][2]
    return rows


def cost(shop, sequence):
    total = 0
    for job, (_, _, end) in timetable(shop, sequence).items():
        if end > shop["d"][job]:
            total += shop["w"][job] * (end - shop["d"][job])
    return total


def is_feasible(shop, sequence):
    place = {job: k for k, job in enumerate(sequence)}
    is_whole = sorted(sequence) == list(range(len(shop["p"])))
    return is_whole and all(place[a] < place[b] for a, b in shop.get("precedence", ()))


def brute_force(shop):
    orders = permutations(range(len(shop["p"])))
    return min(cost(shop, order) for order in orders if is_feasible(shop, order))


def eligible(shop, done):
    blocked = {b for a, b in shop.get("precedence", ()) if a not in done}
    return [job for job in range(len(shop["p"])) if job not in done and job not in blocked]


def optimum(shop):
    """By sets, last jobs and times, with no bound: for more jobs than brute force can take."""
    layer = {(frozenset(), None): {shop.get("start", 0): 0}}
    for _ in shop["p"]:
        following = {}
        for (done, last), costs in layer.items():
            least, ready = math.inf, eligible(shop, done)
            for now, spent in sorted(costs.items()):
                for job in ready if spent < least else ():
                    end = next_row(shop, last, now, job)[2]
                    total = spent + shop["w"][job] * max(0, end - shop["d"][job])
                    known = following.setdefault((done | {job}, job), {})
                    known[end] = min(known.get(end, math.inf), total)
                least = min(least, spent)
        layer = following
    return min(min(costs.values()) for costs in layer.values())


def dispatch(shop, priority):
    """`priority(job, now, setup, completion)` is least for the job to go next."""
    sequence, last, now = [], None, shop.get("start", 0)
    while jobs := eligible(shop, sequence):
        rows = {job: next_row(shop, last, now, job) for job in jobs}
        last = min(jobs, key=lambda job: priority(job, now, *rows[job][::2]))
        now = rows[last][2]
        sequence.append(last)
    return sequence
