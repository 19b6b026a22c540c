"""Every threshold by which the driver decides what runs when, and for how long.

Work is in the unit that _model/work.pyx defines, about 2 ns of one core. The proofs of up to a few
dozen jobs run within the search; _search/outright.pyx has their thresholds.
"""

UNLIMITED = 2**62

# Slices of work
SLICE = 500_000  # The clock is read this often, which is every millisecond or two.
SHARED_SLICE = 150_000  # A chunk's problems each get this much, so that Ctrl-C need not wait.
FIRST_EPOCH = 250_000  # Islands exchange their best after this much, then twice as much each time.
LONGEST_EPOCH = 64_000_000  # Long epochs lose little time in waiting for the slowest island.

# Shares of a time limit
SEARCH_SHARE = 1 / 2  # A search that a bound or a proof follows ends by then, and resumes later.
BOUND_SHARE = 1 / 4
TIES_SHARE = 0.05  # This much is kept back for tie-breaking, which gains most in its first rounds.

# Generations
OPENING = 12  # After these, the schedule is mostly good enough for the quick proof.
WAITING_OPENING = 3  # With earliness, each generation does more.
LARGE_OPENING = 3  # After these, it is good enough to bound a large problem.
JOBS_PER_GENERATION = 5  # A sure proof follows one generation for so many unfixed jobs.

# Bounds and proofs
QUICK_PROOF = 20_000_000  # The bare call spends a few hundredths of a second on a proof.
SEARCH_PER_BOUND = 3  # A bound gets so many times less work than the search had.
LEAST_BOUND_WORK = 80_000  # It gets at least this much for each job.
PROOF_PER_BOUND = 7  # That least work is so many times less than the quick proof's, or less still.
LAST_RESORT = 3_000_000_000  # A proof gets this much to find an allowed order, if the search fails.
SURE_JOBS = 10  # On several machines, so many jobs are proved whatever that takes.
SURE_WAITING_JOBS = 7  # With earliness, so many are.
FIRST_TRY = 45_000_000  # The backward DP gets this much where the sublimation DP could follow.
LAST_TRY = (
    10_000_000_000  # The backward DP gets this much, about 30 s, when no other proof applies.
)
MOST_PLAIN_JOBS = 2_000  # The sublimation DP's dominance rules take quadratic time and memory.
MOST_REDUCED_JOBS = 100_000  # Beyond these, even the reduction would take too long.
NODE_WORK = 60  # The sublimation DP usually takes this much for each job and tick.
FIRST_NODE_WORK = 20  # Its first stage, which often lets the backward DP finish, takes this much.
ANY_COST_NODE_WORK = 40  # Under any other cost, it has a fair chance with this much.
ANY_COST_BOUND_WORK = 20  # It then needs this much for a good bound.
MOST_BATCH_LABEL_JOBS = 40  # Labels under the batch bound are tried on so many jobs.
RUGGED_EFFORT = 10  # Late penalties or earliness give it so many times the usual work.
FEW_NODES = 5_000_000  # Up to so many jobs times ticks, it takes about a second at most.
MOST_NODES = 600_000_000  # Beyond these, its nodes would not fit in memory.
MOST_TICKS = 10_000_000

# Relaxations of breaks, deadlines and other costs
NARROW_GAP = 0.02  # Once the gap is so narrow, no relaxation is tried.
FEW_TO_RELAX = 40  # The relaxation of so many jobs gets a whole run, as a plain one does.
SEARCH_PER_RELAXATION = 4  # Any other gets a search of so many times less work than its bound.

# Smaller problems within a problem
GROUPS_EFFORT = 1.6  # Large groups of machines share so many times the effort of one search.
SMALL_GROUP = 100  # A group of fewer jobs gets more than its share, as its search ends by itself.
OFFERS = 20  # The whole solution is put together so many times at most, as each takes O(n).
FEW_TO_COMPOSE = 80  # Among so many jobs, the search passes urgency back well enough by itself.
MOST_TO_COMPOSE = 200_000  # Python joins so many jobs in about a second.
COMPOSITE_SHARE = 0.8  # Composite jobs are solved if they come to at most this share of the jobs.
LARGEST_COMPOSITE = 30
COMPOSITE_EFFORT = 0.3
COMPOSITE_TIME = 1 / 4  # They take at most this share of a time limit.

# Conflicts among deadlines
SUSPECTS = 3  # A conflict is sought around the first few jobs that miss their deadlines.
CONFLICT_JOBS = 12, 9  # The labels take so many jobs on one machine, and on several.
CONFLICT_WORK = 10_000_000  # They get this much for each set of deadlines.
CONFLICT_CELLS = 2_000_000  # Time windows are tried until they come to so many jobs times machines.

# Tie-breaking
EXACT_TIE_JOBS = 10  # Labels break the ties of so many jobs exactly, in about a millisecond.
TIE_ROUNDS = 7  # Annealing gets the work of so many of its longest rounds.
TIE_PATIENCE = 3  # It ends sooner after so many of them with no gain.
LEAST_FOR_TIES = 5_000_000  # It gets this much even after the shortest search.
SEARCH_PER_TIES = 20  # Where the caller limits the search, it gets so many times less than that.
SORTING = 10_000_000  # This much may go into putting the batches in order of due dates.


def early_bound_work(n: int) -> int:
    """Return enough work to tune a bound well, for one that comes before most of the search."""
    return min(1_500_000 * n, 500_000_000 + 1000 * n)


def any_cost_effort(n: int) -> float:
    """Return by how much the sublimation DP's work grows, as the general search's own does."""
    return min(max(n * n / 3000, 1), RUGGED_EFFORT)


def work_of_backward_dp(n: int) -> int:
    """Return roughly the least work that gives the backward DP a fair chance."""
    return 5 * n**3


def work_of_subsets(n: int) -> int:
    return n << n
