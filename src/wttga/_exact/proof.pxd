"""What the stages of a proof share.

Prices bound any problem (prices.pxd), and guide a dynamic program over sets (endings.pyx).

The way by paths is Tanaka, Fujikuma and Araki's successive sublimation dynamic programming. A
schedule is a path through nodes "job j ends at time t". Multipliers price "each job exactly
once", which leaves a shortest path whose length bounds the cost. Each stage forbids more paths
that are no schedules, and deletes what no schedule cheaper than the known one can use.

Two things make a proof sound:

Ties. Call *the* optimum the optimal sequence that is greatest when job numbers are compared
from the last position backwards. Every dominance rule shows a move that lowers the cost, or
that keeps it and makes the sequence greater. So no rule, nor any mix of them, deletes it.

Rounding. On paths, costs are integers and multipliers lie on a binary grid on which every sum
is exact. Under prices, every comparison leaves a margin of more than its rounding. The
search's numbers never cost more than the caller's (jobs.pxd), and rounding.pxd judges what is left.
"""

from libc.math cimport INFINITY
from libc.stdint cimport int64_t, uint8_t
from libc.stdlib cimport free, realloc

from wttga._base.arena cimport Arena
from wttga._base.ordering cimport Keyed
from wttga._descent.descent cimport Schedule
from wttga._exact.rounding cimport sure_bound
from wttga._model.jobs cimport Jobs, cost_at
from wttga._model.timing cimport job_t
from wttga._model.work cimport POLL_WORK

cdef enum Outcome:
    UNDER_WAY
    PROVED         # on the search's numbers; `bound` says what that means for the caller's
    STOPPED        # by the caller
    OUT_OF_MEMORY
    TOO_LARGE      # sums would not be exact
    SPENT          # its budget
    UNSUPPORTED    # The problem has a feature that this way does not know.

cdef struct Proof:
    const Jobs* jobs  # for paths: exact, from time 0, with positive p and w and no negative d
    int n
    double tick       # the greatest common divisor of p: the unit of the times below
    int horizon
    int* length       # p in ticks
    Outcome outcome

    job_t* best
    double cost       # of `best`
    double bound      # never above `cost`
    bint breaks_ties  # The labels then seek less setup time than `setups`, at no more than `cost`.
    double setups

    uint8_t* precedes  # n by n: job i comes before job j in the optimum
    double* earliest_end
    double* latest_end

    double* multiplier  # for each job; 0 for n and n + 1, which stand for no job
    double resolution   # their grid
    double ceiling      # on their size

    # The shortest path of the latest relaxation.
    int* visits        # how often it has each job
    double* last_seen  # and when it last ends, in ticks

    # To turn that path into a schedule.
    Schedule* schedule
    Keyed* keyed
    job_t* sequence

    Arena arena         # for all that is O(n) or O(n^2)
    double memory_left  # bytes, for what grows with the horizon
    int64_t work
    int64_t budget      # of work; the proof ends at the first poll past it
    bint is_impatient   # another way follows, so endings that cannot end in a proof give up
    bint is_rough       # prices need not be good, as the endings are few under any
    bint is_hurried     # the caller's time runs out, so prices must be settled now
    int64_t next_poll
    bint (*poll)(void* caller) noexcept nogil  # true to stop; may be NULL
    void* caller

ctypedef void (*Part)(Proof* proof) noexcept nogil  # A part is one bound or proof.


cdef inline bint has_ended(Proof* proof, int64_t work) noexcept nogil:
    """Count work, now and then ask the caller whether to go on, and say if it is all over."""
    proof.work += work
    if proof.work >= proof.next_poll and proof.outcome == UNDER_WAY:
        proof.next_poll = proof.work + POLL_WORK + 20 * proof.n  # a poll itself costs O(n)
        if proof.poll == NULL:
            proof.next_poll = proof.budget
        if proof.poll != NULL and proof.poll(proof.caller):
            proof.outcome = STOPPED
        elif proof.work > proof.budget:
            proof.outcome = SPENT
    return proof.outcome != UNDER_WAY


cdef inline void raise_bound(Proof* proof, double search_bound) noexcept nogil:
    """Take a bound on the search cost. One that overflowed says nothing."""
    if search_bound < INFINITY:
        proof.bound = min(max(proof.bound, sure_bound(proof.jobs, search_bound)), proof.cost)
    if proof.bound == proof.cost and proof.outcome == UNDER_WAY:
        proof.outcome = PROVED


cdef inline double node_cost(const Proof* proof, job_t job, int end) noexcept nogil:
    return cost_at(proof.jobs, job, end * proof.tick)


cdef inline double multiplier_sum(const Proof* proof) noexcept nogil:
    cdef double total = 0
    cdef job_t job
    for job in range(proof.n):
        total += proof.multiplier[job]
    return total


cdef inline double path_limit(const Proof* proof) noexcept nogil:
    """A schedule that beats the known one is a path no longer than this."""
    return proof.cost - 1 - multiplier_sum(proof)


cdef struct Block:  # memory that counts against the limit
    void* data
    size_t size


cdef inline bint resize(Proof* proof, Block* block, size_t count, size_t item_size) noexcept nogil:
    """Keep the contents. False, with the outcome set, if there is no room."""
    cdef double size = <double>count * item_size + 1
    cdef void* data = NULL
    if size - block.size <= proof.memory_left and size < <double>(<size_t>-1 // 2):
        data = realloc(block.data, <size_t>size)
    if data == NULL:
        if proof.outcome == UNDER_WAY:
            proof.outcome = OUT_OF_MEMORY
        return False
    proof.memory_left -= size - block.size
    block[0] = Block(data, <size_t>size)
    return True


cdef inline bint reserve(Proof* proof, Block* block, size_t count, size_t item_size) noexcept nogil:
    """Make room for at least `count` items, and some more."""
    return count * item_size <= block.size or resize(
        proof, block, count + count // 4 + 64, item_size
    )


cdef inline void discard(Proof* proof, Block* block) noexcept nogil:
    free(block.data)
    proof.memory_left += block.size
    block[0] = Block(NULL, 0)


cdef struct Label:  # the two shortest paths to or from a place that differ in the adjacent job
    double best
    double second
    job_t via  # the adjacent job on the best
    job_t job  # in a network, the node's own


cdef inline double avoiding(const Label* label, job_t job) noexcept nogil:
    return (&label.best)[label.via == job]  # without a branch


cdef inline void relax(Label* label, double length, job_t via) noexcept nogil:
    cdef double beaten = max(length, label.best) if via != label.via else label.second
    label.second = min(label.second, beaten)
    label.via = via if length < label.best else label.via
    label.best = min(label.best, length)
