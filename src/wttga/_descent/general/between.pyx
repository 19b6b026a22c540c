"""Find exchanges between machines: a scan bounds them all, and the few that pass get priced."""

from libc.math cimport INFINITY

from wttga._descent.instructions cimport uses_avx2
from wttga._descent.general.sequences cimport batch_end, batch_start, cut_at, time_at
from wttga._descent.general.within cimport Finder, ShopColumns, stretch_cost, with_tail
from wttga._model.features cimport FORBIDDEN_ARCS
from wttga._model.jobs cimport Jobs, has, may_run, positive_part
from wttga._model.timing cimport View, duration, job_t, setup_time


cdef extern from "general/between.h" nogil:
    ctypedef struct Guest:  # the header describes them
        double setup, release, p, w, d

    ctypedef struct ExchangeScan:
        const Guest* guests
        int guest_count, taken, first, stop, has_setups
        double fixed_change
        const double* into
        const double* out_of
        const double* hole_into
        const double* hole_out_of
        const double* p
        const double* d
        const double* release
        const double* setup
        double time, begin, least_offset, idle, slope, tail_cost, push
        double* pushed
        double* pushed_slope
        double to_beat
        int* found
        double* bounds

    ctypedef int (*ExchangeScanner)(const ShopColumns*, const ExchangeScan*) noexcept nogil
    int baseline_scan_exchanges(const ShopColumns*, const ExchangeScan*) noexcept
    int avx2_scan_exchanges(const ShopColumns*, const ExchangeScan*) noexcept

cdef enum:
    MOST_GUESTS = 48
    NEAR = 2  # cuts on either side of the job's own time

cdef struct Side:  # one line after an exchange, up to its tail
    double change
    double offset  # of the tail

cdef struct Look:  # at one stretch, which would leave its line
    Stretch own
    double time    # when its hole opens
    double closed  # the change in its line's cost, if nothing fills the hole
    bint is_barred  # at either end, so the bounds, which know of no penalty, cannot be trusted

cdef ExchangeScanner scan_exchanges = (
    avx2_scan_exchanges if uses_avx2() else baseline_scan_exchanges
)


cdef inline job_t job_before(const Line* line, int cut) noexcept nogil:
    return line.job[cut - 1] if cut > 0 else -1


cdef inline double setup_on(const Line* line, job_t before, job_t after) noexcept nogil:
    cdef const View* shop = &line.machine.grid
    return setup_time(shop, before, after) if shop.has_setups else 0


cdef bint may_go(const MachinesSchedule* s, Stretch stretch, const Line* host) noexcept nogil:
    cdef const Jobs* jobs = s.base.jobs
    cdef int k
    for k in range(stretch.first, stretch.stop if jobs.group != NULL else 0):
        if not may_run(jobs, host.number, stretch.line.job[k]):
            return False
    return True


# Pricing


cdef inline Side replace(const MachinesSchedule* s, Stretch old, Stretch new) noexcept nogil:
    cdef const Line* line = old.line
    cdef const Line* source = new.line
    cdef double time = time_at(line, old.first), offset
    cdef double change = line.c.cost[old.first] - line.c.cost[old.stop]
    cdef job_t before = job_before(line, old.first), job
    cdef int k
    if new.stop - new.first > 3 and source.machine.setup_class == line.machine.setup_class:
        offset = time + setup_on(line, before, source.job[new.first]) - source.c.begin[new.first]
        change += stretch_cost(&source.c, new.first, new.stop, &offset)
        time, before = source.c.end[new.stop] + offset, source.job[new.stop - 1]
        s.base.work[0] += (new.stop - new.first) // 2
    else:
        for k in range(new.first, new.stop):
            job = source.job[k]
            time += setup_on(line, before, job)
            if line.c.has_releases:
                time = max(time, source.release[k])
            if source.machine.speed_class == line.machine.speed_class:
                time += source.p[k]
            else:
                time += duration(&s.base.jobs.machines[line.number].grid, job)
            change += source.c.w[k] * positive_part(time - source.d[k])
            before = job
        s.base.work[0] += 3 * (new.stop - new.first)
    if old.stop < line.c.size:
        time += setup_on(line, before, line.job[old.stop])
    if has(s.base.jobs, FORBIDDEN_ARCS):
        change += s.base.jobs.arc_penalty * barriers_added(s, old, new)
    return Side(change, time - line.c.begin[old.stop])


