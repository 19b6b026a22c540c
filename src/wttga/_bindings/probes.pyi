from collections.abc import Callable

from wttga._bindings.job_arrays import JobArrays

def roulette(
    scaling: int, costs: object, spins: int, seed: int
) -> tuple[list[float], list[int]]: ...
def decode_bits(arrays: JobArrays, bits: object) -> bytes: ...
def prove_in_stages(
    arrays: JobArrays,
    sequence: object,
    way: str,
    memory_limit: float,
    budget: int,
    report: Callable[[float, bytes], object],
) -> tuple[str, int]: ...
