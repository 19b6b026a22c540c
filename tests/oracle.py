"""The whole model in plain Python, straight from the manual's words.

A problem is a dict of the arguments of wttga.solve. Its solution is a sequence, or, if the problem
names `machines`, a list of each machine's sequence.
"""

import math
from itertools import combinations, permutations
from numbers import Number

import wttga


def of_job(values, job):
    return values if isinstance(values, Number) else values[job]


def setup_before(problem, last, job):
    family = problem.get("family", range(len(problem["p"])))
    if last is None and "first_setup" in problem:
        return of_job(problem["first_setup"], job)
    origin = problem.get("current_family") if last is None else family[last]
    setup = problem.get("setup", 0)
    if isinstance(setup, Number) or (not isinstance(setup, dict) and isinstance(setup[0], Number)):
        return 0 if origin == family[job] else of_job(setup, job)
    if origin is None or (origin == job and "family" not in problem):
        return 0
    if isinstance(setup, dict):
        pair = origin, family[job]
        return setup.get(pair, 0) if origin == family[job] else setup[pair]
    return setup[origin][family[job]]


def next_row(problem, last, now, job):
    """The job's setup, start and completion."""
    setup = setup_before(problem, last, job)
    start = max(now + setup, of_job(problem.get("release", -math.inf), job))
    return setup, start, start + problem["p"][job]


def machines_of(problem):
    machines = problem.get("machines", 1)
    return [wttga.Machine()] * machines if isinstance(machines, int) else machines


def alone(problem, number):
    """Return the problem on one of its machines, where a job that may not run takes for ever."""
    machine = machines_of(problem)[number]
    own = {key: problem[key] for key in problem if key not in ("machines", "eligible", "frozen")}
    own["p"] = [(p if isinstance(p, Number) else p[number]) / machine.speed for p in problem["p"]]
    for job, names in enumerate(problem.get("eligible", ())):
        if names is not None and number not in names and machine.name not in names:
            own["p"][job] = math.inf
    for name in ("start", "setup", "current_family"):
        if getattr(machine, name) is not None:
            own[name] = getattr(machine, name)
    if machine.current_family is not None:
        own.pop("first_setup", None)
    return own


def by_machine(problem):
    return [alone(problem, number) for number in range(len(machines_of(problem)))]


def frozen_of(problem):
    return [list(run) for run in problem.get("frozen", [[]] * len(machines_of(problem)))]


def timetable(problem, solution):
    """Map each job to its setup, start and completion."""
    if "machines" in problem:
        tables = map(timetable, by_machine(problem), solution)
        return dict(sorted(item for table in tables for item in table.items()))
    rows, last, now = {}, None, problem.get("start", 0)
    for job in solution:
        rows[job] = next_row(problem, last, now, job)
        last, now = job, rows[job][2]
    return rows


def sequence_cost(problem, frozen, sequence):
    """Return the cost on one machine, which is infinite if the sequence is not allowed."""
    if list(sequence[: len(frozen)]) != frozen:
        return math.inf
    total = 0
    for job, (_, _, end) in timetable(problem, sequence).items():
        if end == math.inf:
            return math.inf
        if end > problem["d"][job]:
            total += problem["w"][job] * (end - problem["d"][job])
    return total


def cost(problem, solution):
    if "machines" not in problem:
        return sequence_cost(problem, [], solution)
    assert sorted(job for own in solution for job in own) == list(range(len(problem["p"])))
    return sum(map(sequence_cost, by_machine(problem), frozen_of(problem), solution))


def in_turn(problem, sequence):
    """Put each job where it ends soonest. The frozen jobs must come first."""
    machines, solution = by_machine(problem), frozen_of(problem)
    for job in sequence[sum(map(len, solution)) :]:
        ends = [
            timetable(machine, [*own, job])[job][2]
            for machine, own in zip(machines, solution, strict=True)
        ]
        solution[ends.index(min(ends))].append(job)
    return solution


def is_feasible(problem, sequence):
    place = {job: k for k, job in enumerate(sequence)}
    is_whole = sorted(sequence) == list(range(len(problem["p"])))
    return is_whole and all(place[a] < place[b] for a, b in problem.get("precedence", ()))


def brute_force(problem):
    orders = permutations(range(len(problem["p"])))
    return min(cost(problem, order) for order in orders if is_feasible(problem, order))


def eligible(problem, done):
    blocked = {b for a, b in problem.get("precedence", ()) if a not in done}
    return [job for job in range(len(problem["p"])) if job not in done and job not in blocked]


def optimum(problem):
    """Go by sets, last jobs and times, with no bound: for more jobs than brute force can take."""
    if "machines" in problem:
        return optimum_on_machines(problem)
    layer = {(frozenset(), None): {problem.get("start", 0): 0}}
    for _ in problem["p"]:
        following = {}
        for (done, last), costs in layer.items():
            least, ready = math.inf, eligible(problem, done)
            for now, spent in sorted(costs.items()):
                for job in ready if spent < least else ():
                    end = next_row(problem, last, now, job)[2]
                    total = spent + problem["w"][job] * max(0, end - problem["d"][job])
                    known = following.setdefault((done | {job}, job), {})
                    known[end] = min(known.get(end, math.inf), total)
                least = min(least, spent)
        layer = following
    return min(min(costs.values()) for costs in layer.values())


def optimum_on_machines(problem):
    """Try every order of every subset on each machine."""
    frozen = frozen_of(problem)
    free = [job for job in range(len(problem["p"])) if not any(job in run for run in frozen)]
    least = {frozenset(): 0}
    for machine, run in zip(by_machine(problem), frozen, strict=True):
        own = {
            frozenset(jobs): min(
                sequence_cost(machine, run, [*run, *order]) for order in permutations(jobs)
            )
            for size in range(len(free) + 1)
            for jobs in combinations(free, size)
        }
        least = {
            jobs: min(spent + own[jobs - done] for done, spent in least.items() if done <= jobs)
            for jobs in own
        }
    return least[frozenset(free)]


def dispatch(problem, priority):
    """`priority(job, now, setup, completion)` is least for the job to go next."""
    sequence, last, now = [], None, problem.get("start", 0)
    while jobs := eligible(problem, sequence):
        rows = {job: next_row(problem, last, now, job) for job in jobs}
        last = min(jobs, key=lambda job: priority(job, now, *rows[job][::2]))
        now = rows[last][2]
        sequence.append(last)
    return sequence
