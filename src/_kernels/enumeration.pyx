"""The inputs of a sum, and its values of x3, in order.

Inputs are counted like an odometer with one wheel for each free component. Wheel i shows the source
whose bit at component `free[i]` differs from `base`. With `radix` 3 that runs through all inputs of
a sum; with `radix` 2, source 3 stays put, which runs through one partition. `digits` is the reading
of row 0 of `out`.

Once the lowest wheels have made a full turn, each further turn is a copy of the previous one with a
few higher wheels moved on, so nearly all rows are written a block at a time.
"""

from libc.stdint cimport int64_t, uint8_t, uint64_t
from libc.string cimport memcpy

cdef enum:
    # A block is read back while the next is written, so both must stay in the first-level cache.
    BLOCK_BYTES = 8192
    # The subsets of this many members have a table.
    LOW_MEMBERS = 10


cdef struct Block:
    Py_ssize_t wheels  # how many of the lowest wheels turn within a block
    Py_ssize_t rows
    Py_ssize_t phase  # where row 0 lies in its block


cdef Block block_of(const uint8_t[::1] digits, int radix, Py_ssize_t row_bytes) noexcept nogil:
    cdef Block block = Block(0, 1, 0)
    while block.wheels < digits.shape[0] and block.rows * radix * row_bytes <= BLOCK_BYTES:
        block.phase += digits[block.wheels] * block.rows
        block.rows *= radix
        block.wheels += 1
    return block


cdef inline void turn_words(const uint64_t* base, const int64_t* free, int radix,
                            const uint64_t* row, uint64_t* change) noexcept nogil:
    """Find the bits that flip when the wheels at `free[0]`, `free[1]`, … advance by one."""
    cdef uint64_t bit
    cdef int digit = radix - 1
    change[0] = change[1] = change[2] = 0
    while digit == radix - 1:
        bit = <uint64_t>1 << free[0]
        digit = ((row[1] ^ base[1]) & bit != 0) + 2 * ((row[2] ^ base[2]) & bit != 0)
        change[digit] ^= bit
        change[0 if digit == radix - 1 else digit + 1] ^= bit
        free += 1


