"""Several machines in plain Python, straight from the manual's words.

A problem is a dict of the arguments of wttga.solve. A plan is a list of each machine's jobs.
"""

import math
from itertools import combinations, permutations
from numbers import Number

import wttga

import shop_reference


def machines_of(problem):
    machines = problem["machines"]
    return [wttga.Machine()] * machines if isinstance(machines, int) else machines


def alone(problem, number):
    """As a shop of shop_reference, in which a job that cannot run there takes for ever."""
    machine = machines_of(problem)[number]
    shop = {key: problem[key] for key in problem if key not in ("machines", "eligible", "frozen")}
    shop["p"] = [(p if isinstance(p, Number) else p[number]) / machine.speed for p in problem["p"]]
    for job, names in enumerate(problem.get("eligible", ())):
        if names is not None and number not in names and machine.name not in names:
            shop["p"][job] = math.inf
    for name in ("start", "setup", "current_family"):
        if getattr(machine, name) is not None:
            shop[name] = getattr(machine, name)
    if machine.current_family is not None:
        shop.pop("first_setup", None)
    return shop


def shops_of(problem):
    return [alone(problem, number) for number in range(len(machines_of(problem)))]


def frozen_of(problem):
    return [list(run) for run in problem.get("frozen", [[]] * len(machines_of(problem)))]


def line_cost(shop, frozen, line):
    """Infinite if it is not allowed."""
    ends = [row[2] for row in shop_reference.timetable(shop, line).values()]
    if list(line[: len(frozen)]) != frozen or math.inf in ends:
        return math.inf
    return shop_reference.cost(shop, line)


def cost(problem, plan):
    assert sorted(job for line in plan for job in line) == list(range(len(problem["p"])))
    return sum(map(line_cost, shops_of(problem), frozen_of(problem), plan))


def timetable(problem, plan):
    """Each job's setup, start and completion."""
    rows = map(shop_reference.timetable, shops_of(problem), plan)
    return [row for _, row in sorted(item for table in rows for item in table.items())]


def in_turn(problem, sequence):
    """Each job goes where it ends soonest. The frozen jobs must come first."""
    shops, plan = shops_of(problem), frozen_of(problem)
    for job in sequence[sum(map(len, plan)) :]:
        ends = [
            shop_reference.timetable(shop, [*line, job])[job][2]
            for shop, line in zip(shops, plan, strict=True)
        ]
        plan[ends.index(min(ends))].append(job)
    return plan


def optimum(problem):
    """By every order of every subset on each machine."""
    frozen = frozen_of(problem)
    free = [job for job in range(len(problem["p"])) if not any(job in run for run in frozen)]
    least = {frozenset(): 0}
    for shop, run in zip(shops_of(problem), frozen, strict=True):
        own = {
            frozenset(jobs): min(
                line_cost(shop, run, [*run, *order]) for order in permutations(jobs)
            )
            for size in range(len(free) + 1)
            for jobs in combinations(free, size)
        }
        least = {
            jobs: min(spent + own[jobs - done] for done, spent in least.items() if done <= jobs)
            for jobs in own
        }
    return least[frozenset(free)]
