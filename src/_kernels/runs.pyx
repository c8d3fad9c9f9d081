"""Run-length vectors."""

from libc.stdint cimport int64_t


def expand(const int64_t[::1] values, const int64_t[::1] ends, Py_ssize_t start, Py_ssize_t stop,
           int64_t[::1] out):
    """Write entries [start, stop) of the vector in which `values[r]` runs up to `ends[r]`."""
    cdef Py_ssize_t i, run, end
    cdef int64_t value
    with nogil:
        for run in range(ends.shape[0]):
            value, end = values[run], min(ends[run], stop)
            for i in range(start, end):
                out[i] = value
            start = max(start, end)


def running_sums(const double[::1] values, const int64_t[::1] groups, double[::1] out):
    """Write the cumulative sums of `values`, starting afresh wherever `groups` changes.

    Knuth's two-sum finds what each addition loses, and that is added back. A sum of n nonnegative
    values then has a relative error of at most u + (nu)² / (1 - nu)², where u = 2^-53.
    """
    cdef Py_ssize_t i
    cdef double total = 0, lost = 0, before, taken
    with nogil:
        for i in range(values.shape[0]):
            if i and groups[i] != groups[i - 1]:
                total = lost = 0
            before = total
            total += values[i]
            taken = total - before
            lost += (before - (total - taken)) + (values[i] - taken)
            out[i] = total + lost
