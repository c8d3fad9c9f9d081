"""H_m and B_k in floats: by their definitions below SWITCH, and by expansions in 1/n from there."""

from libc.math cimport log2, pow
from libc.stdint cimport int64_t

cdef enum:
    # Here twelve terms of either expansion are exact to rounding, and 3^m still fits a double.
    SWITCH = 600
    TERMS = 12

EXPANSION_FROM = SWITCH

cdef double PI_E = 8.539734222673567065
cdef double LOG2_E = 1.442695040888963407

# The exact coefficients of 1/n, 1/n², … in nats, correctly rounded.
cdef double[TERMS] CLUMPY_SERIES = [
    4.458333333333333, -26.052083333333332, 56.251736111111114, -735.4768229166667,
    76413.42213541667, 2301977.369497148, 75486112.98477027, -2413302857.408651,
    -618989446863.7748, -74355422357689.66, -6696491996062543.0, -4.0277130036038746e17,
]
cdef double[TERMS] BOUND_SERIES = [
    5.861111111111111, -44.41203703703704, 90.21399176954732, -2169.116820987654,
    314871.77704618196, 14509265.68743604, 665877776.9630791, -18058709642.71747,
    -8476935626522.087, -1446810105314452.5, -1.8445360263905664e17, -1.6604275685118104e19,
]

CLUMPY_COEFFICIENTS = tuple(CLUMPY_SERIES)
BOUND_COEFFICIENTS = tuple(BOUND_SERIES)


cdef inline double expansion(double n, double slope, double spread,
                             const double* series) noexcept nogil:
    cdef double tail = 0, step = 1 / n
    cdef int term
    for term in reversed(range(TERMS)):
        tail = (tail + series[term]) * step
    return slope * n + (0.5 * log2(spread * n) - 2 + LOG2_E * tail)


cdef double sum_over_levels(int m) noexcept nogil:
    # Horner's rule supplies the multiplicities. Every term is positive, so nothing cancels, and
    # dividing by the mass as computed removes the drift that the binomials share.
    cdef double inputs = pow(3, m), binomial = 1, count = 1, mass = 0, entropy = 0
    cdef int j
    for j in range(m):
        mass = 2 * mass + count
        entropy = 2 * entropy + count * log2(inputs / count)
        binomial = binomial * (m - j) / (j + 1)
        count += binomial
    return (entropy + count * log2(inputs / count)) / (mass + count)


cdef inline double clumpy_entropy(int64_t m, double* known) noexcept nogil:
    if m >= SWITCH:
        return expansion(<double>m, 2.0 / 3, 4 * PI_E / 9, CLUMPY_SERIES)
    if known[m] == 0:
        known[m] = sum_over_levels(<int>m)
    return known[m]


cdef double sum_over_sums(int k, double* known) noexcept nogil:
    cdef double weight = 1, mass = 0, entropy = 0
    cdef int m = k
    # Past their peak the weights fall faster than geometrically, and H_m falls with them.
    while weight > 1e-19 * mass:
        mass += weight
        entropy += weight * clumpy_entropy(m, known)
        weight = weight * m / (3 * (k - m + 1))
        m -= 1
    return entropy / mass


def clumpy_entropies(const int64_t[::1] m, Py_ssize_t start, Py_ssize_t stop, double[::1] out):
    """Write H_m for entries [start, stop) of `m`."""
    cdef double known[SWITCH]
    cdef Py_ssize_t i
    with nogil:
        for i in range(SWITCH):
            known[i] = 0
        for i in range(start, stop):
            out[i] = clumpy_entropy(m[i], known)


def entropy_bounds(const int64_t[::1] k, Py_ssize_t start, Py_ssize_t stop, double[::1] out):
    """Write B_k for entries [start, stop) of `k`."""
    cdef double entropies[SWITCH]
    cdef double bounds[SWITCH]
    cdef Py_ssize_t i
    with nogil:
        for i in range(SWITCH):
            entropies[i] = bounds[i] = 0
        for i in range(start, stop):
            if k[i] >= SWITCH:
                out[i] = expansion(<double>k[i], 0.5, PI_E / 3, BOUND_SERIES)
                continue
            if bounds[k[i]] == 0:
                bounds[k[i]] = sum_over_sums(<int>k[i], entropies)
            out[i] = bounds[k[i]]
