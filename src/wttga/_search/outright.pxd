"""Solve a problem of few jobs within a search."""

from libc.stdint cimport int64_t
from libc.string cimport memset

from wttga._base.arena cimport release
from wttga._model.jobs cimport copy_plan
from wttga._exact.proof cimport PROVED, Proof
from wttga._search.kind cimport Toolkit
from wttga._search.run cimport Run, cost_of, offer

ctypedef void (*Prover)(Proof* proof) noexcept nogil


cdef inline void solve_outright(Toolkit* kit, Prover prove, int64_t budget) noexcept nogil:
    """Try a proof on the caller's own numbers. The budget is small, as no clock is read here."""
    cdef Run* run = kit.run
    cdef Proof proof
    memset(&proof, 0, sizeof(proof))
    copy_plan(run.jobs, kit.child, run.best)
    proof.jobs, proof.n, proof.best, proof.cost = run.jobs, run.jobs.n, kit.child, run.best_cost
    proof.memory_left, proof.budget = kit.memory_limit, budget
    prove(&proof)
    release(&proof.arena)
    if proof.outcome == PROVED:
        offer(run, kit.child, cost_of(run, kit.child))
        run.bound = run.best_cost
    else:
        run.work += proof.work
