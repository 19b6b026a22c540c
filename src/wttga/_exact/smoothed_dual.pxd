"""The bound of lagrangian.pxd made smooth, with its first and second derivatives."""

cdef enum:
    MAX_ENDS = 2 * MAX_KNOTS  # the knots, and the points half-way

cdef struct Shape:
    # The bound near some prices. Its variables are the running sums of price times `knot_share`,
    # from 0: what a job pays then depends on six of them at most, however long it is.
    double value
    double hard_value  # with the least charge of each job, in place of the soft minimum
    double[MAX_KNOTS + 1] gradient
    double* curvature  # minus the Hessian: `order` rows of `order`, of which the lower half counts
    int order

cdef struct Softener:
    Shape* shape
    const TimeMultipliers* multipliers
    double temperature  # in units of price: the lower, the closer to the true bound
    int end_count
    double[MAX_ENDS] ends  # a job may end at these, at its due date, or at a limit of its own
    double[MAX_ENDS] paid  # until each of them
    int[MAX_ENDS] pieces   # and where each lies
    double[MAX_KNOTS] lean  # the share of the earlier sum in what is paid until each knot
    double[MAX_KNOTS] per_width
