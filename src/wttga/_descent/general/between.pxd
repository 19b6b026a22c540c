"""Find the best exchange of two stretches between machines."""

from wttga._descent.general.sequences cimport Line, MachinesSchedule


cdef struct Stretch:  # of a line, between two cuts; it may be empty
    Line* line
    int first
    int stop

cdef struct Exchange:
    Stretch one
    Stretch other  # its line is NULL until one is found
    double change  # in cost


cdef void find_exchange(
    MachinesSchedule* s, Line* home, int position, bint is_near, Exchange* best
) noexcept nogil
cdef bint may_go(const MachinesSchedule* s, Stretch stretch, const Line* host) noexcept nogil
cdef double exchange_change(
    const MachinesSchedule* s, Stretch one, Stretch other, double limit
) noexcept nogil
