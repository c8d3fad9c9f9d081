"""The upper half of the counts S_j under the clumpy law of all sums of length k."""

from libc.math cimport pow
from libc.stdint cimport int32_t, int64_t


def upper_half_means(const int32_t[::1] sizes, const double[::1] logs, const double[::1] shares,
                     const int64_t[::1] lengths, double[::1] weights, double[::1] excesses,
                     double[::1] out):
    """For each k of `lengths`, write c + 2 E(log S − c)⁺, where c is the median of log S.

    Level i belongs to m = `sizes[i]`, has log S = `logs[i]`, and has the probability `shares[i]`
    given m. The logs fall. `weights` and `excesses` are scratch space, with an entry for each m.
    """
    cdef Py_ssize_t row, i, last, m, k
    cdef double mass, total
    with nogil:
        for row in range(lengths.shape[0]):
            k = lengths[row]
            weights[:] = 0
            excesses[:] = 0
            weights[0] = pow(0.25, <double>k)
            for m in range(k):
                weights[m + 1] = weights[m] * (3 * (k - m)) / (m + 1)
            mass, last = 0, -1
            while mass < 0.5:
                last += 1
                mass += weights[sizes[last]] * shares[last]
            # Adding within each m first keeps every sum short, and so its rounding error small.
            for i in range(last):
                excesses[sizes[i]] += shares[i] * (logs[i] - logs[last])
            total = 0
            for m in range(k + 1):
                total += weights[m] * excesses[m]
            out[row] = logs[last] + 2 * total