cdef int barriers_added(const MachinesSchedule* s, Stretch old, Stretch new) noexcept nogil:
    cdef const Line* line = old.line
    cdef double detour = s.base.jobs.big_m
    cdef job_t before = job_before(line, old.first)
    cdef int added = 0, k
    for k in range(old.first, min(old.stop + 1, line.c.size)):
        added -= setup_on(line, job_before(line, k), line.job[k]) >= detour
    for k in range(new.first, new.stop):
        added += setup_on(line, before, new.line.job[k]) >= detour
        before = new.line.job[k]
    return added + (old.stop < line.c.size and setup_on(line, before, line.job[old.stop]) >= detour)


cdef inline double tail_bound(Stretch old, double offset) noexcept nogil:
    cdef const ShopColumns* c = &old.line.c
    if c.has_releases:
        offset = max(offset, c.release[old.stop]) - c.idle[old.stop]
    return max(offset * c.slope[old.stop], c.cost[old.stop] - c.cost[c.size])


cdef inline double with_own_tail(
    const MachinesSchedule* s, Stretch old, double offset, double change, double to_beat
) noexcept nogil:
    return with_tail(&old.line.c, old.stop, offset, change, to_beat, s.base.work)


cdef void try_exchange(
    const MachinesSchedule* s, const Look* look, Stretch other, Exchange* best
) noexcept nogil:
    cdef Stretch own = look.own
    if not may_go(s, other, own.line):
        return
    cdef Side there
    cdef double change
    s.base.work[0] += 30
    if other.first < other.stop:
        change = exchange_change(s, own, other, best.change)
    else:
        there = replace(s, other, own)
        change = with_own_tail(s, other, there.offset, there.change + look.closed, best.change)
    if change < best.change:
        best[0] = Exchange(own, other, change)


cdef double exchange_change(
    const MachinesSchedule* s, Stretch one, Stretch other, double limit
) noexcept nogil:
    """In cost. It is exact if it is below the limit."""
    cdef Side here = replace(s, one, other), there = replace(s, other, one)
    cdef double pending = tail_bound(one, here.offset), change = here.change + there.change
    if change + pending + tail_bound(other, there.offset) >= limit:
        return INFINITY
    change = with_own_tail(s, other, there.offset, change, limit - pending)
    if change + pending >= limit:
        return INFINITY
    return with_own_tail(s, one, here.offset, change, limit)


# Scans


cdef inline void fill_setups(
    double* into, double* out_of, const Line* on, const Line* line, job_t head, job_t last,
    int first, int stop,
) noexcept nogil:
    """On one machine, for each cut of a line: from the job before it to `head`, and from `last`
    to the job after it. -1 stands for the end of a line, and for its start.
    """
    cdef const View* shop = &on.machine.grid
    cdef const int* family = line.family
    cdef const double* table = shop.table
    cdef int families = shop.families, k
    if table != NULL and head >= 0 and last >= 0:
        into[0] = shop.first[head]
        for k in range(max(first, 1), stop):
            into[k] = table[family[k - 1] * families + shop.family[head]]
        table += shop.family[last] * families
        for k in range(first, stop):
            out_of[k] = table[family[k]]
        return
    for k in range(first, stop):
        into[k] = setup_on(on, job_before(line, k), head) if head >= 0 else 0
        out_of[k] = setup_on(on, last, line.job[k]) if k < line.c.size else 0


