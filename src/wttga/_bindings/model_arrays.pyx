"""Take the machines and side constraints over from Python, checking every size and index again."""


cdef inline double* hold(list kept, array, int size) except NULL:
    """Return a copy that lives as long as `kept`."""
    cdef Numbers numbers = numbers_of(array, size, size)
    kept.append(numbers)
    return numbers.values


cdef inline int* as_indexes(Jobs* jobs, array, int size, int least, int stop) except NULL:
    cdef Numbers numbers = numbers_of(array, size, size)
    cdef int* indexes = <int*>take(&jobs.arena, size, sizeof(int))
    cdef int k
    if indexes == NULL:
        raise MemoryError
    for k in range(size):
        if not least <= numbers.values[k] < stop:
            raise ValueError("an index is out of range")
        indexes[k] = <int>numbers.values[k]
    return indexes


cdef inline double* hold_joined(list kept, tuple arrays, int* size) except NULL:
    """Return the arrays end to end, and set their size."""
    cdef list parts = [numbers_of(array, -1, MAX_CELLS) for array in arrays]
    cdef Numbers part
    cdef Py_ssize_t total = 0
    for part in parts:
        total += part.size
        check_size(total, -1, MAX_CELLS)
    cdef Numbers joined = new_numbers(total, False)
    size[0] = 0
    for part in parts:
        memcpy(joined.values + size[0], part.values, part.size * sizeof(double))
        size[0] += part.size
    kept.append(joined)
    return joined.values


cdef inline take_machines(Jobs* jobs, list kept, int n, tuple parts):
    """`Machines.compiled` describes the parts."""
    cdef int first, change, table, k
    cdef bytes allowed
    cdef list machines
    cdef Machine* machine
    machines, times, is_by_machine, setups, family, group, allowed, frozen = parts[:8]
    if not (1 <= len(machines) <= MAX_MACHINES and 0 < len(machines) * <int64_t>n <= MAX_PAIRINGS):
        raise ValueError("the machines are out of range")
    jobs.m, jobs.family = len(machines), as_indexes(jobs, family, n, 0, MAX_JOBS)
    for k in range(n):
        jobs.families = max(jobs.families, jobs.family[k] + 1)
    jobs.sources.is_by_machine = is_by_machine
    jobs.sources.times = hold(kept, times, n * jobs.m if jobs.sources.is_by_machine else n)
    jobs.sources.setups = hold_joined(kept, setups, &jobs.sources.setup_count)
    cdef int64_t cells = <int64_t>jobs.families * jobs.families
    if group is not None:
        jobs.group = as_indexes(jobs, group, n, 0, len(allowed) // jobs.m)
        jobs.allowed = allowed
        kept.append(allowed)
    if frozen is not None:
        jobs.frozen_on = as_indexes(jobs, frozen[0], n, OPEN, jobs.m)
        jobs.frozen_rank = as_indexes(jobs, frozen[1], n, 0, n)
    jobs.machines = <Machine*>take(&jobs.arena, jobs.m, sizeof(Machine))
    if jobs.machines == NULL:
        raise MemoryError
    for k in range(jobs.m):
        machine = &jobs.machines[k]
        (
            machine.given.start, machine.given.speed, first, change, table, machine.frozen,
            machine.speed_class, machine.setup_class, machine.full_class,
        ) = machines[k]
        if not (
            0 <= min(first, change) <= max(first, change) <= jobs.sources.setup_count - n
            and (table < 0 or table + cells <= jobs.sources.setup_count)
            and 0 <= machine.full_class <= k
            and jobs.machines[machine.full_class].full_class == machine.full_class
            and (frozen is not None or not machine.frozen)
        ):
            raise ValueError("a machine is out of range")
        machine.given.first = jobs.sources.setups + first
        machine.given.change = jobs.sources.setups + change
        machine.given.table = jobs.sources.setups + table if table >= 0 else NULL
    take_breaks(jobs, kept, parts[8])
    if parts[9] is not None:
        jobs.sources.machine_cost = hold(kept, parts[9], n * jobs.m)


cdef inline take_breaks(Jobs* jobs, list kept, list calendars):
    """A machine has None, or its closing and its pairs, or an earlier machine's position."""
    cdef Machine* machine
    cdef int k, earlier
    if len(calendars) != jobs.m:
        raise ValueError("each machine needs one calendar")
    for k in range(jobs.m):
        machine, calendar = &jobs.machines[k], calendars[k]
        machine.calendar_class, machine.given.closing = k, INFINITY
        if type(calendar) is tuple:
            machine.given.closing, pairs = calendar
            machine.break_count = min(len(pairs) // 2, MAX_BREAKS)
            machine.breaks = hold(kept, pairs, 2 * machine.break_count)
        elif calendar is not None:
            earlier = calendar
            if not 0 <= earlier < k:
                raise ValueError("a machine is out of range")
            machine.calendar_class = earlier
            machine.given.closing = jobs.machines[earlier].given.closing


cdef inline take_side_constraints(Jobs* jobs, list kept, int n, double start, dict columns):
    """Each column is taken out of `columns`, so that any that is left marks an unknown feature."""
    cdef Numbers arcs = new_numbers(0, True), release = new_numbers(n, False)
    cdef int job
    for job in range(n):
        release.values[job] = start
    jobs.sources.release = hold(kept, columns.pop("release", release), n)
    arcs = numbers_of(columns.pop("precedence", arcs), -1, 2 * MAX_ARCS)
    if (arcs.size and jobs.m > 1) or not link_arcs(jobs, n, arcs.values, arcs.size // 2):
        if jobs.arena.failed:
            raise MemoryError
        raise ValueError("precedence names no job, runs in a circle, or spans several machines")
    jobs.sources.setup_weight = columns.pop("setup_weight", 0)
    if "resumable" in columns:
        jobs.sources.resumable = as_indexes(jobs, columns.pop("resumable"), n, 0, 2)
    if "deadline" in columns:
        jobs.sources.deadline = hold(kept, columns.pop("deadline"), n)
    if "late_penalty" in columns:
        jobs.sources.late_penalty = hold(kept, columns.pop("late_penalty"), n)
    if "earliness_weight" in columns:
        jobs.sources.earliness = hold(kept, columns.pop("earliness_weight"), n)
    jobs.sources.has_fractions = columns.pop("has_fractions", False)
    if "prefix_costs" in columns:
        take_prefixes(jobs, kept, columns.pop("prefix_costs"))
    if columns:
        jobs.features |= UNKNOWN


cdef inline take_prefixes(Jobs* jobs, list kept, tuple prefixes):
    """Each machine has the numbers of its pieces in a row, or None."""
    cdef View* view
    cdef int k
    if len(prefixes) != jobs.m:
        raise ValueError("each machine needs one prefix")
    for k in range(jobs.m):
        if prefixes[k] is not None:
            view = &jobs.machines[k].given
            view.prefix_size = min(len(prefixes[k]), MAX_CELLS) // 3
            view.prefix = <Segment*>hold(kept, prefixes[k], 3 * view.prefix_size)
