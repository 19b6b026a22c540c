"""The descent on several machines: one machine's moves within a line, exchanges between two."""

from wttga._base.arena cimport take, take_padded
from wttga._base.ordering cimport Keyed, sort_keyed
from wttga._base.random cimport below, other_than
from wttga._descent.descent cimport (
    Descent, dequeue, empty_queues, enqueue, forget_changes, is_back, reset_queues, take_schedule,
    tolerance,
)
from wttga._descent.general.sequences cimport Line, add_up, fill_lines, make_lines, splice
from wttga._descent.general.random_moves cimport as_bridge
from wttga._descent.general.between cimport Exchange, Stretch, exchange_change, find_exchange
from wttga._descent.general.split cimport Split, split_anew
from wttga._descent.plain.schedule cimport Move, best_move_among
from wttga._descent.general.within cimport (
    Bridge, Finder, begin_search, find_around, find_bridge, make_finder, write_bridged,
)
from wttga._model.assignment cimport assign_machines
from wttga._model.features cimport RELEASES, SETUPS
from wttga._model.jobs cimport copy_plan, copy_sequence, has
from wttga._model.timing cimport View, duration, job_t, setup_time, time_job
from wttga._model.work cimport work_of_plan

cdef enum:
    NEAR_REACH = 7

cdef Descent DESCENT = Descent(load, NULL, descend, recount, keep, undo, store)


cdef Schedule* make_schedule(const Jobs* jobs, int64_t* work, Arena* arena) noexcept nogil:
    cdef Schedule* base = take_schedule(sizeof(MachinesSchedule), &DESCENT, jobs, work, arena)
    cdef MachinesSchedule* s = <MachinesSchedule*>base
    if s != NULL:
        make_finder(&s.finder, jobs, work, arena)
        make_lines(s, arena)
        s.away_p, s.away_setup = take_padded(arena, jobs.n), take_padded(arena, jobs.n)
        s.keyed = <Keyed*>take(arena, 2 * jobs.n, sizeof(Keyed))
        s.finder.position = base.position
        s.reach, s.far_reach, s.most_hosts = jobs.n + 1, jobs.n + 1, jobs.m
        s.tries_pairs = not has(jobs, SETUPS)
        s.is_plain = not (has(jobs, SETUPS) or has(jobs, RELEASES))
    return base


cdef void load(Schedule* base, const job_t* plan, int first, int size) noexcept nogil:
    cdef MachinesSchedule* s = <MachinesSchedule*>base
    copy_plan(base.jobs, s.spare, plan)
    copy_sequence(base.job, plan, size)
    assign_machines(base.jobs, s.spare)
    base.work[0] += work_of_plan(base.jobs)
    reset_queues(base, size)
    fill_lines(s, s.spare)
    add_up(s)
    keep(base, NULL)


cdef inline job_t* link_before(MachinesSchedule* s, const Line* line, int cut) noexcept nogil:
    return s.kept_next + (line.job[cut - 1] if cut > 0 else s.base.size + line.number)


cdef void keep(Schedule* base, job_t* plan) noexcept nogil:
    cdef MachinesSchedule* s = <MachinesSchedule*>base
    cdef Line* line
    cdef int index, k
    for index in range(s.changed_count):
        line = &s.lines[s.changed[index]]
        for k in range(line.kept_until, line.c.size + 1):
            link_before(s, line, k)[0] = line.job[k] if k < line.c.size else -1
        line.kept_until = -1
    s.changed_count = 0
    forget_changes(base)


cdef void undo(Schedule* base, const job_t* plan) noexcept nogil:
    cdef MachinesSchedule* s = <MachinesSchedule*>base
    cdef Line* line
    cdef int index, count
    cdef job_t job
    for index in range(s.changed_count):
        line, count = &s.lines[s.changed[index]], 0
        job = link_before(s, line, line.kept_until)[0]
        while job >= 0:
            s.spare[count], job = job, s.kept_next[job]
            count += 1
        splice(s, line, line.kept_until, line.c.size, s.spare, count, False)
        line.kept_until = -1
    s.changed_count = 0
    add_up(s)
    forget_changes(base)


cdef void recount(Schedule* base) noexcept nogil:
    """The sums are made afresh with each move, and never drift."""


cdef void store(Schedule* base, job_t* plan, bint with_trial) noexcept nogil:
    """The sequence is in order of start, which is what a crossover needs."""
    cdef MachinesSchedule* s = <MachinesSchedule*>base
    cdef int n = base.size, count = 0, number, k
    cdef const Line* line
    cdef const View* shop
    cdef double time
    cdef job_t job, before
    for number in range(s.count):
        line, k, before = &s.lines[number], 0, -1
        shop, time = &line.machine.grid, line.machine.grid.start
        while True:
            job = s.kept_next[before if k else n + number]
            if with_trial:
                job = line.job[k] if k < line.c.size else -1
            if job < 0:
                break
            time = time_job(shop, job, time, setup_time(shop, before, job), 0).begin
            s.keyed[count], plan[n + job] = Keyed(time, job), number
            time += duration(&base.jobs.machines[number].grid, job)
            count, k, before = count + 1, k + 1, job
    sort_keyed(s.keyed, n)
    for k in range(n):
        plan[k] = s.keyed[k].item


cdef inline void queue_cut(MachinesSchedule* s, const Line* line, int cut) noexcept nogil:
    if cut > 0 and s.is_plain:
        enqueue(&s.base, &s.base.near_jobs, line.job[cut - 1])
    if cut < line.c.size:
        enqueue(&s.base, &s.base.near_jobs, line.job[cut])


