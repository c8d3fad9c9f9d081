"""The prefix and relay schemes on whole words, and the packing of bits that they need.

Ranges [start, stop) count words of 64 components. A node serves components [first, last). Its
codeword has k fixed bits, x ^ x3 where it serves and x elsewhere; then comes a tail, with x3 for
each served component whose fixed bit is 0. In the relay scheme, x3 on the other components follows
in falling order.
"""

from libc.stdint cimport int64_t, uint8_t, uint64_t
from libc.string cimport memcpy, memset

cdef extern from "bits_avx2.h" nogil:
    void fill_bit_tables()
    int count_ones(uint64_t word)
    uint64_t reverse_bits(uint64_t word)
    bint pack_portable(const uint8_t* symbols, size_t words, uint64_t* out)
    bint pack_avx2(const uint8_t* symbols, size_t words, uint64_t* out)
    void unpack_portable(const uint64_t* ones, const uint64_t* twos, size_t words, uint8_t* out)
    void unpack_avx2(const uint64_t* ones, const uint64_t* twos, size_t words, uint8_t* out)

cdef extern from "bits_bmi2.h" nogil:
    uint64_t extract_portable(uint64_t value, uint64_t mask)
    uint64_t extract_bmi2(uint64_t value, uint64_t mask)
    uint64_t deposit_portable(uint64_t value, uint64_t mask)
    uint64_t deposit_bmi2(uint64_t value, uint64_t mask)

cdef enum:
    BATCH = 128  # words decoded before they are written out as bytes

fill_bit_tables()


cdef inline uint64_t word_at(const uint8_t* data, Py_ssize_t size, Py_ssize_t i) noexcept nogil:
    """Word i of `size` bytes, with zeros past their end."""
    cdef uint64_t word = 0
    cdef Py_ssize_t at
    if 8 * i + 8 <= size:
        memcpy(&word, data + 8 * i, 8)
        return word
    for at in range(8 * i, size):
        word |= <uint64_t>data[at] << 8 * (at & 7)
    return word


cdef inline uint64_t rising(const uint8_t* data, Py_ssize_t size, int64_t bottom) noexcept nogil:
    """The 64 bits from bit `bottom` up."""
    cdef Py_ssize_t at = bottom >> 6
    cdef int shift = bottom & 63
    return word_at(data, size, at) >> shift | word_at(data, size, at + 1) << 1 << 63 - shift


cdef inline uint64_t falling(const uint8_t* data, Py_ssize_t size, int64_t top) noexcept nogil:
    """The 64 bits from bit `top` down, with zeros past bit 0."""
    if top < 63:
        return reverse_bits(word_at(data, size, 0)) >> 63 - top
    return reverse_bits(rising(data, size, top - 63))


cdef inline uint64_t below(int64_t bound, Py_ssize_t i) noexcept nogil:
    """The bits of word i whose components lie below `bound`."""
    bound -= 64 * i
    return ~<uint64_t>0 if bound >= 64 else 0 if bound <= 0 else (<uint64_t>1 << bound) - 1


cdef inline uint64_t served(int64_t first, int64_t last, Py_ssize_t i) noexcept nogil:
    return below(last, i) & ~below(first, i)


cdef inline void write_bytes(const uint64_t* ones, const uint64_t* twos, Py_ssize_t count,
                             bint avx2, uint8_t* out) noexcept nogil:
    cdef uint8_t last[64]
    cdef Py_ssize_t words = count // 64
    if avx2:
        unpack_avx2(ones, twos, words, out)
    else:
        unpack_portable(ones, twos, words, out)
    if count % 64:
        unpack_portable(ones + words, twos + words, 1, last)
        memcpy(out + 64 * words, last, count % 64)


