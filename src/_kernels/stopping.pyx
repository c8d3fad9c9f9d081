"""Find the inputs on which the terminal stops after one more symbol.

A *prefix* is what the terminal has read of one stream, and its *parent* is what it had read before.
A pair of prefixes is *open* if its inputs have more than one sum. The terminal stops on the pairs
that are not open, but whose parents are.

The *mark* of an input holds its spread sum, and above that the complement of the sum. So the
bitwise or of several marks has a bit in both halves exactly if two sums differ. A mark is the sum
of a part from each node, and a part that stands for several values of x sets a bit of SEVERAL.
"""

from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t

cdef enum:
    MOST_K = 10
    SUM_BITS = 2 * MOST_K
    SUM_MASK = (1 << SUM_BITS) - 1
    SEVERAL_SHIFT = 2 * SUM_BITS
    # Above its mark, a pair of prefixes counts its inputs.
    COUNT_SHIFT = SEVERAL_SHIFT + 2

MARK_OF_ZERO = <int64_t>SUM_MASK << SUM_BITS
MARK_STEP = 1 - (<int64_t>1 << SUM_BITS)
SEVERAL = <int64_t>1 << SEVERAL_SHIFT


cdef struct Parents:
    uint64_t marks
    int64_t inputs  # of their children that are not open
    double information  # and what those would add to 8^k H(T)


cdef inline bint is_open(uint64_t marks) noexcept nogil:
    return ((marks & marks >> SUM_BITS & SUM_MASK) | (marks >> SEVERAL_SHIFT & 3)) != 0


def shared_bytes(const uint8_t[::1] text, const int64_t[::1] starts, int64_t[::1] out):
    """Write how many leading bytes each word shares with the one before, once that is padded.

    The words `text[starts[i]:starts[i + 1]]` rise strictly, and none ends in a zero.
    """
    cdef Py_ssize_t i, n, before
    with nogil:
        for i in range(1, out.shape[0]):
            n, before = 0, starts[i] - starts[i - 1]
            while text[starts[i] + n] == (text[starts[i - 1] + n] if n < before else 0):
                n += 1
            out[i] = n


cdef inline Py_ssize_t meet_row(uint64_t mark, const int32_t* prefixes, const int64_t* marks,
                                Py_ssize_t size, uint64_t* pairs, int32_t* met,
                                Py_ssize_t count) noexcept nogil:
    """Add a row to `pairs`, and its new prefixes to the `count` in `met`. Return the new count."""
    cdef Py_ssize_t i, prefix
    cdef uint64_t old
    for i in range(size):
        prefix = prefixes[i]
        old = pairs[prefix]
        pairs[prefix] = (old | (mark + marks[i])) + (<uint64_t>1 << COUNT_SHIFT)
        met[count] = <int32_t>prefix
        count += old == 0
    return count


def read_symbol(const int32_t[::1] children, const int32_t[::1] copies,
                const int32_t[::1] member_starts, const int32_t[::1] member_x3,
                const int64_t[::1] member_marks, const int32_t[::1] row_starts,
                const int32_t[::1] row_prefixes, const int64_t[::1] row_marks,
                const int32_t[::1] their_parents, const int32_t[::1] their_copies,
                const double[::1] information, Py_ssize_t start, Py_ssize_t stop,
                uint64_t[::1] pairs, int64_t[:, ::1] parent_pairs, int32_t[:, ::1] lists,
                int32_t[::1] partners, uint8_t[::1] their_open):
    """Meet the prefixes of s1 that have the parents [start, stop) with all prefixes of s2.

    Parent p stands for `copies[p]`, and has the prefixes `children[p]` up to `children[p + 1]`.
    `information[c]` is what a transcript of c inputs adds to 8^k H(T). `pairs` has a zero for each
    prefix of s2, `parent_pairs` three for each parent, and the two `lists` room for one more.

    Lowers `partners` to the first prefix of s2 with which each prefix is open, and sets
    `their_open` for all of those. Returns the number of inputs that stop, and their part of
    8^k H(T).
    """
    cdef Parents* table = <Parents*>&parent_pairs[0, 0]
    cdef Parents* above
    cdef int32_t* met = &lists[0, 0]
    cdef int32_t* met_parents = &lists[1, 0]
    cdef Py_ssize_t parent, prefix, member, first, i, count, parent_count, theirs, size, partner
    cdef int64_t inputs = 0, weight
    cdef uint64_t marks
    cdef uint32_t settled
    cdef double total = 0, part
    cdef bint still_open
    with nogil:
        for parent in range(start, stop):
            parent_count = 0
            for prefix in range(children[parent], children[parent + 1]):
                count, partner = 0, partners[prefix]
                for member in range(member_starts[prefix], member_starts[prefix + 1]):
                    first = row_starts[member_x3[member]]
                    size = row_starts[member_x3[member] + 1] - first
                    if size:
                        count = meet_row(member_marks[member], &row_prefixes[first],
                                         &row_marks[first], size, &pairs[0], met, count)
                for i in range(count):
                    theirs = met[i]
                    marks, pairs[theirs] = pairs[theirs], 0
                    still_open = is_open(marks)
                    their_open[theirs] |= still_open
                    # Which pairs are open is unpredictable, so a mask does the choosing.
                    settled = <uint32_t>still_open - 1
                    partner = min(partner, theirs | settled)
                    size = marks >> COUNT_SHIFT & settled
                    above = &table[their_parents[theirs]]
                    met_parents[parent_count] = their_parents[theirs]
                    parent_count += above.marks == 0
                    above.marks |= marks
                    above.inputs += size
                    above.information += information[size]
                partners[prefix] = <int32_t>partner
            part = 0
            for i in range(parent_count):
                above = &table[met_parents[i]]
                weight = <int64_t>copies[parent] * their_copies[met_parents[i]]
                weight *= is_open(above.marks)
                inputs += weight * above.inputs
                part += weight * above.information
                above[0] = Parents(0, 0, 0)
            total += part
    return inputs, total