cdef inline void copy_flipped(const uint64_t* source, const uint64_t* change, Py_ssize_t rows,
                              uint64_t* target) noexcept nogil:
    cdef uint64_t a = change[0], b = change[1], c = change[2]
    cdef uint64_t pair[6]
    cdef Py_ssize_t i
    # Two rows fill whole vectors, and reading before writing lets the compiler use them.
    for _ in range(rows // 2):
        for i in range(6):
            pair[i] = source[i]
        target[0], target[1], target[2] = pair[0] ^ a, pair[1] ^ b, pair[2] ^ c
        target[3], target[4], target[5] = pair[3] ^ a, pair[4] ^ b, pair[5] ^ c
        source, target = source + 6, target + 6
    if rows % 2:
        target[0], target[1], target[2] = source[0] ^ a, source[1] ^ b, source[2] ^ c


def packed_inputs(const uint64_t[::1] base, const int64_t[::1] free, const uint8_t[::1] digits,
                  int radix, int64_t first, Py_ssize_t start, Py_ssize_t stop,
                  uint64_t[:, ::1] out):
    """Write rows [start, stop) of `out`, whose row 0 is `first` steps past `digits`."""
    cdef Block block
    cdef uint64_t change[3]
    cdef int64_t carry = first + start
    cdef Py_ssize_t i, rows, r = start + 1
    with nogil:
        memcpy(&out[start, 0], &base[0], sizeof(change))
        for i in range(free.shape[0]):
            carry += digits[i]
            out[start, carry % radix] ^= <uint64_t>1 << free[i]
            carry //= radix
        block = block_of(digits, radix, sizeof(change))
        while r < min(stop, start + block.rows):
            turn_words(&base[0], &free[0], radix, &out[r - 1, 0], change)
            copy_flipped(&out[r - 1, 0], change, 1, &out[r, 0])
            r += 1
        while r < stop:
            rows = min(block.rows - (block.phase + first + r) % block.rows, stop - r)
            turn_words(&base[0], &free[block.wheels], radix, &out[r - block.rows, 0], change)
            copy_flipped(&out[r - block.rows, 0], change, rows, &out[r, 0])
            r += rows


cdef inline void turn_bits(const uint8_t* base, const int64_t* free, int radix, Py_ssize_t k,
                           Py_ssize_t rows, uint8_t* target) noexcept nogil:
    """Advance the wheels at `free[0]`, `free[1]`, … by one, in rows that all read the same."""
    cdef Py_ssize_t r, old, new, at
    cdef uint8_t old_bit, new_bit
    cdef int digit = radix - 1
    while digit == radix - 1:
        at = free[0]
        digit = (target[k + at] ^ base[k + at]) + 2 * (target[2 * k + at] ^ base[2 * k + at])
        old = digit * k + at
        new = at if digit == radix - 1 else old + k
        old_bit, new_bit = base[old], base[new] ^ 1
        for r in range(rows):
            target[3 * k * r + old] = old_bit
            target[3 * k * r + new] = new_bit
        free += 1


def bit_inputs(const uint8_t[:, ::1] base, const int64_t[::1] free, const uint8_t[::1] digits,
               int radix, int64_t first, Py_ssize_t start, Py_ssize_t stop,
               uint8_t[:, :, ::1] out):
    """The same as `packed_inputs`, with a byte for each bit."""
    cdef Block block
    cdef int64_t carry = first + start
    cdef Py_ssize_t i, rows, k = base.shape[1], r = start + 1
    with nogil:
        memcpy(&out[start, 0, 0], &base[0, 0], 3 * k)
        for i in range(free.shape[0]):
            carry += digits[i]
            if carry < radix:
                out[start, carry, free[i]] ^= 1
                carry = 0
            else:
                out[start, carry % radix, free[i]] ^= 1
                carry //= radix
        block = block_of(digits, radix, 3 * k)
        while r < min(stop, start + block.rows):
            memcpy(&out[r, 0, 0], &out[r - 1, 0, 0], 3 * k)
            turn_bits(&base[0, 0], &free[0], radix, k, 1, &out[r, 0, 0])
            r += 1
        while r < stop:
            rows = min(block.rows - (block.phase + first + r) % block.rows, stop - r)
            memcpy(&out[r, 0, 0], &out[r - block.rows, 0, 0], 3 * k * rows)
            turn_bits(&base[0, 0], &free[block.wheels], radix, k, rows, &out[r, 0, 0])
            r += rows


cdef inline uint64_t next_subset(uint64_t subset, Py_ssize_t size) noexcept nogil:
    """The next of the subsets of `size` things, ordered by their count and then as numbers."""
    if subset == 0:
        return 1
    cdef uint64_t lowest = subset & (~subset + 1)
    cdef uint64_t raised = subset + lowest
    cdef uint64_t run = (raised ^ subset) // lowest
    if raised >> size:
        return run
    return raised | run >> 2


def flipped_rows(const uint8_t[::1] base, const int64_t[::1] free, uint64_t subset,
                 Py_ssize_t start, Py_ssize_t stop, uint8_t[:, ::1] out):
    """Write `base` to rows [start, stop), flipped on successive subsets from `subset` on.

    Member i of a subset flips byte `free[i]`.
    """
    cdef uint64_t changed, previous = 0
    cdef const uint8_t* source = &base[0]
    cdef Py_ssize_t i, r
    with nogil:
        for r in range(start, stop):
            memcpy(&out[r, 0], source, base.shape[0])
            changed, i = subset ^ previous, 0
            while changed:
                out[r, free[i]] ^= changed & 1
                changed >>= 1
                i += 1
            source = &out[r, 0]
            previous, subset = subset, next_subset(subset, free.shape[0])


cdef inline uint64_t flips(uint64_t subset, const int64_t* free) noexcept nogil:
    cdef uint64_t word = 0
    while subset:
        word |= (subset & 1) << free[0]
        subset, free = subset >> 1, free + 1
    return word


def flipped_words(uint64_t base, const int64_t[::1] free, uint64_t subset, Py_ssize_t start,
                  Py_ssize_t stop, uint64_t[::1] out):
    """The same as `flipped_rows` for words, in which member i flips bit `free[i]`.

    While the high members stay, the low ones run through their subsets of one count. That is a
    stretch of a table.
    """
    cdef uint64_t table[1 << LOW_MEMBERS]
    cdef uint64_t subsets[1 << LOW_MEMBERS]
    cdef Py_ssize_t places[1 << LOW_MEMBERS]
    cdef Py_ssize_t ends[1 << LOW_MEMBERS]
    cdef Py_ssize_t i, first, count, low = min(free.shape[0], LOW_MEMBERS), size = 1 << low
    cdef uint64_t high, word, part = 0
    cdef const int64_t* bits = &free[0] if low else NULL
    with nogil:
        for i in range(size):
            subsets[i], places[part], table[i] = part, i, flips(part, bits)
            part = next_subset(part, low)
        # The first subset of each count is one less than a power of two.
        count = size
        for i in reversed(range(size)):
            ends[i] = count
            if subsets[i] & (subsets[i] + 1) == 0:
                count = i
        while start < stop:
            high, first = subset >> low << low, places[subset & (size - 1)]
            word, count = base ^ flips(high, bits), min(ends[first] - first, stop - start)
            for i in range(count):
                out[start + i] = word ^ table[first + i]
            start += count
            subset = next_subset(high | subsets[first + count - 1], free.shape[0])
