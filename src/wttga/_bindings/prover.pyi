from collections.abc import Callable

from wttga._bindings.job_arrays import JobArrays

OUTCOMES: tuple[str, ...]
HURRY: str
MOST_JOBS: dict[str, int]

def labels_work(arrays: JobArrays) -> float: ...
def reduce(arrays: JobArrays) -> tuple[bytes, int, int]: ...
def prove(
    arrays: JobArrays,
    sequence: object,
    way: str,
    memory_limit: float,
    budget: int,
    report: Callable[[float, bytes], object],
) -> tuple[str, int]: ...
