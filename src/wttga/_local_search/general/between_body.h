/* Bound four exchanges between two machines at a time. V() names the instruction set.
 *
 * The jobs that move are priced exactly. What follows them on either machine shifts as a whole, and
 * its cost is convex in the shift: so it is at least what a tangent says, and at least 0.
 */

/* For each cut, the tail's change in cost if it is delayed by `push`, and the slope there. */
SCAN_PART SCAN_TARGET void V(push_tails)(const Columns *target, const ExchangeScan *scan) {
    const V(lanes) zero = V(all)(0), push = V(all)(scan->push), steep = V(all)(1e300);
    V(lanes) costs = zero, slopes = zero;
    scan->pushed[target->size] = scan->pushed_slope[target->size] = 0;
    for (int k = target->size - 4; k > scan->first - 4; k -= 4) {
        const V(lanes) w = V(load)(target->w + k), due = V(load)(target->due + k);
        const V(lanes) more = V(max)(V(sub)(push, V(max)(due, zero)), zero);
        const V(lanes) is_late = V(min)(V(mul)(V(min)(more, V(all)(1)), steep), V(all)(1));
        costs = V(add)(V(suffix_sums)(V(mul)(w, more)), V(first)(costs));
        slopes = V(add)(V(suffix_sums)(V(mul)(w, is_late)), V(first)(slopes));
        V(store)(scan->pushed + k, costs);
        V(store)(scan->pushed_slope + k, slopes);
    }
}

/* Return how many pass the bound. */
static SCAN_TARGET int V(scan_exchanges)(const Columns *columns, const ExchangeScan *given) {
    /* These are copies, so that no store can seem to change them. */
    const Columns target = *columns;
    const ExchangeScan s = *given;
    const V(lanes) zero = V(all)(0), to_beat = V(all)(s.to_beat), total = V(all)(target.cost[target.size]);
    int count = 0;
    if (s.push > 0) V(push_tails)(&target, &s);

    for (int k = s.first; k < s.stop; k += 4) {
        const int next = k + s.taken;
        const V(lanes) cost_until = V(load)(target.cost + next);
        V(lanes) time = V(load)(target.end + k), shift, tail;
        V(lanes) cost = V(sub)(V(all)(s.fixed_change), V(sub)(cost_until, V(load)(target.cost + k)));
        if (target.may_idle) time = V(add)(time, V(load)(target.idle + k - 1));
        if (s.has_setups) time = V(add)(time, V(load)(s.into + k));
        for (const MovedJob *job = s.moved; job < s.moved + s.moved_count; job++) {
            time = V(add)(time, V(all)(job->setup));
            if (target.may_idle) time = V(max)(time, V(all)(job->release));
            time = V(add)(time, V(all)(job->p));
            cost = V(add)(cost, V(mul)(V(all)(job->w), V(max)(V(sub)(time, V(all)(job->d)), zero)));
        }
        if (s.has_setups) time = V(add)(time, V(load)(s.out_of + next));
        shift = V(sub)(time, V(load)(target.begin + next));
        if (target.may_idle)
            shift = V(sub)(V(max)(shift, V(load)(target.release + next)), V(load)(target.idle + next));
        tail = V(max)(V(mul)(shift, V(load)(target.slope + next)), V(sub)(cost_until, total));
        if (s.push > 0) {
            const V(lanes) beyond = V(mul)(V(sub)(shift, V(all)(s.push)), V(load)(s.pushed_slope + next));
            tail = V(max)(tail, V(add)(V(load)(s.pushed + next), beyond));
        }
        cost = V(add)(cost, tail);

        if (s.taken) {
            time = V(all)(s.time);
            for (int at = k; at < next; at++) {
                if (s.has_setups) time = V(add)(time, V(load)((at == k ? s.gap_out_of : s.setup) + at));
                if (target.may_idle) time = V(max)(time, V(load)(s.release + at));
                time = V(add)(time, V(load)(s.p + at));
                tail = V(max)(V(sub)(time, V(load)(s.d + at)), zero);
                cost = V(add)(cost, V(mul)(V(load)(target.w + at), tail));
            }
            if (s.has_setups) time = V(add)(time, V(load)(s.gap_into + next));
            shift = V(sub)(V(max)(V(sub)(time, V(all)(s.begin)), V(all)(s.least_offset)), V(all)(s.idle));
            cost = V(add)(cost, V(max)(V(mul)(shift, V(all)(s.slope)), V(all)(-s.tail_cost)));
        }

        const int passed = V(any_below)(cost, to_beat);
        if (!passed) continue;
        V(store)(s.bounds + k, cost);
        for (int lane = 0; lane < 4; lane++) {
            s.found[count] = k + lane;
            count += (passed >> lane & 1) & (k + lane < s.stop);
        }
    }
    return count;
}
