"""What the stages of a proof share.

Lagrange multipliers bound any problem (lagrangian.pyx), and guide a dynamic program over sets
(backward_dp.pyx).

The successive sublimation DP is that of Tanaka, Fujikuma and Araki (2009). A schedule is a path
through nodes "job j ends at working time t", whose cost may be any function of t. Multipliers relax
"each job exactly once", which leaves a shortest path whose length bounds the cost. Each stage
forbids more paths that are no schedules, and deletes what no schedule cheaper than the known one
can use.

Two things make a proof sound:

Ties. Call *the* optimum the optimal sequence that is greatest when jobs are compared from the last
position backwards, in the order of `wins_tie`, with each tick of waiting as a job. Every dominance
rule shows a move that lowers the cost, or that keeps it and makes the sequence greater. So no rule,
nor any mix of them, deletes it.

Rounding. On paths, costs are integers and multipliers lie on a binary grid on which every sum is
exact. Under multipliers, every comparison leaves a margin of more than its rounding. The search's
numbers never cost more than the caller's (jobs.pxd), and rounding.pyx judges what is left.
"""


cdef inline bint has_ended(Proof* proof, int64_t work) noexcept nogil:
    """Count work, now and then ask the caller whether to go on, and say if it is all over."""
    proof.work += work
    if proof.work >= proof.next_poll and proof.outcome == UNDER_WAY:
        proof.next_poll = proof.work + POLL_WORK + 20 * proof.n  # A poll itself costs O(n).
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


cdef inline double multiplier_sum(const Proof* proof) noexcept nogil:
    cdef double total = 0
    cdef job_t job
    for job in range(proof.n):
        total += proof.multiplier[job]
    return total


cdef inline double path_limit(const Proof* proof) noexcept nogil:
    """A schedule that beats the known one is a path no longer than this."""
    return proof.cost - 1 - multiplier_sum(proof)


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


cdef inline double avoiding(const PathLabel* label, job_t job) noexcept nogil:
    return (&label.best)[label.via == job]  # This form has no branch.


cdef inline void relax(PathLabel* label, double length, job_t via) noexcept nogil:
    cdef double beaten = max(length, label.best) if via != label.via else label.second
    label.second = min(label.second, beaten)
    label.via = via if length < label.best else label.via
    label.best = min(label.best, length)


cdef inline void join(PathLabel* label, const PathLabel* other) noexcept nogil:
    """Take in another label's paths."""
    if other.best < label.best:
        label[0] = PathLabel(
            other.best, min(other.second, avoiding(label, other.via)), other.via, label.job
        )
    else:
        label.second = min(label.second, avoiding(other, label.via))
