"""What the compiled code takes from C and from Python."""

cimport cython
from cpython.buffer cimport (
    PyBUF_C_CONTIGUOUS, PyBUF_FORMAT, PyBUF_ND, PyBUF_STRIDES, PyBUF_WRITABLE,
    PyBuffer_IsContiguous, PyBuffer_Release, PyObject_GetBuffer,
)
from cpython.bytes cimport PyBytes_AsString, PyBytes_FromStringAndSize
from cpython.exc cimport PyErr_CheckSignals
from cpython.long cimport PyLong_AsLongLongAndOverflow, PyLong_CheckExact
from cpython.object cimport PyObject_GenericSetAttr
from libc.float cimport DBL_EPSILON
from libc.math cimport (
    INFINITY, ceil, exp, fabs, floor, fmod, frexp, isfinite, ldexp, log, log1p, log2, rint, sqrt,
)
from libc.stdint cimport (
    INT32_MAX, INT64_MAX, UINT32_MAX, int16_t, int32_t, int64_t, uint16_t, uint32_t, uint64_t,
    uint8_t,
)
from libc.stdlib cimport calloc, free, malloc, realloc
from libc.string cimport memchr, memcmp, memcpy, memmove, memset

cdef extern from * nogil:
    bint unlikely(bint condition)  # Cython defines this hint for the compiler.

import os
import time

import numpy
