"""Dual ascent by a proximal bundle method (Kiwiel, 1990), in O(n · cuts) a step.

Any multipliers give a valid bound, so nothing here affects soundness but `set_multiplier`.
"""


cdef void make_bundle(Bundle* bundle, Proof* proof) noexcept nogil:
    bundle.slopes = <double*>take(&proof.arena, MAX_CUTS * proof.n, sizeof(double))
    bundle.products = <double*>take(&proof.arena, MAX_CUTS * MAX_CUTS, sizeof(double))
    bundle.centre = <double*>take(&proof.arena, proof.n, sizeof(double))


cdef inline void set_multiplier(Proof* proof, job_t job, double value) noexcept nogil:
    value = min(value, proof.ceiling) if value > -proof.ceiling else -proof.ceiling
    proof.multiplier[job] = rint(value / proof.resolution) * proof.resolution


cdef void take_multipliers(Proof* proof, const TimeMultipliers* multipliers) noexcept nogil:
    """Start from each job's least charge, so that the first bound is at least the Lagrangian one.
    """
    cdef job_t job
    for job in range(proof.n):
        set_multiplier(proof, job, least_charge(multipliers, task_of(proof, job)))


cdef void ascend_by_bundle(
    Proof* proof, Bundle* bundle, Relaxation relaxation, int patience
) noexcept nogil:
    """Raise the bound until `patience` steps close under a tenth of the gap, pruning on the way."""
    cdef double value, pruned_gap = INFINITY, marked_gap = INFINITY, gap
    cdef int idle = 0, steps = 0
    cdef int opening = 0 if proof.has_shortcuts else 4  # Poor multipliers would prune in vain.
    cdef job_t job
    bundle.size = 0
    while True:
        value = solve_relaxation(proof, relaxation)
        if has_ended(proof, 0):
            break
        steps += 1
        add_cut(proof, bundle, value)
        gap = proof.cost - bundle.value
        if value == bundle.value and gap < 0.6 * pruned_gap and steps > opening:
            pruned_gap = gap
            repair_and_prune(proof, relaxation)
        idle += 1
        if gap < 0.9 * marked_gap:
            marked_gap, idle = gap, 0
        if idle >= patience:
            for job in range(proof.n):
                proof.multiplier[job] = bundle.centre[job]
            solve_relaxation(proof, relaxation)
            repair_and_prune(proof, relaxation)
            break
        take_step(proof, bundle)


cdef double solve_relaxation(Proof* proof, Relaxation relaxation) noexcept nogil:
    cdef double value = relaxation.shortest(proof, relaxation.paths) + multiplier_sum(proof)
    if proof.outcome == UNDER_WAY:
        # If anything beats the known cost, the optimum is still among the paths.
        proof.bound = min(max(proof.bound, ceil(value)), proof.cost)
        if value < INFINITY and is_schedule(proof):
            take_path(proof)
        if proof.bound >= proof.cost:
            proof.outcome = PROVED
    return value


cdef bint is_schedule(const Proof* proof) noexcept nogil:
    cdef job_t job
    for job in range(proof.n):
        if proof.visits[job] != 1:
            return False
    return True


cdef void repair_and_prune(Proof* proof, Relaxation relaxation) noexcept nogil:
    if relaxation.heuristic != NULL and not has_ended(proof, 0):
        relaxation.heuristic(proof)
    if not has_ended(proof, 0):
        relaxation.prune(proof, relaxation.paths)


cdef void add_cut(Proof* proof, Bundle* bundle, double value) noexcept nogil:
    """Take in the path just found, and move the centre there if the bound rose."""
    cdef int n = proof.n, cut = free_slot(proof, bundle), other
    cdef double* slopes = bundle.slopes + cut * n
    cdef double gain = value - bundle.value
    cdef job_t job
    for job in range(n):
        slopes[job] = 1 - proof.visits[job]
    fill_products(proof, bundle, cut)
    bundle.share[cut] = bundle.size == 1
    bundle.idle[cut] = 0
    proof.work += 2 * bundle.size * n
    if bundle.size > 1 and gain <= 0:
        bundle.height[cut] = gain - rise_from_centre(proof, bundle, cut)
        bundle.misses += 1
        if bundle.misses >= 2 and bundle.height[cut] > 3 * bundle.promised:
            bundle.reach *= 0.7
            bundle.misses = 0
        return
    for other in range(bundle.size):
        bundle.height[other] += rise_from_centre(proof, bundle, other) - gain
    bundle.height[cut] = 0
    if bundle.reach == 0:
        bundle.reach = (proof.cost - value) / max(bundle.products[0], 1)
    elif bundle.size > 1 and gain > 0.3 * bundle.promised:
        bundle.reach *= 1.3
    for job in range(n):
        bundle.centre[job] = proof.multiplier[job]
    bundle.value = value
    bundle.misses = 0


