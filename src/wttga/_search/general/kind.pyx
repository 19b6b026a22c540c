"""Several machines, as the search sees them: their tuning, founders, children and kicks."""

from libc.stdint cimport int64_t, uint8_t

from wttga._base.arena cimport take
from wttga._descent.descent cimport Schedule
from wttga._descent.general.kicks_between cimport kick
from wttga._descent.general.sequences cimport MachinesSchedule
from wttga._descent.general.schedule cimport make_schedule
from wttga._descent.general.split cimport make_split
from wttga._exact.partitions cimport prove_by_partitions, work_of_partitions
from wttga._model.features cimport SETUPS
from wttga._model.jobs cimport OPEN, Jobs, has, leave_machines_open
from wttga._model.kin cimport Kin, find_kin, make_kin
from wttga._model.timing cimport job_t
from wttga._model.work cimport (
    MACHINES_ALLOWANCE, MACHINE_SETUPS_ALLOWANCE, OUTRIGHT_WORK, RULE_WORK,
)
from wttga._search.kind cimport CANDIDATE, NOTHING_LEFT, UNFINISHED, Step, Toolkit
from wttga._search.general.lister cimport Lister, begin_list, list_next, make_lister
from wttga._search.outright cimport solve_outright
from wttga._search.run cimport Run
from wttga._search.general.dispatcher cimport RULE_POOL, RULE_TRIALS, draw_rule
from wttga._search.tuning cimport LARGE, Sweeps, Tuning, add_sweep

cdef enum:
    LARGE_WITH_SETUPS = 150  # jobs, above which one plan does better than a population
    RULE_JOBS = 50000        # a large problem's first rules place about so many in all

cdef struct MachinesToolkit:
    Toolkit base
    Lister lister
    int64_t rules_done
    Kin kin
    int* votes   # by machine
    int* renamed

cdef Kind KIND = Kind(
    make_schedule, tuning, make_toolkit, begin, prepare_founder, plan_sweeps, finish_child,
    kick_once, merge_blocks, NULL,
)


cdef const Kind* machines_kind() noexcept nogil:
    return &KIND


cdef Tuning tuning(const Jobs* jobs) noexcept nogil:
    cdef int n = jobs.n
    cdef Tuning chosen = Tuning(
        population=6, restart_patience=5, niche=0, kicks=4, crosses_cycles=False,
        crosses_edges=False, wanders=False, hears_bound=False,
        patience=max(3 * n, 180), repeat=max(n, 30) // 2 + 10,
        allowance=MACHINES_ALLOWANCE,
    )
    if has(jobs, SETUPS):
        chosen.kicks, chosen.allowance = 2, MACHINE_SETUPS_ALLOWANCE
    if n > (LARGE_WITH_SETUPS if has(jobs, SETUPS) else LARGE):
        chosen.population, chosen.patience, chosen.repeat = 1, 10, 0
    return chosen


cdef Toolkit* make_toolkit(Run* run, Schedule* schedule, bint is_large) noexcept nogil:
    cdef const Jobs* jobs = run.jobs
    cdef MachinesSchedule* s = <MachinesSchedule*>schedule
    cdef MachinesToolkit* kit = <MachinesToolkit*>take(&run.arena, 1, sizeof(MachinesToolkit))
    cdef int models = 0, machine
    if kit == NULL:
        return NULL
    for machine in range(jobs.m):
        models += jobs.machines[machine].setup_class == machine
    s.reach, s.far_reach, s.most_hosts = 100 if s.is_plain else 30, 30, 12
    if s.is_plain and models < jobs.m:
        s.split, s.random = make_split(jobs.n, &run.arena), &run.random
    if s.is_plain and models == 1:  # splits do the rest
        s.far_reach, s.tries_pairs = 8, False
    make_lister(&kit.lister, jobs, &run.arena)
    make_kin(&kit.kin, jobs, &run.arena)
    kit.votes = <int*>take(&run.arena, jobs.m, sizeof(int))
    kit.renamed = <int*>take(&run.arena, jobs.m, sizeof(int))
    return <Toolkit*>kit


cdef void begin(Toolkit* kit) noexcept nogil:
    find_kin(&(<MachinesToolkit*>kit).kin, kit.run.jobs, kit.run.starts.by_due_date)
    if kit.run.best_cost > kit.run.bound and work_of_partitions(kit.run.jobs) <= OUTRIGHT_WORK:
        solve_outright(kit, prove_by_partitions, 2 * OUTRIGHT_WORK)


