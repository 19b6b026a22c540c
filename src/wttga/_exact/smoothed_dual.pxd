"""These are the types of smoothed_dual.pyx."""

cdef enum:
    MAX_ENDS = 2 * MAX_KNOTS  # The ends are the knots, and the points half-way.

cdef struct Shape:
    # This is the bound near some multipliers. Its variables are the running sums of multiplier
    # times `knot_share`, from 0: what a job pays then depends on six of them at most, however long
    # it is.
    double value
    double hard_value  # This takes each job's least charge, and not the soft minimum.
    double[MAX_KNOTS + 1] gradient
    # This is minus the Hessian, as `order` rows of `order`. The lower half counts.
    double* curvature
    int order

cdef struct Softener:
    Shape* shape
    const TimeMultipliers* multipliers
    # This is in the unit of a multiplier. The lower it is, the closer is the true bound.
    double temperature
    int end_count
    double[MAX_ENDS] ends  # A job may end at these, at its due date, or at a limit of its own.
    double[MAX_ENDS] paid  # The time until each end costs this much.
    int[MAX_ENDS] pieces   # Each end lies in this piece.
    double[MAX_KNOTS] lean  # This is the share of the earlier sum in what is paid until each knot.
    double[MAX_KNOTS] per_width
