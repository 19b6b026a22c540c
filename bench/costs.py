"""Breaks, deadlines and costs beyond tardiness: the bare call, proofs, large plants, and rivals."""

import resource
from time import perf_counter

import numpy as np

import wttga

from common import load_made_set, oracle, run_parts, timed_solve
from tables import heading, row

ONE_MACHINE = "breaks", "deadlines", "late-penalty"


def load(data, name):
    return load_made_set(data, name, "costs.jsonl")


def excess(keywords, plan, best):
    """Return how far a plan's cost in plain Python is above the best, in percent.

    A mean job's weight times its time is added to the divisor, as the best may be near 0.
    """
    cost = oracle.cost(as_lists(keywords), plan)
    return 100 * (cost - best) / (best + np.mean(keywords["w"]) * np.mean(keywords["p"]))


def as_lists(keywords):
    return keywords | {
        name: np.resize(keywords[name], len(keywords["p"])).tolist() for name in "wd"
    }


def plan_of(keywords, result):
    plan = [own.tolist() for own in result.sequences]
    return plan if "machines" in keywords else plan[0]


def report(label, cases, seeds=3, **options):
    found = []
    for _, keywords, facts in cases:
        for seed in range(seeds):
            seconds, result = timed_solve(keywords, seed=seed, **options)
            assert result.lower_bound <= facts["cost"]
            above = excess(keywords, plan_of(keywords, result), facts["cost"])
            found.append((above, result.optimal, 100 * result.gap, seconds))
    above, proved, gaps, times = np.transpose(found)
    counts = (f"{count:.0f}/{len(found)}" for count in ((above <= 0).sum(), proved.sum()))
    row(label, *counts, above.mean(), above.max(), np.median(gaps), times.mean(), times.max())


HEADING = "best known", "proved", "mean excess %", "worst", "median gap %", "mean CPU s", "slowest"


def of_size(data, name, n):
    return [case for case in load(data, name) if len(case[1]["p"]) == n]


def one_machine(data):
    """The bare call, with three seeds, against proved optima."""
    heading("set", *HEADING)
    for n in (50, 100, 200):
        for name in ONE_MACHINE:
            report(f"{name}, {n} jobs", of_size(data, name, n))
    report("time-windows", load(data, "time-windows"))


def proofs(data):
    """prove=True, beside the times that the set gives for SiPS and SiPSi on a faster machine."""
    heading("set", "jobs", "proved", "mean CPU s", "slowest", "the peer's mean s")
    sets = [(name, 100) for name in (*ONE_MACHINE, "earliness", "wet")]
    for name, n in sets + [(name, 200) for name in ONE_MACHINE]:
        cases = of_size(data, name, n)
        times, results = zip(*(timed_solve(own, prove=True) for _, own, _ in cases), strict=True)
        proved = sum(
            r.optimal and r.cost == c[2]["cost"] for r, c in zip(results, cases, strict=True)
        )
        peer = np.mean([facts["peer_seconds"] for *_, facts in cases])
        row(name, n, f"{proved}/{len(cases)}", np.mean(times), max(times), peer)


def plants(data):
    """The bare call, with three seeds, against the best of three runs of ruin and recreate."""
    heading("plant: jobs, machines", *HEADING)
    for case in load(data, "plants"):
        report(case[0], [case])


