"""The exact dynamic program for a shop, over subsets of jobs.

With setups and releases, what a set of jobs leaves to the others depends on its order, but
only through its end and its last family. A label is one such way to do a set first. It is
dropped if another with the same set and family is sure to do as well, or if it cannot beat
the known schedule. Neither rule assumes anything of the setups, such as a triangle inequality.
"""

from libc.math cimport INFINITY
from libc.stdint cimport UINT32_MAX, uint32_t

from wttga._base.bits cimport lowest_bit
from wttga._base.jobs cimport Jobs, cost_at, end_after, job_t
from wttga._base.shop cimport Shop
from wttga._exact.proof cimport (
    OUT_OF_MEMORY, PROVED, TOO_LARGE, Block, discard, has_ended, reserve, resize,
)


cdef struct Way:  # a label
    double end
    double cost
    uint32_t parent  # the label of the set without `last`
    job_t last

cdef struct Table:
    Block ways
    Block firsts  # for each subset, where its labels begin; the next one's is where they end
    Block rests   # and a bound on the other jobs' cost, if it ends as soon as it could
    uint32_t count
    uint32_t[MAX_LABEL_JOBS] needs  # each job's predecessors
    uint32_t[MAX_LABEL_JOBS] kin    # the jobs that leave the machine set up as it does

cdef struct Rest:  # the jobs that a subset leaves
    uint32_t jobs
    double soonest      # no order of the subset ends before
    double bound        # on their cost from then
    double late_weight  # of those that are late even then
    double weight


cdef void prove_by_labels(Proof* proof) noexcept nogil:
    """The caller evaluates `best` afterwards."""
    cdef Table table
    cdef uint32_t subset, everything = (1U << min(proof.n, MAX_LABEL_JOBS)) - 1
    table.ways = table.firsts = table.rests = Block(NULL, 0)
    if proof.n > MAX_LABEL_JOBS:
        proof.outcome = TOO_LARGE
    elif (
        resize(proof, &table.firsts, everything + 2, sizeof(uint32_t))
        and resize(proof, &table.rests, everything + 1, sizeof(double))
        and reserve(proof, &table.ways, 1, sizeof(Way))
    ):
        describe_jobs(proof.jobs, &table)
        bound_rests(proof, <double*>table.rests.data, everything)
        (<Way*>table.ways.data)[0] = Way(0, 0, 0, -1)
        (<uint32_t*>table.firsts.data)[0] = 0
        table.count = 1
        for subset in range(1, everything + 1):
            if has_ended(proof, proof.n):
                break
            (<uint32_t*>table.firsts.data)[subset] = table.count
            label_subset(proof, &table, subset, everything)
        if not has_ended(proof, 0):
            trace(proof, &table, (<uint32_t*>table.firsts.data)[everything] if proof.n else 1)
            proof.outcome = PROVED
    discard(proof, &table.ways)
    discard(proof, &table.firsts)
    discard(proof, &table.rests)


cdef void describe_jobs(const Jobs* jobs, Table* table) noexcept nogil:
    cdef const Shop* shop = &jobs.shop
    cdef int job, other, arc
    for job in range(jobs.n):
        table.needs[job] = table.kin[job] = 0
        for arc in range(shop.predecessors.first[job], shop.predecessors.first[job + 1]):
            table.needs[job] |= 1U << shop.predecessors.job[arc]
        for other in range(jobs.n):
            if not shop.has_setups or shop.family[other] == shop.family[job]:
                table.kin[job] |= 1U << other


cdef inline double soonest_end(const Jobs* jobs, uint32_t subset) noexcept nogil:
    cdef double end = 0
    while subset:
        end += jobs.p[lowest_bit(subset)] + jobs.shop.least_setup[lowest_bit(subset)]
        subset &= subset - 1
    return end


cdef inline double soonest_cost(const Jobs* jobs, job_t job, double now) noexcept nogil:
    cdef double begin = max(now + jobs.shop.least_setup[job], jobs.shop.grid.release[job])
    return cost_at(jobs, job, begin + jobs.p[job])


