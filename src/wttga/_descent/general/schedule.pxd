"""The descent on several machines. A sequence here is a plan, as fleet.pxd describes it."""

from libc.stdint cimport int64_t

from wttga._base.arena cimport Arena
from wttga._model.jobs cimport Jobs
from wttga._descent.descent cimport Schedule
from wttga._descent.general.sequences cimport MachinesSchedule
from wttga._descent.general.random_moves cimport Trade


cdef Schedule* make_schedule(const Jobs* jobs, int64_t* work, Arena* arena) noexcept nogil
cdef void make_trade(MachinesSchedule* s, Trade trade) noexcept nogil
cdef double change_by(MachinesSchedule* s, Trade trade, double limit) noexcept nogil
