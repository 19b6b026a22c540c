"""These are the types of table_bound.pyx."""

cdef enum:
    MOST_CELLS = 600
    # Under these features, a job holds its machine for its time and its least setup, and costs at
    # least what its machine and its end say.
    TABLE_FEATURES = (
        RELEASES | SETUPS | FORBIDDEN_ARCS | PRECEDENCE | PARALLEL | CALENDARS | OTHER_COSTS | WAITS
    )

cdef struct Placement:  # This is a place for one job. Its times count cells, over all axes.
    double cost
    double begin
    double end

cdef struct Axis:  # This is the working time of one class of identical machines.
    const View* view
    int machine
    int machines
    double origin
    double width  # A cell is so long.

cdef struct CapacityTable:
    Proof* proof
    Axis* axes
    int axis_count
    int cells  # Each axis has so many, and then one more that stands for all later time.
    double blur  # Rounding moves no time by so much.
    Block placements
    size_t* firsts  # Each job's placements begin here, and end where the next one's begin.
    double* paid    # All the time before each cell costs this much.
    double* starts_here  # The dual ascent counts here how much work begins or ends in each cell.
    double* charges      # These are one job's, by placement.
    int* near            # These placements of that job have a share in its soft minimum.
    double* spare
