from collections.abc import Callable

from wttga._bindings.job_arrays import JobArrays

OUTCOMES: tuple[str, ...]
HURRY: str
MOST_JOBS: dict[str, int]
WAYS: tuple[str, ...]

def partitions_work(arrays: JobArrays) -> float: ...
def prove(
    arrays: JobArrays,
    sequence: object,
    way: str,
    memory_limit: float,
    budget: int,
    report: Callable[[float, bytes], object],
    unaided: bool = False,
) -> tuple[str, int]: ...
