/* Bound the cost of four moves at a time, and price one block. V() names the instruction set.
 *
 * A move puts two or three adjacent blocks in reverse order, and the tail follows. Each block costs
 * at least 0, at least what its tangent at the present offset says, and at least what it would if
 * all its jobs counted as late: three lines, each O(1) from running sums.
 */

typedef struct {
    V(lanes) end, begin, idle, release, cost, late_weight, weight, weighted_due, slope;
} V(Cut);

#define EACH_COLUMN(read) \
    V(Cut) cut; \
    cut.end = read(s->end); cut.begin = read(s->begin); cut.idle = read(s->idle); \
    cut.release = read(s->release); cut.cost = read(s->cost); cut.slope = read(s->slope); \
    cut.late_weight = read(s->late_weight); cut.weight = read(s->weight); \
    cut.weighted_due = read(s->weighted_due); \
    return cut;
#define ONE(column) V(all)(column[k])
#define FOUR(column) V(load)(column + k)
SCAN_PART SCAN_TARGET V(Cut) V(one_cut)(const Columns *s, int k) { EACH_COLUMN(ONE) }
SCAN_PART SCAN_TARGET V(Cut) V(four_cuts)(const Columns *s, int k) { EACH_COLUMN(FOUR) }
#undef EACH_COLUMN
#undef ONE
#undef FOUR

/* Begin a block at `*time`, or at its release. Move `*time` to its end, and bound its cost. The
 * third line is of use only if the block may be delayed by much.
 */
SCAN_PART SCAN_TARGET V(lanes) V(append)(
    const V(Cut) *first, const V(Cut) *stop, V(lanes) *time, V(lanes) latest, V(lanes) rounding,
    const int is_delayed, const int waits
) {
    V(lanes) offset = V(sub)(*time, first->begin), shift = offset, last_offset = offset;
    V(lanes) slope = V(sub)(stop->late_weight, first->late_weight);
    if (waits) {
        offset = V(max)(offset, first->release);
        shift = V(sub)(offset, first->idle);
        slope = V(min)(slope, first->slope);
        last_offset = V(max)(offset, latest);
    }
    *time = V(add)(stop->end, last_offset);
    V(lanes) bound = V(add)(V(sub)(stop->cost, first->cost), V(mul)(shift, slope));
    if (is_delayed) {
        V(lanes) due = V(add)(V(sub)(stop->weighted_due, first->weighted_due), rounding);
        bound = V(max)(bound, V(sub)(V(mul)(offset, V(sub)(stop->weight, first->weight)), due));
    }
    return V(max)(bound, V(all)(0));
}