cdef double rise_from_centre(const Proof* proof, const Bundle* bundle, int cut) noexcept nogil:
    cdef double rise = 0
    cdef job_t job
    for job in range(proof.n):
        rise += bundle.slopes[cut * proof.n + job] * (proof.multiplier[job] - bundle.centre[job])
    return rise


cdef void fill_products(const Proof* proof, Bundle* bundle, int cut) noexcept nogil:
    """Weighted by length, as a long job's multiplier has farther to go."""
    cdef int n = proof.n, other
    cdef job_t job
    cdef double weight
    cdef double* row = bundle.products + cut * MAX_CUTS
    for other in range(bundle.size):
        row[other] = 0
    for job in range(n):
        weight = bundle.slopes[cut * n + job] * proof.length[job]
        if weight != 0:  # Near the end, most weights are 0.
            for other in range(bundle.size):
                row[other] += weight * bundle.slopes[other * n + job]
    for other in range(bundle.size):
        bundle.products[other * MAX_CUTS + cut] = row[other]


cdef int free_slot(const Proof* proof, Bundle* bundle) noexcept nogil:
    """Return a new slot, or that of the cut longest idle, whose share is blended into another."""
    if bundle.size < MAX_CUTS:
        bundle.size += 1
        return bundle.size - 1
    cdef int n = proof.n, cut, leaving = 0
    for cut in range(bundle.size):
        if bundle.share[cut] - bundle.idle[cut] < bundle.share[leaving] - bundle.idle[leaving]:
            leaving = cut
    if bundle.share[leaving] == 0:
        return leaving
    cut = leaving - 1 if leaving else 1
    bundle.share[cut] += bundle.share[leaving]
    cdef double part = bundle.share[leaving] / bundle.share[cut]
    cdef job_t job
    for job in range(n):
        bundle.slopes[cut * n + job] += part * (
            bundle.slopes[leaving * n + job] - bundle.slopes[cut * n + job]
        )
    bundle.height[cut] += part * (bundle.height[leaving] - bundle.height[cut])
    fill_products(proof, bundle, cut)
    return leaving


cdef void take_step(Proof* proof, Bundle* bundle) noexcept nogil:
    """Go to the highest point under all cuts, less a penalty on the distance from the centre."""
    cdef int cut, n = proof.n
    cdef job_t job
    balance_shares(proof, bundle)
    for job in range(n):
        proof.multiplier[job] = 0
    for cut in range(bundle.size):
        bundle.idle[cut] = 0 if bundle.share[cut] > 0 else bundle.idle[cut] + 1
        if bundle.share[cut] > 0:
            for job in range(n):
                proof.multiplier[job] += bundle.share[cut] * bundle.slopes[cut * n + job]
    for job in range(n):
        set_multiplier(
            proof, job,
            bundle.centre[job] + bundle.reach * proof.length[job] * proof.multiplier[job],
        )


cdef void balance_shares(Proof* proof, Bundle* bundle) noexcept nogil:
    """Solve the step's dual, moving share from the highest cut to the lowest until they level."""
    cdef double[MAX_CUTS] level  # This is each cut's value at the end of the step.
    cdef const double* high_row
    cdef const double* low_row
    cdef double curvature, moved
    cdef int cut, other, high, low = 0, _
    for cut in range(bundle.size):
        level[cut] = bundle.height[cut]
    for other in range(bundle.size):
        if bundle.share[other] > 0:
            for cut in range(bundle.size):
                level[cut] += (
                    bundle.reach * bundle.share[other] * bundle.products[other * MAX_CUTS + cut]
                )
    for _ in range(200):
        high = -1
        for cut in range(bundle.size):
            if level[cut] < level[low]:
                low = cut
            if bundle.share[cut] > 0 and (high < 0 or level[cut] > level[high]):
                high = cut
        if high < 0:
            break
        bundle.promised = level[high]
        if level[high] - level[low] <= 0.2 * level[high]:
            break
        high_row, low_row = bundle.products + high * MAX_CUTS, bundle.products + low * MAX_CUTS
        curvature = bundle.reach * (high_row[high] + low_row[low] - 2 * high_row[low])
        moved = bundle.share[high]
        if curvature > 0:
            moved = min(moved, (level[high] - level[low]) / curvature)
        bundle.share[high] -= moved
        bundle.share[low] += moved
        for cut in range(bundle.size):
            level[cut] += bundle.reach * moved * (low_row[cut] - high_row[cut])
        proof.work += bundle.size