cdef inline void settle(
    MachinesSchedule* s, Stretch old, const job_t* jobs, int count
) noexcept nogil:
    splice(s, old.line, old.first, old.stop, jobs, count, True)
    queue_cut(s, old.line, old.first)
    if count > 0:
        enqueue(&s.base, &s.base.far_jobs, jobs[0])
        queue_cut(s, old.line, old.first + count)


cdef void exchange(MachinesSchedule* s, Stretch one, Stretch other) noexcept nogil:
    """Whatever it costs. The jobs must be able to run there."""
    cdef int count = one.stop - one.first, other_count = other.stop - other.first
    copy_sequence(s.spare, one.line.job + one.first, count)
    copy_sequence(s.spare + count, other.line.job + other.first, other_count)
    settle(s, one, s.spare + count, other_count)
    settle(s, other, s.spare, count)
    add_up(s)


cdef void cross_bridge(MachinesSchedule* s, Line* line, Bridge move) noexcept nogil:
    write_bridged(s.spare, line.job, move)
    settle(s, Stretch(line, move.a, move.d), s.spare, move.d - move.a)
    enqueue(&s.base, &s.base.far_jobs, line.job[move.a + move.d - move.b])
    if not s.is_plain:
        queue_cut(s, line, move.a + move.d - move.b)
        queue_cut(s, line, move.a + move.d - move.c)
    add_up(s)


cdef inline bint improve_plain_line(
    MachinesSchedule* s, Line* line, int position, int reach
) noexcept nogil:
    cdef Move move = best_move_among(
        line.p, line.c.w, line.d, line.c.end + 1, line.c.late_weight + 1, position,
        max(position - reach, 0), min(position + reach + 1, line.c.size), -tolerance(&s.base),
        s.base.work,
    )
    cdef int low = min(position, move.to), high = max(position, move.to)
    if move.to < 0:
        return False
    if move.is_swap:
        cross_bridge(s, line, Bridge(low, low + 1, high, high + 1))
    elif position == low:
        cross_bridge(s, line, Bridge(low, low + 1, low + 1, high + 1))
    else:
        cross_bridge(s, line, Bridge(low, high, high, high + 1))
    return True


cdef inline Finder* finder_on(MachinesSchedule* s, Line* line, double least_gain) noexcept nogil:
    cdef Finder* f = &s.finder
    f.shop, f.job, f.family, f.columns = &line.machine.grid, line.job, line.family, line.c
    begin_search(f, least_gain)
    return f


cdef inline bint improve_shop_line(
    MachinesSchedule* s, Line* line, int position, int reach
) noexcept nogil:
    cdef Finder* f = finder_on(s, line, tolerance(&s.base))
    find_around(f, position, reach)
    if f.has_found:
        cross_bridge(s, line, f.best)
    return f.has_found


cdef void make_trade(MachinesSchedule* s, Trade trade) noexcept nogil:
    if trade.own.line == trade.other.line:
        cross_bridge(s, trade.own.line, as_bridge(trade))
    else:
        exchange(s, trade.own, trade.other)


cdef double change_by(MachinesSchedule* s, Trade trade, double limit) noexcept nogil:
    """Exact if it is below the limit."""
    if trade.other.line != trade.own.line:
        return exchange_change(s, trade.own, trade.other, limit)
    cdef Finder* f = finder_on(s, trade.own.line, -limit)
    find_bridge(f, as_bridge(trade))
    return f.change


cdef bint split_again(MachinesSchedule* s) noexcept nogil:
    """Try a line that has changed with another, until that gains."""
    cdef Line* one
    cdef Line* other
    if s.split == NULL or s.changed_count == 0 or s.base.cost == 0 or is_back(&s.base):
        return False
    cdef double cost = s.base.cost
    while s.splits_left > 0:
        s.splits_left -= 1
        one = &s.lines[s.changed[below(s.random, s.changed_count)]]
        other = &s.lines[other_than(s.random, s.count, one.number)]
        if split_anew(<Split*>s.split, s, one, other, True, s.random):
            s.splits_left += s.base.jobs.exact and s.base.cost < cost
            return True
    return False


cdef bint descend(Schedule* base, int64_t work_limit) noexcept nogil:
    cdef MachinesSchedule* s = <MachinesSchedule*>base
    cdef Exchange best
    cdef Line* line
    cdef bint is_near, has_moved
    cdef int position, reach
    cdef job_t job
    while base.far_jobs.size + base.near_jobs.size > 0 or split_again(s):
        if base.work[0] >= work_limit:
            return False
        if base.far_jobs.size + base.near_jobs.size == 0:
            continue
        is_near = base.near_jobs.size > 0
        job = dequeue(base, &base.near_jobs if is_near else &base.far_jobs)
        line, position = &s.lines[s.line_of[job]], base.position[job]
        reach = NEAR_REACH if is_near else s.reach
        if s.is_plain:
            has_moved = improve_plain_line(s, line, position, reach)
        else:
            has_moved = improve_shop_line(s, line, position, reach)
        if not has_moved:
            best.other.line, best.change = NULL, -tolerance(base)
            find_exchange(s, line, position, is_near, &best)
            if best.other.line == NULL:
                continue
            exchange(s, best.one, best.other)
        if base.cost == 0 or is_back(base):
            empty_queues(base)
    return True
