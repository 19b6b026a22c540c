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


def gaps_of(problem):
    """Return the times (opens, closes) between the breaks, in order."""
    gaps, opens = [], -math.inf
    for begin, end in sorted(map(tuple, problem.get("breaks", ()))):
        if begin < end:
            gaps += [(opens, begin)] * (opens < begin)
            opens = max(opens, end)
    return gaps + [(opens, math.inf)] * (opens < math.inf)


def work_from(gaps, now, work, may_pause=True):
    """Return the first and the last moment of some work, which are infinite if it never ends."""
    first = None
    if work == 0:
        return (now, now) if gaps and now <= gaps[-1][1] else (math.inf, math.inf)
    for opens, closes in gaps:
        begin = max(now, opens)
        if begin + work <= closes:
            return begin if first is None else first, begin + work
        if may_pause and begin < closes:
            first, work = begin if first is None else first, work - (closes - begin)
    return math.inf, math.inf


def next_row(problem, last, now, job):
    """The job's setup, start and completion."""
    setup, gaps = setup_before(problem, last, job), gaps_of(problem)
    ready = max(work_from(gaps, now, setup)[1], of_job(problem.get("release", -math.inf), job))
    return setup, *work_from(
        gaps, ready, problem["p"][job], of_job(problem.get("resumable", 1), job)
    )


def overrun(problem, job, end):
    deadline = problem.get("deadline")
    deadline = None if deadline is None else of_job(deadline, job)
    return 0 if deadline is None else max(end - deadline, 0)


def job_cost(problem, job, setup, end):
    """Return infinity if the job never ends, or misses its deadline."""
    if end == math.inf or overrun(problem, job, end) > 0:
        return math.inf
    cost = 0
    if end > problem["d"][job]:
        cost = problem["w"][job] * (end - problem["d"][job])
        cost += of_job(problem.get("late_penalty", 0), job)
    elif problem["d"][job] < math.inf:
        cost = of_job(problem.get("earliness_weight", 0), job) * (problem["d"][job] - end)
    on_machine = problem["machine_cost"][job][0] if "machine_cost" in problem else 0
    return cost + (problem.get("setup_weight", 0) * setup + on_machine)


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
    if machine.breaks is not None:
        own["breaks"] = [*problem.get("breaks", ()), *machine.breaks]
    if "machine_cost" in problem:
        own["machine_cost"] = [[row[number]] for row in problem["machine_cost"]]
    if machine.current_family is not None:
        own.pop("first_setup", None)
    return own


def by_machine(problem):
    return [alone(problem, number) for number in range(len(machines_of(problem)))]


def frozen_of(problem):
    return [list(run) for run in problem.get("frozen", [[]] * len(machines_of(problem)))]


def cheapest_timetable(problem, sequence):
    """Try all whole starts, and take the earliest of the cheapest. None is allowed if it is {}."""
    gaps, last = gaps_of(problem), None
    ways = [(0, problem.get("start", 0), {})]  # Each is a cost, an end and the rows so far.
    for job in sequence:
        readies = [
            next_row(problem | {"p": [0] * len(problem["p"])}, last, end, job) for _, end, _ in ways
        ]
        readies = [
            (ready, way)
            for (_, ready, _), way in zip(readies, ways, strict=True)
            if ready < math.inf
        ]
        if not readies:
            return {}
        setup, due, longer = setup_before(problem, last, job), problem["d"][job], []
        latest = max(readies[-1][0], due if due < math.inf else -math.inf)
        for moment in range(int(readies[0][0]), int(latest) + 1):
            while len(readies) > 1 and readies[1][0] <= moment:
                del readies[0]
            spent, _, rows = readies[0][1]
            resumable = of_job(problem.get("resumable", 1), job)
            begin, end = work_from(gaps, moment, problem["p"][job], resumable)
            spent += job_cost(problem, job, setup, end)
            if spent < (longer[-1][0] if longer else math.inf):
                longer.append((spent, end, rows | {job: (setup, begin, end)}))
        ways, last = longer, job
    return ways[-1][2] if ways else {}


def timetable(problem, solution):
    """Map each job to its setup, start and completion."""
    if "machines" in problem:
        tables = map(timetable, by_machine(problem), solution)
        return dict(sorted(item for table in tables for item in table.items()))
    if "earliness_weight" in problem and (rows := cheapest_timetable(problem, solution)):
        return rows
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
    for job, (setup, _, end) in timetable(problem, sequence).items():
        total += job_cost(problem, job, setup, end)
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
                    setup, _, end = next_row(problem, last, now, job)
                    total = spent + job_cost(problem, job, setup, end)
                    known = following.setdefault((done | {job}, job), {})
                    known[end] = min(known.get(end, math.inf), total)
                least = min(least, spent)
        layer = following
    return min((min(costs.values()) for costs in layer.values()), default=math.inf)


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
