"""Solve a problem of few jobs within a search."""

from libc.math cimport INFINITY
from libc.stdint cimport INT64_MAX
from libc.string cimport memset

from wttga._base.arena cimport release
from wttga._base.jobs cimport copy_plan, job_t
from wttga._exact.proof cimport PROVED, Proof
from wttga._search.run cimport Run, cost_of, offer

ctypedef void (*Prover)(Proof* proof) noexcept nogil


cdef inline void solve_outright(Run* run, Prover prove, job_t* scratch) noexcept nogil:
    """By a proof that works on the caller's own numbers, if there is the memory."""
    cdef Proof proof
    memset(&proof, 0, sizeof(proof))
    copy_plan(run.jobs, scratch, run.best)
    proof.jobs, proof.n, proof.best, proof.cost = run.jobs, run.jobs.n, scratch, run.best_cost
    proof.memory_left, proof.budget = INFINITY, INT64_MAX
    prove(&proof)
    release(&proof.arena)
    if proof.outcome == PROVED:
        offer(run, scratch, cost_of(run, scratch))
        run.bound = run.best_cost
