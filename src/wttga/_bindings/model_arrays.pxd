"""Take several machines over from Python, checking every size and index once more."""

from libc.stdint cimport int64_t

from wttga._base.arena cimport take
from wttga._model.machines cimport MAX_CELLS, MAX_MACHINES, MAX_PAIRINGS, OPEN, Fleet, Machine
from wttga._model.jobs cimport MACHINES, MAX_JOBS, Jobs
from wttga._model.setups cimport Shop
from wttga._bindings.buffers cimport Numbers


cdef inline double* hold(list kept, array, int size) except NULL:
    """A copy that lives as long as `kept`."""
    cdef Numbers numbers = Numbers(array, size, size)
    kept.append(numbers)
    return numbers.values


cdef inline int* as_indexes(Jobs* jobs, array, int size, int least, int stop) except NULL:
    cdef Numbers numbers = Numbers(array, size, size)
    cdef int* indexes = <int*>take(&jobs.arena, size, sizeof(int))
    cdef int k
    if indexes == NULL:
        raise MemoryError
    for k in range(size):
        if not least <= numbers.values[k] < stop:
            raise ValueError("an index is out of range")
        indexes[k] = <int>numbers.values[k]
    return indexes


cdef inline take_fleet(Jobs* jobs, list kept, int n, double start, tuple parts):
    """_input/machines.py describes the parts."""
    cdef Fleet* fleet = &jobs.fleet
    cdef Shop* shop = &jobs.shop
    cdef int families, first, change, table, k
    cdef bytes allowed
    cdef list machines
    cdef Machine* machine
    machines, p, is_by_machine, setups, families, group, allowed, home, rank = parts
    if not (
        2 <= len(machines) <= MAX_MACHINES and 0 < len(machines) * <int64_t>n <= MAX_PAIRINGS
        and shop.families <= families <= MAX_JOBS and len(setups) <= MAX_CELLS
        and not shop.has_precedence and shop.given.table == NULL
    ):
        raise ValueError("the machines are out of range")
    jobs.kind, shop.families, fleet.count = MACHINES, families, len(machines)
    fleet.is_by_machine, fleet.setup_count = is_by_machine, len(setups)
    fleet.p = hold(kept, p, n * fleet.count if fleet.is_by_machine else n)
    fleet.setups = hold(kept, setups, fleet.setup_count)
    if group is not None:
        fleet.group = as_indexes(jobs, group, n, 0, len(allowed) // fleet.count)
        fleet.allowed = allowed
        kept.append(allowed)
    if home is not None:
        fleet.home = as_indexes(jobs, home, n, OPEN, fleet.count)
        fleet.rank = as_indexes(jobs, rank, n, 0, n)
    fleet.machines = <Machine*>take(&jobs.arena, fleet.count, sizeof(Machine))
    if fleet.machines == NULL:
        raise MemoryError
    for k in range(fleet.count):
        machine = &fleet.machines[k]
        (
            machine.start, machine.speed, first, change, table, machine.frozen, machine.timing,
            machine.model, machine.twin,
        ) = machines[k]
        if not (
            0 <= min(first, change) <= max(first, change) <= fleet.setup_count - n
            and (table < 0 or table + <int64_t>families * families <= fleet.setup_count)
            and 0 <= machine.twin <= k and fleet.machines[machine.twin].twin == machine.twin
            and start <= machine.start and (home is not None or not machine.frozen)
        ):
            raise ValueError("a machine is out of range")
        machine.shop.given.first = <double*>fleet.setups + first
        machine.shop.given.change = <double*>fleet.setups + change
        machine.shop.given.table = <double*>fleet.setups + table if table >= 0 else NULL