cdef Step prepare_founder(Toolkit* base, bint is_supplied) noexcept nogil:
    """Founders come from rules."""
    cdef MachinesToolkit* kit = <MachinesToolkit*>base
    cdef Run* run = base.run
    cdef int trials = min(max(RULE_JOBS // run.jobs.n, RULE_TRIALS // 2), 100)
    if is_supplied and kit.rules_done >= (trials if base.is_large else 0):
        return NOTHING_LEFT
    if not base.is_building:
        begin_list(&kit.lister, draw_rule(run, kit.rules_done), run.starts.by_due_date, RULE_POOL)
        run.work += RULE_WORK * run.jobs.n
    run.work += list_next(&kit.lister, base.child)
    base.is_building = kit.lister.dispatcher.placed < run.jobs.n
    base.has_founder = not base.is_building
    kit.rules_done += base.has_founder
    return CANDIDATE if base.has_founder else UNFINISHED


cdef void plan_sweeps(
    Toolkit* kit, Sweeps* sweeps, double kicks, bint is_alone, bint is_variant
) noexcept nogil:
    """Alone and with setups, a plan needs long runs of kicks that may at first lose a little.

    They begin short, for the sake of a short time limit.
    """
    cdef const Run* run = kit.run
    cdef const Jobs* jobs = run.jobs
    cdef double w = 0, p = 0, share = min(500.0 / jobs.n, 1)
    cdef int job
    sweeps.persist = not is_alone
    if is_alone and has(jobs, SETUPS):
        for job in range(jobs.n):
            w += jobs.w[job] / jobs.n
            p += jobs.p[job] / jobs.n
        kicks *= share * min(3 << 2 * min(run.generation, 2), 30)
        sweeps.leeway = 0 if kicks == 0 or run.generation == 0 else 3 * share * w * p
    add_sweep(sweeps, jobs.n, kicks)


cdef void finish_child(
    Toolkit* base, const job_t* one, const job_t* two, int first, int stop
) noexcept nogil:
    """Each job stays with the machine that its parent gave it.

    Where machines differ in nothing, and no setup binds a job to its neighbours, it goes where it
    ends soonest.
    """
    cdef MachinesToolkit* kit = <MachinesToolkit*>base
    cdef const Jobs* jobs = base.run.jobs
    cdef int n = jobs.n, k
    if not has(jobs, SETUPS) and are_all_twins(jobs):
        leave_machines_open(jobs, base.child)
        return
    match_twins(kit, one, two)
    for k in range(n):
        base.child[n + k] = kit.renamed[two[n + k]]
    for k in range(first, stop):
        base.child[n + one[k]] = one[n + one[k]]


cdef inline bint are_all_twins(const Jobs* jobs) noexcept nogil:
    cdef int machine
    for machine in range(jobs.m):
        if jobs.machines[machine].full_class != 0:
            return False
    return True


cdef void match_twins(MachinesToolkit* kit, const job_t* one, const job_t* two) noexcept nogil:
    """Rename each machine of `two` as the free twin that has most of its jobs in `one`."""
    cdef const Jobs* jobs = kit.base.run.jobs
    cdef int n = jobs.n, machine, other, best, k
    for machine in range(jobs.m):
        kit.votes[machine] = 0  # -1 once it is taken
    for machine in range(jobs.m):
        for k in range(n):
            if two[n + k] == machine and kit.votes[one[n + k]] >= 0:
                kit.votes[one[n + k]] += 1
        best = OPEN
        for other in range(jobs.m):
            if jobs.machines[other].full_class == jobs.machines[machine].full_class and kit.votes[other] >= 0:
                best = other if best == OPEN or kit.votes[other] > kit.votes[best] else best
        for other in range(jobs.m):
            kit.votes[other] = -1 if other == best else min(kit.votes[other], 0)
        kit.renamed[machine] = best
    kit.base.run.work += jobs.m * (n // 2 + 2 * jobs.m)


cdef void kick_once(Toolkit* kit) noexcept nogil:
    kick(<MachinesSchedule*>kit.schedule, &(<MachinesToolkit*>kit).kin, &kit.run.random)


cdef void merge_blocks(
    const Jobs* jobs, job_t* into, const job_t* other, uint8_t* unpaired
) noexcept nogil:
    """Two plans hardly ever have a block in common."""
