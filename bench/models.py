"""The problem in other tools, on one thread, each started from EDD where it can take a start.

Each function calls `found` with every better sequence, and returns whether it proved the last.
"""

import random
from time import perf_counter

import numpy as np

from common import lists, reference


def cp_sat(problem, seconds, found):
    """Interval variables with no overlap."""
    from ortools.sat.python import cp_model

    p, w, d = lists(problem)
    model, horizon = cp_model.CpModel(), sum(p)
    starts = [model.new_int_var(0, horizon - time, "") for time in p]
    lates = [model.new_int_var(0, horizon, "") for _ in p]
    model.add_no_overlap(map(model.new_fixed_size_interval_var, starts, p, [""] * len(p)))
    end = 0
    for job in np.argsort(d):
        model.add(lates[job] >= starts[job] + p[job] - d[job])
        model.add_hint(starts[job], end)
        end += p[job]
        model.add_hint(lates[job], max(0, end - d[job]))
    model.minimize(cp_model.LinearExpr.weighted_sum(lates, w))

    class Listener(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self):
            found(np.argsort([self.value(start) for start in starts]))

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = 1
    return solver.solve(model, Listener()) == cp_model.OPTIMAL


def didppy(problem, seconds, found):
    """Dynamic programming over sets by beam search, with Emmons' first rule as precedences."""
    import didppy as dp

    p, w, d = lists(problem)
    jobs, model = range(len(p)), dp.Model()
    kind = model.add_object_type(number=len(p))
    done = model.add_set_var(object_type=kind, target=[])
    time = model.add_int_var(target=0)
    for j in jobs:
        first = [
            i
            for i in jobs
            if p[i] <= p[j] and w[i] >= w[j] and d[i] <= d[j]
            if (p[i], w[i], d[i]) != (p[j], w[j], d[j]) or i < j
        ]
        ready = model.create_set_const(object_type=kind, value=first).issubset(done)
        model.add_transition(
            dp.Transition(
                name=str(j),
                cost=w[j] * dp.max(0, time + p[j] - d[j]) + dp.IntExpr.state_cost(),
                effects=[(done, done.add(j)), (time, time + p[j])],
                preconditions=[~done.contains(j), ready],
            )
        )
    model.add_base_case([done.len() == len(p)])
    model.add_dual_bound(0)
    solver, is_over = dp.CABS(model, time_limit=seconds, quiet=True), False
    while not is_over:
        solution, is_over = solver.search_next()
        if solution.cost is not None:
            found([int(transition.name) for transition in solution.transitions])
    return solution.is_optimal


def pymoo(problem, seconds, found):
    """Its genetic algorithm for permutations, with the population evaluated in NumPy."""
    from pymoo.algorithms.soo.nonconvex.ga import GA
    from pymoo.core.problem import Problem
    from pymoo.operators.crossover.ox import OrderCrossover
    from pymoo.operators.mutation.inversion import InversionMutation
    from pymoo.optimize import minimize

    class Tardiness(Problem):
        def _evaluate(self, x, out, *args, **kwargs):
            out["F"] = (problem.w[x] * (problem.p[x].cumsum(axis=1) - problem.d[x]).clip(0)).sum(1)

    n, generator = len(problem), np.random.default_rng(0)
    first = np.array([problem.d.argsort(), *(generator.permutation(n) for _ in range(19))])
    minimize(
        Tardiness(n_var=n, n_obj=1, xl=0, xu=n - 1, vtype=int),
        GA(pop_size=20, sampling=first, crossover=OrderCrossover(), mutation=InversionMutation()),
        ("time", seconds),
        callback=lambda algorithm: found(algorithm.opt[0].X),
        seed=0,
    )
    return False


def deap(problem, seconds, found):
    """Its (mu + lambda) algorithm with PMX and index shuffling."""
    from deap import algorithms, base, creator, tools

    deadline, jobs, n = perf_counter() + seconds, lists(problem), len(problem)
    if not hasattr(creator, "Order"):
        creator.create("Cost", base.Fitness, weights=(-1,))
        creator.create("Order", list, fitness=creator.Cost)
    toolbox = base.Toolbox()
    toolbox.register("clone", creator.Order)  # its default, a deep copy, is slow
    toolbox.register("evaluate", lambda order: (reference.evaluate(*jobs, order),))
    toolbox.register("mate", tools.cxPartialyMatched)
    toolbox.register("mutate", tools.mutShuffleIndexes, indpb=1.5 / n)
    toolbox.register("select", tools.selTournament, tournsize=5)
    random.seed(0)
    orders = [problem.d.argsort().tolist(), *(random.sample(range(n), n) for _ in range(29))]
    population, best = list(map(creator.Order, orders)), tools.HallOfFame(1)
    while perf_counter() < deadline:
        algorithms.eaMuPlusLambda(
            population, toolbox, 30, 60, 0.3, 0.7, ngen=1, halloffame=best, verbose=False
        )
        found(best[0])
    return False
