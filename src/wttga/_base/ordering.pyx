"""Merge sort and binary heaps of keyed items, in O(n log n). Ties fall alike on every platform."""


cdef inline void sort_keyed(Keyed* entries, int size) noexcept nogil:
    """Merge sort, stable and ascending. `entries` must have room for 2 * size."""
    cdef Keyed* source = entries
    cdef Keyed* merged = entries + size
    cdef int width = 1, left, middle, right, stop, out
    cdef bint from_right
    while width < size:
        out = 0
        while out < size:
            left = out
            middle = right = min(left + width, size)
            stop = min(right + width, size)
            while left < middle and right < stop:
                from_right = source[right].key < source[left].key
                # This form has no branch to mispredict.
                merged[out] = source[left + from_right * (right - left)]
                right += from_right
                left += 1 - from_right
                out += 1
            if left == middle:
                left = right
            while out < stop:
                merged[out] = source[left]
                left += 1
                out += 1
        source, merged = merged, source
        width *= 2
    if source != entries:
        memcpy(entries, source, size * sizeof(Keyed))


cdef inline void sift_down(Keyed* heap, int size, int at) noexcept nogil:
    cdef Keyed entry = heap[at]
    cdef int child = 2 * at + 1
    while child < size:
        child += child + 1 < size and heap[child + 1].key < heap[child].key
        if heap[child].key >= entry.key:
            break
        heap[at] = heap[child]
        at = child
        child = 2 * at + 1
    heap[at] = entry


cdef inline void make_heap(Keyed* heap, int size) noexcept nogil:
    cdef int at
    for at in range(size // 2 - 1, -1, -1):
        sift_down(heap, size, at)


cdef inline int pop_least(Keyed* heap, int* size) noexcept nogil:
    cdef int item = heap[0].item
    size[0] -= 1
    heap[0] = heap[size[0]]
    sift_down(heap, size[0], 0)
    return item


cdef inline void push(Keyed* heap, int* size, double key, int item) noexcept nogil:
    cdef int at = size[0]
    size[0] += 1
    while at > 0 and key < heap[(at - 1) // 2].key:
        heap[at] = heap[(at - 1) // 2]
        at = (at - 1) // 2
    heap[at] = Keyed(key, item)