cdef void bound_rests(Proof* proof, double* least, uint32_t everything) noexcept nogil:
    """Solve the problem in which every setup is least, and a wait delays no other job."""
    cdef uint32_t subset = everything, rest
    cdef double now
    cdef job_t job
    least[everything] = 0
    while subset > 0 and not has_ended(proof, 2 * proof.n):
        subset -= 1
        rest, now = everything ^ subset, soonest_end(proof.jobs, subset)
        least[subset] = INFINITY
        while rest:
            job = lowest_bit(rest)
            rest &= rest - 1
            least[subset] = min(
                least[subset], soonest_cost(proof.jobs, job, now) + least[subset | 1U << job]
            )


cdef Rest describe_rest(
    const Jobs* jobs, const Table* table, uint32_t subset, uint32_t everything
) noexcept nogil:
    cdef uint32_t left = everything ^ subset
    cdef double bound = (<double*>table.rests.data)[subset]
    cdef Rest rest = Rest(left, soonest_end(jobs, subset), bound, 0, 0)
    cdef double begin
    cdef job_t job
    while left:
        job = lowest_bit(left)
        left &= left - 1
        begin = rest.soonest + jobs.shop.least_setup[job]
        rest.weight += jobs.w[job]
        if begin >= jobs.shop.grid.release[job] and begin + jobs.p[job] >= jobs.d[job]:
            rest.late_weight += jobs.w[job]
    return rest


cdef inline bint may_win(const Proof* proof, const Rest* rest, Way way) noexcept nogil:
    cdef double room = proof.cost - proof.jobs.offset - way.cost
    cdef uint32_t left = rest.jobs
    if rest.bound + rest.late_weight * (way.end - rest.soonest) >= room:
        return False
    while left:
        room -= soonest_cost(proof.jobs, lowest_bit(left), way.end)
        left &= left - 1
    return room > 0


cdef inline bint is_as_good(Way one, Way other, const Rest* rest) noexcept nogil:
    """A later end delays each job that is left by no more than the difference."""
    return one.cost + rest.weight * max(one.end - other.end, 0) <= other.cost


cdef void label_subset(
    Proof* proof, Table* table, uint32_t subset, uint32_t everything
) noexcept nogil:
    cdef const Jobs* jobs = proof.jobs
    cdef const uint32_t* firsts = <uint32_t*>table.firsts.data
    cdef uint32_t untried = subset, group, before, parent, rivals
    cdef Rest rest = Rest(0, -1, 0, 0, 0)
    cdef Way way
    cdef job_t job
    while untried:
        group, rivals = untried & table.kin[lowest_bit(untried)], table.count
        untried ^= group
        while group:
            job = lowest_bit(group)
            group &= group - 1
            before = subset ^ 1U << job
            if table.needs[job] & ~before:
                continue
            for parent in range(firsts[before], firsts[before + 1]):
                if rest.soonest < 0:
                    rest = describe_rest(jobs, table, subset, everything)
                way = (<Way*>table.ways.data)[parent]
                way.end = end_after(jobs, way.last, way.end, job)
                way = Way(way.end, way.cost + cost_at(jobs, job, way.end), parent, job)
                if not keep(proof, table, rivals, way, &rest):
                    return


cdef inline bint keep(
    Proof* proof, Table* table, uint32_t rivals, Way way, const Rest* rest
) noexcept nogil:
    """Add a label if it is of use, and drop those from `rivals` on that it beats.

    False if there is no room.
    """
    cdef Way* ways = <Way*>table.ways.data
    cdef uint32_t index, kept = rivals
    proof.work += 10 + table.count - rivals
    for index in range(rivals, table.count):
        if is_as_good(ways[index], way, rest):
            return True
    if not may_win(proof, rest, way):
        return True
    for index in range(rivals, table.count):
        ways[kept] = ways[index]
        kept += not is_as_good(way, ways[index], rest)
    if kept == UINT32_MAX - 1:
        proof.outcome = OUT_OF_MEMORY
        return False
    if not reserve(proof, &table.ways, kept + 1, sizeof(Way)):
        return False
    (<Way*>table.ways.data)[kept] = way
    table.count = kept + 1
    return True


cdef void trace(Proof* proof, const Table* table, uint32_t first) noexcept nogil:
    """Any label of the whole set beats the known schedule. Take the cheapest."""
    cdef const Way* ways = <Way*>table.ways.data
    cdef uint32_t best = first, index
    cdef int position
    if first == table.count:
        return
    for index in range(first, table.count):
        best = index if ways[index].cost < ways[best].cost else best
    for position in range(proof.n - 1, -1, -1):
        proof.best[position] = ways[best].last
        best = ways[best].parent
