/* Work on 64 bits at a time, in plain C. Bit i of a word is bit i % 8 of its byte i / 8. */
#ifndef ARITHSUM_BITS_PORTABLE_H
#define ARITHSUM_BITS_PORTABLE_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "arithsum needs a little-endian machine"
#endif

#define EACH_BYTE 0x0101010101010101ULL

/* Indexed by a byte of the mask and a byte of the value. */
static uint8_t extract_table[256][256], deposit_table[256][256];
/* The eight bits of a byte, each in a byte of its own. */
static uint64_t spread_table[256];

static inline void fill_bit_tables(void) {
    for (int mask = 1; mask < 256; mask++) {
        int lowest = mask & -mask, rest = mask ^ lowest;
        spread_table[mask] = spread_table[mask >> 1] << 8 | (mask & 1);
        for (int value = 0; value < 256; value++) {
            extract_table[mask][value] = (uint8_t)(extract_table[rest][value] << 1 | !!(value & lowest));
            deposit_table[mask][value] = (uint8_t)(deposit_table[rest][value >> 1] | (value & 1) * lowest);
        }
    }
}

/* Byte b of the result counts the ones in bytes 0 to b. */
static inline uint64_t running_counts(uint64_t word) {
    word -= word >> 1 & 0x55 * EACH_BYTE;
    word = (word & 0x33 * EACH_BYTE) + (word >> 2 & 0x33 * EACH_BYTE);
    return ((word + (word >> 4)) & 0x0f * EACH_BYTE) * EACH_BYTE;
}

static inline int count_ones(uint64_t word) { return (int)(running_counts(word) >> 56); }

/* Bit i of the result is bit 63 - i of `word`. */
static inline uint64_t reverse_bits(uint64_t word) {
    word = (word >> 1 & 0x55 * EACH_BYTE) | (word & 0x55 * EACH_BYTE) << 1;
    word = (word >> 2 & 0x33 * EACH_BYTE) | (word & 0x33 * EACH_BYTE) << 2;
    word = (word >> 4 & 0x0f * EACH_BYTE) | (word & 0x0f * EACH_BYTE) << 4;
    word = (word >> 8 & 0x00ff00ff00ff00ffULL) | (word & 0x00ff00ff00ff00ffULL) << 8;
    word = (word >> 16 & 0x0000ffff0000ffffULL) | (word & 0x0000ffff0000ffffULL) << 16;
    return word >> 32 | word << 32;
}

/* The bits of `value` where `mask` has ones, moved together at the low end. */
static inline uint64_t extract_portable(uint64_t value, uint64_t mask) {
    uint64_t result = 0, below = running_counts(mask) << 8;
    value &= mask; /* which keeps the lookups within a few cache lines of each row */
    for (int at = 0; at < 64; at += 8)
        result |= (uint64_t)extract_table[mask >> at & 255][value >> at & 255] << (below >> at & 63);
    return result;
}

/* The low bits of `value`, moved out to where `mask` has ones. */
static inline uint64_t deposit_portable(uint64_t value, uint64_t mask) {
    uint64_t result = 0, below = running_counts(mask) << 8;
    for (int at = 0; at < 64; at += 8) {
        unsigned byte = mask >> at & 255;
        unsigned bits = value >> (below >> at & 63) & extract_table[byte][byte];
        result |= (uint64_t)deposit_table[byte][bits] << at;
    }
    return result;
}

/* Pack 64 bytes into each word. Returns nonzero if any byte is above 1. */
static inline int pack_portable(const uint8_t *bytes, size_t words, uint64_t *out) {
    uint64_t seen = 0;
    for (size_t i = 0; i < words; i++) {
        uint64_t word = 0, eight;
        for (int at = 0; at < 64; at += 8) {
            memcpy(&eight, bytes + 64 * i + at, 8);
            seen |= eight;
            word |= (eight & EACH_BYTE) * 0x0102040810204080ULL >> 56 << at;
        }
        out[i] = word;
    }
    return (seen & ~EACH_BYTE) != 0;
}

/* Write 64 bytes for each word: its bit of `ones`, plus twice its bit of `twos`. */
static inline void unpack_portable(const uint64_t *ones, const uint64_t *twos, size_t words,
                                   uint8_t *out) {
    for (size_t i = 0; i < words; i++) {
        uint64_t one = ones[i], two = twos[i];
        for (int at = 0; at < 64; at += 8) {
            uint64_t eight = spread_table[one >> at & 255] + 2 * spread_table[two >> at & 255];
            memcpy(out + 64 * i + at, &eight, 8);
        }
    }
}

#endif
