"""The settings of the three methods."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, TypeAlias

from wttga._input.checks import one_of, real_number, whole_number

# Each of these is in the order of its enum in the compiled code.
CROSSOVERS = (None, "pmx", "ox", "cx")
SCALINGS = (None, "log", "linear", "exp")
MUTATIONS = (
    "inversion",
    "insertion",
    "displacement",
    "exchange",
    "improving_inversion",
    "best_exchange",
    "best_displacement",
)
_MOST = 1_000_000


@dataclass(frozen=True, kw_only=True)
class Memetic:
    """The default method: a genetic algorithm with a local search on every child.

    Parameters
    ----------
    population_size : int, optional
        By default 6, 16 with setups by job, or 1 for problems too large to afford more.
    kicks : float
        How many random perturbations, each followed by a local search, a child gets for each job.
    effort : float
        Scales how long the search goes on, and tries for a proof, when no limit is given.
    proof_effort : float
        Scales that last try for a proof once more, alone.

    Examples
    --------
    >>> wttga.generate(100).solve(method=wttga.Memetic(effort=5)).stop_reason
    'optimal'
    """

    population_size: int | None = None
    kicks: float = 0.15
    effort: float = 1.0
    proof_effort: float = 1.0

    def __post_init__(self) -> None:
        if self.population_size is not None:
            whole_number("population_size", self.population_size, 1, _MOST)
        real_number("kicks", self.kicks, 0, 1000)
        real_number("effort", self.effort, 0.001, 1000)
        real_number("proof_effort", self.proof_effort, 0.001, 1000)


@dataclass(frozen=True, kw_only=True, init=False, repr=False, eq=False)
class _Generational:
    """What the paper's algorithm shares with the classic one."""

    population_size: int = 150
    crossover_probability: float = 0.9
    scaling: str | None = "log"
    patience: int | None = 30
    spread: float | None = 0.01

    def __post_init__(self) -> None:
        whole_number("population_size", self.population_size, 2, _MOST)
        real_number("crossover_probability", self.crossover_probability, 0, 1)
        one_of("scaling", self.scaling, SCALINGS)
        if self.patience is not None:
            whole_number("patience (unless None)", self.patience, 1, _MOST)
        if self.spread is not None:
            real_number("spread (unless None)", self.spread, 0, 1)


@dataclass(frozen=True, kw_only=True)
class Genetic(_Generational):
    """Lipiński and Wodecki's genetic algorithm, with no local search and no dispatching rule.

    Parameters
    ----------
    population_size : int
    crossover : {"cx", "pmx", "ox", None}
    crossover_probability : float
        For each pair of parents.
    inversion, insertion, displacement, exchange : float
    improving_inversion, best_exchange, best_displacement : float
        Each mutation's probability, for each position of each child.
    best_exchange_by : {"sequence", "job"}
        Whose cost the best exchange makes least. "job" is the paper's literal wording: the job
        that would cost least at a position goes there, whatever that does to the others.
    scaling : {"log", "linear", "exp", None}
        With None, fitness is the inverse of the cost.
    elite : int
        How many of the best parents replace the worst children.
    extinction_fraction, extinction_threshold : float
        This fraction of the population is replaced with random sequences when ten
        generations have lowered the best cost by less than the threshold.
    phase_generations : int
        The first generations, in which cuts fall on the borders of the three phases.
    block_generations : int
        The generations after those, in which cuts keep blocks of jobs together.
    block_length : int, optional
        By default 2 to 5, by the number of jobs.
    patience : int or None
        Stop after this many generations with no new low in the best or the mean cost.
    spread : float or None
        Stop when the worst cost is within this fraction of the best.

    Examples
    --------
    >>> method = wttga.Genetic(crossover="pmx", scaling="linear")
    >>> wttga.generate(40).solve(method=method, max_generations=10).generations
    10
    """

    population_size: int = 300
    crossover_probability: float = 0.8
    patience: int | None = 150
    crossover: str | None = "cx"
    inversion: float = 0.0001
    insertion: float = 0.002
    displacement: float = 0.0001
    exchange: float = 0.001
    improving_inversion: float = 0.001
    best_exchange: float = 0.01
    best_displacement: float = 0.003
    elite: int = 1
    extinction_fraction: float = 0.3
    extinction_threshold: float = 0.01
    phase_generations: int = 3
    block_generations: int = 3
    block_length: int | None = None
    best_exchange_by: str = "sequence"

    def __post_init__(self) -> None:
        super().__post_init__()
        one_of("crossover", self.crossover, CROSSOVERS)
        one_of("best_exchange_by", self.best_exchange_by, ("sequence", "job"))
        for name in (*MUTATIONS, "extinction_fraction", "extinction_threshold"):
            real_number(name, getattr(self, name), 0, 1)
        whole_number("elite", self.elite, 0, self.population_size - 1)
        whole_number("phase_generations", self.phase_generations, 0, _MOST)
        whole_number("block_generations", self.block_generations, 0, _MOST)
        if self.block_length is not None:
            whole_number("block_length", self.block_length, 1, _MOST)


@dataclass(frozen=True, kw_only=True)
class BinaryGenetic(_Generational):
    """The classic genetic algorithm, on a bit a job: meant to be on time, or may be late.

    Parameters
    ----------
    population_size, crossover_probability, scaling, patience, spread
        As in `Genetic`, with defaults of their own.
    mutation_probability : float
        For each bit of each child.

    Examples
    --------
    >>> method = wttga.BinaryGenetic(population_size=100)
    >>> wttga.generate(40).solve(method=method).stop_reason
    'converged'
    """

    mutation_probability: float = 0.005

    def __post_init__(self) -> None:
        super().__post_init__()
        real_number("mutation_probability", self.mutation_probability, 0, 1)


Method: TypeAlias = Memetic | Genetic | BinaryGenetic

_DEFAULTS: dict[str, Method] = {
    "memetic": Memetic(),
    "genetic": Genetic(),
    "binary": BinaryGenetic(),
}


def check_method(method: Any) -> Method:
    if isinstance(method, str) and method in _DEFAULTS:
        return _DEFAULTS[method]
    if isinstance(method, Method):
        return method
    raise ValueError(
        "method must be 'memetic', 'genetic', 'binary', or an instance of Memetic, Genetic or "
        f"BinaryGenetic, not {method!r}"
    )


def name_of(method: Method) -> str:
    if isinstance(method, Memetic):
        return "memetic"
    return "genetic" if isinstance(method, Genetic) else "binary"


def compiled_settings(method: Method, n: int) -> dict[str, Any]:
    """Return the settings for `n` jobs, as the fields of the method's struct."""
    if isinstance(method, Memetic):
        return {**vars(method), "population_size": method.population_size or 0}
    settings = {
        **vars(method),
        "scaling": SCALINGS.index(method.scaling),
        "patience": method.patience or 0,
        "spread": -1 if method.spread is None else method.spread,
    }
    if isinstance(method, Genetic):
        settings |= {
            "crossover": CROSSOVERS.index(method.crossover),
            "mutation_probability": [getattr(method, name) for name in MUTATIONS],
            "exchanges_by_job": method.best_exchange_by == "job",
            "extinct_count": round(method.extinction_fraction * method.population_size),
            "block_length": method.block_length or min(max(n // 20, 2), 5),
        }
    return settings
