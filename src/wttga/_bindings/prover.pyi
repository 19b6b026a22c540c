from collections.abc import Callable

from wttga._bindings.job_arrays import JobArrays

OUTCOMES: tuple[str, ...]

def prove(
    arrays: JobArrays,
    sequence: object,
    way: str,
    memory_limit: float,
    report: Callable[[float, bytes], bool],
) -> str: ...