/* `kind` and `waits` are constants in each copy of this loop. */
SCAN_PART SCAN_TARGET int V(scan_kind)(
    const Columns *columns, const WithinScan *given, const WithinKind kind, const int waits
) {
    const Columns copy = *columns, *s = &copy; /* No store can seem to change a copy. */
    const WithinScan scan = *given;
    const int is_swap = kind >= SWAP_FORWARD;
    const V(Cut) low = V(one_cut)(s, scan.low), high = V(one_cut)(s, scan.high);
    const V(Cut) last = V(one_cut)(s, s->size);
    const V(lanes) zero = V(all)(0), rounding = V(all)(s->rounding), joint = V(all)(scan.joint);
    const V(lanes) latest = V(all)(scan.latest), to_beat = V(all)(scan.to_beat);
    const V(lanes) idle_at_low = V(all)(s->idle[scan.low - 1]);
    int count = 0;

    for (int k = scan.first; k < scan.stop; k += 4) {
        const V(Cut) here = V(four_cuts)(s, k), next = V(four_cuts)(s, k + is_swap);
        const V(lanes) into = V(load)(scan.into + k), out_of = V(load)(scan.out_of + k + is_swap);
        const V(lanes) before = waits ? V(load)(scan.latest_before + k) : zero;
        const V(lanes) after = waits ? V(load)(scan.latest_after + k + is_swap) : zero;
        const int from_here = kind == BLOCK_BACKWARD || kind == SWAP_BACKWARD;
        const V(Cut) *head = from_here ? &here : &low;
        const V(Cut) *tail = kind == BLOCK_FORWARD || kind == SWAP_FORWARD ? &next : &high;
        V(lanes) time = head->end, cost = head->cost;
        if (waits) time = V(add)(time, from_here ? V(load)(s->idle + k - 1) : idle_at_low);

#define APPEND(setup, first, stop, latest, is_delayed) \
    time = V(add)(time, setup); \
    cost = V(add)(cost, V(append)(first, stop, &time, latest, rounding, is_delayed, waits));
        if (kind == BLOCK_FORWARD) {
            APPEND(joint, &high, &here, before, 0)
            APPEND(into, &low, &high, latest, 1)
            APPEND(out_of, tail, &last, zero, 0)
        } else if (kind == BLOCK_BACKWARD) {
            APPEND(into, &low, &high, latest, 0)
            APPEND(out_of, &here, &low, after, 1)
            APPEND(joint, tail, &last, zero, 0)
        } else if (kind == BLOCK_TURNED) {
            APPEND(out_of, &here, &high, after, 0)
            APPEND(joint, &low, &here, before, 1)
            APPEND(into, tail, &last, zero, 0)
        } else if (kind == SWAP_FORWARD) {
            APPEND(V(load)(scan.gap_out_of + k), &here, &next, here.release, 0)
            APPEND(V(load)(scan.gap_into + k + 1), &high, &here, before, 0)
            APPEND(into, &low, &high, low.release, 1)
            APPEND(out_of, tail, &last, zero, 0)
        } else {
            APPEND(into, &low, &high, low.release, 0)
            APPEND(out_of, &next, &low, after, 0)
            APPEND(V(load)(scan.gap_out_of + k), &here, &next, here.release, 1)
            APPEND(V(load)(scan.gap_into + k + 1), tail, &last, zero, 0)
        }
#undef APPEND
        cost = V(sub)(cost, last.cost);
        const int passed = V(any_below)(cost, to_beat);
        if (!passed) continue;
        V(store)(scan.bounds + k, cost);
        for (int lane = 0; lane < 4; lane++) {
            scan.found[count] = k + lane;
            count += (passed >> lane & 1) & (k + lane < scan.stop);
        }
    }
    return count;
}

/* Return how many moves pass the bound. */
static SCAN_TARGET int V(scan_within)(const Columns *s, const WithinScan *scan) {
#define CASE(kind) \
    case kind: return s->may_idle ? V(scan_kind)(s, scan, kind, 1) : V(scan_kind)(s, scan, kind, 0);
    switch (scan->kind) {
        CASE(BLOCK_FORWARD)
        CASE(BLOCK_BACKWARD)
        CASE(BLOCK_TURNED)
        CASE(SWAP_FORWARD)
        CASE(SWAP_BACKWARD)
    }
#undef CASE
    return 0;
}

/* Return the cost of a block from `*offset`, which becomes that of its last job. */
static SCAN_TARGET double V(price_block)(
    const Columns *s, int first, int stop, double *offset
) {
    const V(lanes) zero = V(all)(0);
    V(lanes) offsets = V(all)(*offset), carried = offsets, sum = zero;
    double lanes[4];
    for (int k = first; k < stop; k += 4) {
        const int count = stop - k < 4 ? stop - k : 4;
        const V(lanes) w = V(mul)(V(load)(s->w + k), V(load)(lanes_tail_mask + 4 - count));
        if (s->may_idle) {
            offsets = V(max)(V(prefix_max)(V(load)(s->release + k)), carried);
            carried = V(last)(offsets);
        }
        sum = V(add)(sum, V(mul)(w, V(max)(V(sub)(offsets, V(load)(s->due + k)), zero)));
    }
    V(store)(lanes, offsets);
    *offset = lanes[(stop - first - 1) & 3];
    V(store)(lanes, sum);
    return (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]);
}
