from typing import Any

from wttga._bindings.job_arrays import JobArrays

def crossover(kind: int, one: object, two: object, cuts: object, seed: int) -> Any: ...
def mutation(
    kind: int, arrays: JobArrays | None, sequences: object, where: object, to: object, seed: int
) -> Any: ...