def pack(const uint8_t[::1] symbols, bint avx2, Py_ssize_t start, Py_ssize_t stop,
         uint64_t[::1] out):
    """Pack the lowest bit of each symbol, and return whether any symbol is above 1."""
    cdef uint8_t last[64]
    cdef Py_ssize_t whole = min(stop, symbols.shape[0] // 64)
    cdef bint stray
    with nogil:
        stray = (pack_avx2(&symbols[64 * start], whole - start, &out[start]) if avx2
                 else pack_portable(&symbols[64 * start], whole - start, &out[start]))
        if whole < stop:
            memset(last, 0, 64)
            memcpy(last, &symbols[64 * whole], symbols.shape[0] % 64)
            stray |= pack_portable(last, 1, &out[whole])
    return stray


def unpack(const uint64_t[::1] words, bint avx2, Py_ssize_t start, Py_ssize_t stop,
           uint8_t[::1] out):
    """Write each bit as a byte, as far as `out` goes."""
    cdef uint64_t zeros[BATCH]
    with nogil:
        memset(zeros, 0, sizeof(zeros))
        while start < stop:
            write_bytes(&words[start], zeros,
                        min(64 * min(stop, start + BATCH), out.shape[0]) - 64 * start,
                        avx2, &out[64 * start])
            start += BATCH


def write_fixed(const uint8_t[::1] x, const uint8_t[::1] x3, int64_t k, int64_t first,
                int64_t last, Py_ssize_t start, Py_ssize_t stop, uint64_t[::1] out):
    """Write the fixed bits, and return the length of the tail that they call for."""
    cdef Py_ssize_t i, size = x.shape[0]
    cdef uint64_t mask, fixed
    cdef int64_t length = 0
    with nogil:
        for i in range(start, stop):
            fixed, mask = word_at(&x[0], size, i), served(first, last, i)
            if mask:
                fixed ^= word_at(&x3[0], size, i) & mask
                length += count_ones(~fixed & mask)
            out[i] = fixed & below(k, i)
    return length


def write_tail(const uint8_t[::1] x, const uint8_t[::1] x3, int64_t first, int64_t last,
               int64_t position, bint bmi2, Py_ssize_t start, Py_ssize_t stop, uint64_t[::1] out):
    """Add the tail to `out` from bit `position` on.

    The word in which it ends may belong to the next range too, so that word is returned unwritten.
    """
    cdef Py_ssize_t i, size = x.shape[0], at = position >> 6
    cdef uint64_t mask, third, bits, pending = 0
    cdef int filled = position & 63, count
    with nogil:
        for i in range(max(start, first >> 6), min(stop, (last + 63) >> 6)):
            third = word_at(&x3[0], size, i)
            mask = ~(word_at(&x[0], size, i) ^ third) & served(first, last, i)
            bits = extract_bmi2(third, mask) if bmi2 else extract_portable(third, mask)
            count = count_ones(mask)
            pending |= bits << filled
            if filled + count >= 64:
                out[at] |= pending
                pending = bits >> 1 >> (63 - filled)
                at += 1
            filled = (filled + count) & 63
    return pending


def write_relay(const uint8_t[::1] x3, int64_t first, int64_t last, int64_t position,
                Py_ssize_t start, Py_ssize_t stop, uint64_t[::1] out):
    """Write x3 on [first, last), in falling order, from bit `position` of `out` on.

    Here the range counts words of `out`, from the one that holds that bit.
    """
    cdef Py_ssize_t i, size = x3.shape[0], at = position >> 6
    cdef int64_t end = position + last - first, mirror = position + last - 1
    cdef uint64_t bits, earlier
    with nogil:
        for i in range(at + start, at + stop):
            bits = falling(&x3[0], size, mirror - 64 * i) & below(end, i)
            if i == at:
                earlier = below(position, i)
                bits = out[i] & earlier | bits & ~earlier
            out[i] = bits


def tail_length(const uint8_t[::1] z, int64_t first, int64_t last, Py_ssize_t start,
                Py_ssize_t stop):
    """The length of the tail that these fixed bits of a stream call for."""
    cdef Py_ssize_t i
    cdef int64_t length = 0
    with nogil:
        for i in range(max(start, first >> 6), min(stop, (last + 63) >> 6)):
            length += count_ones(~word_at(&z[0], z.shape[0], i) & served(first, last, i))
    return length


cdef inline uint64_t read_tail(const uint8_t* z, Py_ssize_t size, uint64_t mask, bint bmi2,
                               int64_t* position) noexcept nogil:
    if not mask:
        return 0
    cdef uint64_t bits = rising(z, size, position[0])
    position[0] += count_ones(mask)
    return deposit_bmi2(bits, mask) if bmi2 else deposit_portable(bits, mask)


def write_sum(const uint8_t[::1] z1, const uint8_t[::1] z2, int64_t position1, int64_t position2,
              int64_t first, int64_t last, int64_t mirror, bint avx2, bint bmi2, Py_ssize_t start,
              Py_ssize_t stop, uint8_t[::1] out):
    """Write the sum: both fixed bits, plus twice x3 where the serving node's fixed bit is 0.

    That x3 is in the node's tail, except on the relayed components [first, last), which end its
    block. There, component c has it at bit `mirror` - c of the other stream.
    """
    cdef uint64_t ones[BATCH]
    cdef uint64_t twos[BATCH]
    cdef uint64_t a, b, open1, open2, carry, relayed
    cdef Py_ssize_t i, end, k = out.shape[0], size1 = z1.shape[0], size2 = z2.shape[0]
    with nogil:
        while start < stop:
            end = min(stop, start + BATCH)
            for i in range(start, end):
                a, b = word_at(&z1[0], size1, i), word_at(&z2[0], size2, i)
                open1, open2, carry = ~a & below(k // 2, i), ~b & served(k // 2, k, i), a & b
                if first >> 6 <= i and 64 * i < last:
                    relayed = served(first, last, i)
                    carry |= open1 & relayed & falling(&z2[0], size2, mirror - 64 * i)
                    carry |= open2 & relayed & falling(&z1[0], size1, mirror - 64 * i)
                    open1, open2 = open1 & ~relayed, open2 & ~relayed
                ones[i - start] = a ^ b
                twos[i - start] = (
                    carry
                    | read_tail(&z1[0], size1, open1, bmi2, &position1)
                    | read_tail(&z2[0], size2, open2, bmi2, &position2)
                )
            write_bytes(ones, twos, min(64 * end, k) - 64 * start, avx2, &out[64 * start])
            start = end