cdef inline void describe_return(
    MachinesSchedule* s, const Look* look, const Line* host, int most_taken, ExchangeScan* scan
) noexcept nogil:
    """How the host's jobs would fare in the hole."""
    cdef const Line* home = look.own.line
    cdef const Jobs* jobs = s.base.jobs
    cdef int after = look.own.stop, stop = min(scan.stop + most_taken, host.c.size + 1), k
    scan.p, scan.d, scan.release, scan.setup = host.p, host.d, host.release, s.away_setup
    if home.machine.speed_class != host.machine.speed_class:
        scan.p = s.away_p
        for k in range(scan.first, min(stop, host.c.size)):
            s.away_p[k] = duration(&jobs.machines[home.number].grid, host.job[k])
        s.base.work[0] += 2 * (stop - scan.first)
    if scan.has_setups:
        fill_setups(
            s.finder.hole_into, s.finder.hole_out_of, home, host,
            home.job[after] if after < home.c.size else -1, job_before(home, look.own.first),
            scan.first, stop,
        )
        for k in range(scan.first + 1, min(stop, host.c.size) if most_taken > 1 else 0):
            s.away_setup[k] = setup_on(home, host.job[k - 1], host.job[k])
    scan.time, scan.begin, scan.idle = look.time, home.c.begin[after], home.c.idle[after]
    scan.least_offset = home.c.release[after] if home.c.has_releases else -INFINITY
    scan.slope, scan.tail_cost = home.c.slope[after], home.c.cost[home.c.size] - home.c.cost[after]


