"""Decide whether a block code determines any function, one Z1 label at a time.

A block of values of f is a number. It is the sum of a part from the high components and a part
from the low ones, so two small tables stand in for one over all inputs.
"""

from libc.stdint cimport int32_t, int64_t, uint64_t
from libc.string cimport memset

cdef extern from "entropy_avx2.h" nogil:
    enum:
        BLOCK

    void fill_log_table()
    double moment_portable(const double* weights, int count, int exponent, const void* next)
    double moment_avx2(const double* weights, int count, int exponent, const void* next)

cdef enum:
    # For each Z2 label, `seen` packs the last group that met it and their value of f.
    VALUE_BITS = 40

MOST_GROUPS = (1 << (64 - VALUE_BITS)) - 1
PADDING = BLOCK

fill_log_table()


cdef struct Total:
    double value
    double lost


cdef void take_entropy(double* masses, Py_ssize_t blocks, bint avx2, Total* total) noexcept nogil:
    """Add the terms −p log p of whole blocks of masses, and clear them."""
    cdef double term, before
    for _ in range(blocks):
        term = -(moment_avx2(masses, BLOCK, 0, masses) if avx2
                 else moment_portable(masses, BLOCK, 0, masses)) - total.lost
        before = total.value
        total.value += term
        total.lost = (total.value - before) - term
        memset(masses, 0, BLOCK * sizeof(double))
        masses += BLOCK


cdef inline bint meet(const int32_t* labels, const int64_t* values, const double* shares,
                      Py_ssize_t size, uint64_t base, double share, uint64_t* seen,
                      double* masses) noexcept nogil:
    """Meet a run of Z2 labels, and return whether this group has given one another value."""
    cdef uint64_t key, closest = ~<uint64_t>0
    cdef Py_ssize_t i, label
    for i in range(size):
        label, key = labels[i], base + values[i]
        # Equal keys wrap around to the top, and those of earlier groups differ in a high bit.
        closest = min(closest, (seen[label] ^ key) - 1)
        seen[label] = key
        masses[label] += share * shares[i]
    return closest < (<uint64_t>1 << VALUE_BITS) - 1


def check_groups(const int32_t[::1] group_starts, const int32_t[::1] member_x1,
                 const int32_t[::1] member_x3, const double[::1] member_shares,
                 const int32_t[:, ::1] labels, const double[::1] shares,
                 const int64_t[:, :, ::1] high, const int64_t[:, :, ::1] low, bint avx2,
                 Py_ssize_t start, Py_ssize_t stop, uint64_t[::1] seen, double[::1] masses):
    """Meet each member (x1, x3) of groups [start, stop) with every x2.

    `labels[x3, x2]` is Z2, `shares[x2]` is P(x2), and `high` and `low` are indexed by parts of
    (x1, x3, x2). `seen` and `masses` start as zeros, and have an entry for each Z2 label; `masses`
    is padded to a multiple of PADDING. Returns the first member that has a clash, or -1; the share
    of these groups in H(Z1, Z2); and the number of members that were met.
    """
    cdef double gathered[BLOCK]
    cdef Total total = Total(0, 0)
    cdef Py_ssize_t group, member, x1, x3, part, i, filled = 0, clash = -1, met = 0
    cdef Py_ssize_t run = low.shape[2], row = labels.shape[1]
    cdef const int64_t* highs
    cdef const int64_t* lows
    cdef uint64_t stamp
    with nogil:
        memset(gathered, 0, sizeof(gathered))
        for group in range(start, stop):
            stamp = <uint64_t>(group - start + 1) << VALUE_BITS
            for member in range(group_starts[group], group_starts[group + 1]):
                x1, x3 = member_x1[member], member_x3[member]
                highs = &high[x1 // low.shape[0], x3 // low.shape[1], 0]
                lows = &low[x1 % low.shape[0], x3 % low.shape[1], 0]
                for part in range(high.shape[2]):
                    if meet(&labels[x3, part * run], lows, &shares[part * run], run,
                            stamp + highs[part], member_shares[member], &seen[0], &masses[0]):
                        clash = member
                met += 1
                if clash >= 0:
                    break
            if clash >= 0:
                break

            # A large group has touched much of the table. A small one retraces its steps.
            if masses.shape[0] <= 2 * row * (group_starts[group + 1] - group_starts[group]):
                take_entropy(&masses[0], masses.shape[0] // BLOCK, avx2, &total)
                continue
            for member in range(group_starts[group], group_starts[group + 1]):
                x3 = member_x3[member]
                for i in range(row):
                    gathered[filled] = masses[labels[x3, i]]
                    masses[labels[x3, i]] = 0
                    filled += gathered[filled] != 0
                    if filled == BLOCK:
                        take_entropy(gathered, 1, avx2, &total)
                        filled = 0
        take_entropy(gathered, 1, avx2, &total)
    return clash, total.value, met
