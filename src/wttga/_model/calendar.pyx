"""A machine's breaks, and the conversion between the clock and its working time.

Finding a break takes O(1) where breaks are evenly spread, and O(log breaks) at worst. Each
conversion is monotone even where it rounds, which the label DP relies on.
"""


cdef inline int bucket_of(const Directory* directory, double key) noexcept nogil:
    return <int>min(max((key - directory.lowest) * directory.scale, 0), directory.last_bucket)


cdef inline int count_below(const Directory* directory, double key) noexcept nogil:
    """Most buckets hold one key at most, which takes no branch."""
    cdef int bucket = bucket_of(directory, key), low = directory.first[bucket], high, middle
    low += directory.keys[low] < key
    if unlikely(directory.keys[low] < key):
        high = directory.first[bucket + 1]
        while low < high:
            middle = (low + high) // 2
            if directory.keys[middle] < key:
                low = middle + 1
            else:
                high = middle
    return low


cdef inline double working_time(const Calendar* calendar, double time) noexcept nogil:
    cdef int gap = count_below(&calendar.by_time, time)
    return min(calendar.before[gap] + (time - calendar.opens[gap]), calendar.before[gap + 1])


cdef inline double end_of_work(const Calendar* calendar, double worked) noexcept nogil:
    """Return the first moment by which so much working time has passed."""
    cdef int gap = count_below(&calendar.by_work, worked)
    return min(calendar.opens[gap] + (worked - calendar.before[gap]), calendar.closes[gap])


cdef inline double start_of_work(const Calendar* calendar, double worked) noexcept nogil:
    """Return the last moment by which so much working time has passed."""
    cdef int gap = count_below(&calendar.by_work, worked)
    if gap < calendar.breaks and worked >= calendar.before[gap + 1]:
        return calendar.opens[gap + 1]
    return end_of_work(calendar, worked)


cdef inline double first_fit(const Calendar* calendar, double worked, double p) noexcept nogil:
    """Return the first working time from `worked` on at which a job fits between two breaks."""
    cdef int gap = count_below(&calendar.by_work, worked), node = calendar.leaves + gap
    if worked + p <= calendar.before[gap + 1] and p <= calendar.longest[node]:
        return worked
    node += 1
    while calendar.longest[node] < p:  # The last gap holds any job, so this ends.
        node = (node + 1) >> (node & 1)  # This is the next subtree to the right.
    while node < calendar.leaves:
        node = 2 * node + (calendar.longest[2 * node] < p)
    return calendar.before[node - calendar.leaves]


cdef inline double last_fit(const Calendar* calendar, double worked, double p) noexcept nogil:
    """Return the last working time up to `worked` at which a job ends that spans no break."""
    cdef int gap = count_below(&calendar.by_work, worked)
    while gap > 0 and worked - calendar.before[gap] < p:
        worked = calendar.before[gap]
        gap -= 1
    return worked


cdef inline int gap_at(const Calendar* calendar, double time) noexcept nogil:
    """Return the last gap that has begun by then."""
    cdef int gap = count_below(&calendar.by_time, time)
    return gap + (calendar.opens[gap + 1] <= time)


cdef void make_directory(
    Directory* directory, const double* keys, int count, Arena* arena
) noexcept nogil:
    cdef int buckets = 4 * count + 16, k
    cdef double width = keys[count - 1] - keys[0]
    directory.keys, directory.lowest, directory.last_bucket = keys, keys[0], buckets - 1
    directory.scale = buckets / width if width > 1e-290 else 1
    directory.first = <int*>take(arena, buckets + 1, sizeof(int))
    if directory.first == NULL:
        return
    for k in range(count):
        directory.first[bucket_of(directory, keys[k]) + 1] += 1
    for k in range(buckets):
        directory.first[k + 1] += directory.first[k]


cdef const Calendar* make_calendar(
    const double* breaks, int count, double origin, double step, Arena* arena
) noexcept nogil:
    """Take one or more pairs (begin, end) in rising order. The caller checks the arena.

    Unless `step` is 0, the breaks shrink to that grid, whose time counts from `origin`.
    """
    cdef Calendar* c = <Calendar*>take(arena, 1, sizeof(Calendar))
    cdef int leaves = 2, k
    while leaves <= count:
        leaves *= 2
    cdef double* room = <double*>take(arena, 3 * (count + 2) + 2 * leaves, sizeof(double))
    if arena.failed:
        return NULL
    c.breaks, c.leaves, c.longest = count, leaves, room + 3 * (count + 2)
    c.opens, c.closes, c.before = room, room + count + 2, room + 2 * (count + 2)
    for k in range(count):
        c.closes[k], c.opens[k + 1] = breaks[2 * k], breaks[2 * k + 1]
        if step > 0:
            c.closes[k] = ceil(c.closes[k] / step) * step - origin
            c.opens[k + 1] = max(floor(c.opens[k + 1] / step) * step - origin, c.closes[k])
        c.before[k + 1] = c.before[k] + (c.closes[k] - c.opens[k])
        c.longest[leaves + k] = c.closes[k] - c.opens[k] if k > 0 else INFINITY
    c.closes[count] = c.opens[count + 1] = c.before[count + 1] = INFINITY
    c.longest[leaves + count] = INFINITY
    for k in range(leaves - 1, 0, -1):
        c.longest[k] = max(c.longest[2 * k], c.longest[2 * k + 1])
    make_directory(&c.by_time, c.opens + 1, count, arena)
    make_directory(&c.by_work, c.before + 1, count, arena)
    return c


cdef double latest_end(
    const Calendar* calendar, double time, double work, double longest_whole
) noexcept nogil:
    """Return when so much work has ended at the latest, if it can all begin at `time`.

    The end of each gap may go unused, for less than the longest job that cannot pause.
    """
    cdef int gap = count_below(&calendar.by_time, time)
    while calendar.closes[gap] - time - longest_whole < work:
        work -= max(calendar.closes[gap] - time - longest_whole, 0)
        gap += 1
        time = calendar.opens[gap]
    return time + work