cdef void scan_host(
    MachinesSchedule* s, const Look* look, Line* host, int first, int stop, int least_taken,
    int most_taken, Exchange* best,
) noexcept nogil:
    """Put the stretch at each cut from `first` to before `stop`, in exchange for a few jobs."""
    cdef const Line* home = look.own.line
    cdef Finder* f = &s.finder
    cdef Guest[MOST_GUESTS] guests
    cdef ExchangeScan scan
    cdef double length = 0
    cdef int count = look.own.stop - look.own.first, taken, index, k
    for index in range(count):
        k = look.own.first + index
        guests[index] = Guest(
            setup_on(host, home.job[k - 1], home.job[k]) if index else 0, home.release[k],
            home.p[k], home.c.w[k], home.d[k],
        )
        if home.machine.speed_class != host.machine.speed_class:
            guests[index].p = duration(&s.base.jobs.machines[host.number].grid, home.job[k])
        length += guests[index].setup + guests[index].p
    scan.guests, scan.guest_count, scan.has_setups = guests, count, host.machine.grid.has_setups
    scan.first, scan.stop = max(first, 0), min(stop, host.c.size + 1)
    scan.into, scan.out_of, scan.found, scan.bounds = f.into, f.out_of, f.found, f.bounds
    scan.hole_into, scan.hole_out_of = f.hole_into, f.hole_out_of
    scan.pushed, scan.pushed_slope = f.pushed_due, f.pushed_weight
    if scan.has_setups:
        fill_setups(
            f.into, f.out_of, host, host, home.job[look.own.first], home.job[look.own.stop - 1],
            scan.first, min(scan.stop + most_taken, host.c.size + 1),
        )
    if most_taken > 0:
        describe_return(s, look, host, most_taken, &scan)
    for taken in range(least_taken, most_taken + 1):
        scan.taken, scan.stop = taken, min(stop, host.c.size + 1 - taken)
        scan.push = 0
        if taken == 0 and not host.c.has_releases and 8 * (stop - first) > host.c.size - first:
            scan.push = length
        scan.fixed_change = look.closed
        if taken > 0:
            scan.fixed_change = home.c.cost[look.own.first] - home.c.cost[look.own.stop]
        scan.to_beat = INFINITY if look.is_barred else best.change
        k = max(scan.stop - scan.first, 0)
        s.base.work[0] += 40 + k * (2 + 2 * scan.has_setups + count // 2)
        for index in range(scan_exchanges(&host.c, &scan)):
            k = f.found[index]
            if f.bounds[k] < best.change or look.is_barred:
                try_exchange(s, look, Stretch(host, k, k + taken), best)


cdef inline Look look_at(const MachinesSchedule* s, Line* home, int first, int stop) noexcept nogil:
    cdef Stretch own = Stretch(home, first, stop)
    cdef Side side = replace(s, own, Stretch(home, 0, 0))
    cdef double closed = with_own_tail(s, own, side.offset, side.change, INFINITY)
    cdef Look look = Look(own, time_at(home, first), closed, False)
    cdef double detour = s.base.jobs.big_m / 2
    if has(s.base.jobs, FORBIDDEN_ARCS):
        look.is_barred = home.c.begin[first] - home.c.end[first] > detour
        look.is_barred |= home.c.begin[stop] - home.c.end[stop] > detour
    return look


cdef inline void try_tails(
    const MachinesSchedule* s, Line* home, int position, Line* host, int cut, Exchange* best
) noexcept nogil:
    """Let two like machines finish each other's lines."""
    cdef Stretch own = Stretch(home, position, home.c.size), other = Stretch(host, cut, host.c.size)
    cdef double there = time_at(host, cut), here = time_at(home, position)
    if cut >= host.c.size:
        return
    there += setup_on(host, job_before(host, cut), home.job[position]) - home.c.begin[position]
    here += setup_on(home, job_before(home, position), host.job[cut]) - host.c.begin[cut]
    there = tail_bound(Stretch(home, position, position), there)
    s.base.work[0] += 10
    if there + tail_bound(Stretch(host, cut, cut), here) < best.change and may_go(s, own, host):
        there = exchange_change(s, own, other, best.change) if may_go(s, other, home) else 0
        if there < best.change:
            best[0] = Exchange(own, other, there)


cdef inline void try_batches(
    const MachinesSchedule* s, const Look* look, Line* host, int cut, Exchange* best
) noexcept nogil:
    """Exchange the stretch for the host's batch at its time, or for one next to that."""
    cdef int first = batch_start(host, max(batch_start(host, min(cut, host.c.size - 1)) - 1, 0))
    cdef int stop, _
    for _ in range(3):
        if first < host.c.size:
            stop = batch_end(host, first)
            if stop - first + look.own.stop - look.own.first > 2:
                try_exchange(s, look, Stretch(host, first, stop), best)
            first = stop


cdef inline void scan_far(
    MachinesSchedule* s, const Look* looks, int count, Line* host, int cut, Exchange* best
) noexcept nogil:
    """The moves that only a far look tries: those of longer stretches, and of tails."""
    cdef Stretch own = looks[0].own
    cdef bint has_setups = own.line.machine.grid.has_setups
    cdef int reach = s.far_reach if has_setups else NEAR, index
    if best.other.line == NULL and s.tries_pairs:
        scan_host(s, looks, host, cut - reach + 1, cut + reach + 1, 2, 2, best)
    for index in range(1, count):
        if best.other.line == NULL and may_go(s, looks[index].own, host):
            scan_host(
                s, looks + index, host, cut - reach + 1, cut + reach + 1, not has_setups,
                0 if has_setups else 2, best,
            )
    if has_setups and host.c.size > 0 and own.first == batch_start(own.line, own.first):
        index = count > 1 and own.line.family[own.stop] == own.line.family[own.first]
        if may_go(s, looks[index].own, host):
            try_batches(s, looks + index, host, cut, best)


cdef void find_exchange(
    MachinesSchedule* s, Line* home, int position, bint is_near, Exchange* best
) noexcept nogil:
    """Try a job, and the stretches that it begins or ends, on machine after machine.

    The first machine with a gain ends the look. A near one keeps to lines that have changed.
    """
    cdef Look[3] looks
    cdef bint has_setups = home.machine.grid.has_setups
    cdef int count = 1, reach = NEAR if is_near else s.far_reach, hosts = 0, cut, _
    cdef Line* host
    looks[0] = look_at(s, home, position, position + 1)
    if not is_near and (has_setups or s.tries_pairs):
        cut = min(batch_end(home, position), position + MOST_GUESTS) if has_setups else 0
        cut = min(max(cut, position + 2), home.c.size)
        if cut > position + 1:
            looks[count], count = look_at(s, home, position, cut), count + 1
        cut = batch_start(home, position) if has_setups else position
        if position - MOST_GUESTS < cut < position:
            looks[count], count = look_at(s, home, cut, position + 1), count + 1
    for _ in range(s.count):
        s.turn = s.turn + 1 if s.turn + 1 < s.count else 0
        host = &s.lines[s.turn]
        if host == home or (is_near and host.kept_until < 0) or not may_go(s, looks[0].own, host):
            continue
        cut = cut_at(host, looks[0].time)
        scan_host(s, looks, host, cut - reach + 1, cut + reach + 1, 0, 1, best)
        if not is_near:
            scan_far(s, looks, count, host, cut, best)
        if home.machine.setup_class == host.machine.setup_class:
            try_tails(s, home, position, host, cut, best)
            try_tails(s, home, position, host, cut + 1, best)
        hosts += 1
        s.base.work[0] += 30
        if best.other.line != NULL or hosts == s.most_hosts:
            return