def large(data):
    """10,000 jobs on 50 machines with a year of shifts, in 10 s. Run it alone for the memory."""
    random, n, day = np.random.default_rng(0), 10_000, 1440
    shifts = [(360, 840), (360, 1320), (0, 1440)]

    def breaks(opens, closes):
        days = day * np.array([k for k in range(-3, 370) if k % 7 < 5])
        return np.stack([days[:-1] + closes, days[1:] + opens], axis=1)

    problem = wttga.Problem(
        25 * random.integers(4, 60, n),
        random.choice([1, 1, 2, 5, 10], n),
        day * random.integers(1, 200, n) + 1320,
        family=random.integers(0, 30, n),
        setup=random.integers(30, 180, (30, 30)) * (1 - np.eye(30, dtype=int)),
        machines=[wttga.Machine(breaks=breaks(*shifts[k % 3])) for k in range(50)],
    )
    result = problem.solve(time_limit=10)
    rules = [getattr(wttga.rules, name)(problem) for name in wttga.rules.__all__]
    above = 100 * (problem.evaluate(rules).min() / result.cost - 1)
    heading("cost", "the best rule, above it by %", "s", "peak MB")
    row(result.cost, above, result.runtime, resource.getrusage(0).ru_maxrss // 1024)


def with_pyjobshop(keywords, seconds):
    """Its setups do not pause over a break, so its plan is timed anew by our rule."""
    import pyjobshop

    model, n, family = pyjobshop.Model(), len(keywords["p"]), keywords["family"]
    machines = [model.add_machine(breaks=list(map(tuple, m.breaks))) for m in keywords["machines"]]
    tasks, has_penalties = [], "late_penalty" in keywords
    for k in range(n):
        deadline = keywords.get("deadline", [None] * n)[k] or pyjobshop.MAX_VALUE
        weight = keywords["late_penalty" if has_penalties else "w"][k]
        job = model.add_job(weight, keywords.get("release", [0] * n)[k], deadline, keywords["d"][k])
        tasks.append(model.add_task(job, allow_breaks=keywords.get("resumable", True)))
        for number in keywords["eligible"][k]:
            model.add_mode(tasks[k], machines[number], keywords["p"][k])
    for number, machine in enumerate(machines):
        own = [k for k in range(n) if number in keywords["eligible"][k]]
        for before in own:
            for after in own:
                if time := keywords["setup"][family[before]][family[after]]:
                    model.add_setup_time(machine, tasks[before], tasks[after], time)
    model.set_objective(
        weight_tardy_jobs=int(has_penalties),
        weight_total_tardiness=int(not has_penalties),
        weight_total_setup_time=keywords.get("setup_weight", 0),
    )
    found = model.solve(time_limit=seconds, display=False, num_workers=1).best.tasks
    order = sorted(range(len(found)), key=lambda k: found[k].start)
    plan = [[k for k in order if found[k].resources[0] == m] for m in range(len(machines))]
    return plan if found else None


def with_pyvrp(keywords, seconds):
    """The last job is the return to the depot."""
    import pyvrp

    n, setup = len(keywords["p"]) - 1, np.array(keywords["setup"])
    order = [n, *range(n)]
    travel = setup[np.ix_(order, order)]
    travel[0] = np.array(keywords["first_setup"])[order]
    model = pyvrp.Model()
    model.add_vehicle_type(1, tw_late=keywords["deadline"][n])
    places = [model.add_location(0, 0) for _ in order]
    model.add_depot(places[0])
    for k in range(n):
        model.add_client(
            places[k + 1], tw_early=keywords["release"][k], tw_late=keywords["deadline"][k]
        )
    for (before, after), time in np.ndenumerate(travel):
        model.add_edge(places[before], places[after], int(time), int(time))
    best = model.solve(pyvrp.stop.MaxRuntime(seconds), display=False).best
    visits = [stop.idx for stop in best.routes()[0] if stop.is_client()]
    return [*visits, n] if best.is_feasible() else None


def rivals(data):
    """Beside PyJobShop (CP-SAT, 10 s, one thread) and PyVRP (1 s). Times include the models."""
    heading("set", "tool", "with a plan", "best known", "median excess %", "mean s")
    for name, rival, solve_by_rival in (
        ("plants", "PyJobShop", lambda keywords: with_pyjobshop(keywords, 10)),
        ("time-windows", "PyVRP", lambda keywords: with_pyvrp(keywords, 1)),
    ):
        tools = {"wttga": lambda own: plan_of(own, wttga.solve(**own)), rival: solve_by_rival}
        for tool, solve in tools.items():
            began, cases = perf_counter(), load(data, name)
            plans = [solve(keywords) for _, keywords, _ in cases]
            seconds = (perf_counter() - began) / len(cases)
            above = np.array([
                np.inf if plan is None else excess(keywords, plan, facts["cost"])
                for plan, (_, keywords, facts) in zip(plans, cases, strict=True)
            ])  # fmt: skip
            counts = (
                f"{count}/{len(cases)}" for count in ((above < np.inf).sum(), (above <= 0).sum())
            )
            row(name, tool, *counts, np.median(above), seconds)


if __name__ == "__main__":
    run_parts(__doc__, large, one_machine, proofs, plants, rivals)
