"""The driver's budgets, in the unit that _model/work.pxd defines: about 2 ns of one core."""

UNLIMITED = 2**62

SLICE = 500_000  # between looks at the clock: a millisecond or two
SHARED_SLICE = 150_000  # for each problem of a chunk, whose total must not keep Ctrl-C waiting
FIRST_EPOCH = 250_000  # of islands, between exchanges; each is twice as long as the last
LONGEST_EPOCH = 64_000_000  # long, so that little time goes in waiting for the slowest

OPENING = 12  # generations before the quick proof
LARGE_OPENING = 3  # and before the bound of a large problem
QUICK_PROOF = 20_000_000  # a few hundredths of a second
BOUND_SHARE = 3  # a bound gets so many times less than the search had
FIRST_TRY = 45_000_000  # of the proof by endings, where paths could follow
LAST_TRY = 10_000_000_000  # and where nothing can: up to half a minute
LAST_RESORT = 3_000_000_000  # of a proof, to find an allowed order where the search found none
LEAST_FOR_TIES = 5_000_000  # to lower the setup time at the same cost
SORTING = 10_000_000  # to put the batches in order of due dates
SURE_JOBS = 10  # on several machines, so many are proved whatever that takes
NODE_WORK = 60  # what the way by paths usually takes for each job and tick


def early_bound_work(n: int) -> int:
    """For a bound that comes before most of the search: enough to tune it well."""
    return min(1_500_000 * n, 500_000_000 + 1000 * n)


def work_of_endings(n: int) -> int:
    """Roughly the least that gives such a proof a fair chance."""
    return 5 * n**3


def work_of_subsets(n: int) -> int:
    return n << n


def work_of_labels(n: int) -> int:
    return 6 * work_of_subsets(n)
