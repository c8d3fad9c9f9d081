/* The two sums over a block of weights from which their entropy follows, in plain C. */
#ifndef ARITHSUM_ENTROPY_PORTABLE_H
#define ARITHSUM_ENTROPY_PORTABLE_H

#include <math.h>
#include <stdint.h>
#include <string.h>

/* A block has up to BLOCK weights, in whole steps. No accumulator takes more than BLOCK / STEP
 * additions, which bounds the rounding error. */
#define BLOCK 512
#define STEP 16

/* Write w = 2^e f with f in [1, 2), and cut that interval into 256 bins. With c the left end of
 * f's bin and r = f / c - 1, log2 w = e + log2 c + r P(r). P interpolates at Chebyshev nodes, and
 * errs by less than 6e-16. Powers of two come out exact, and 0 gets a finite log with no branch. */
#define BINS 256
static double log_table[BINS][2]; /* 1 / c and log2 c */
static const double P0 = 1.442695040884312, P1 = -0.7213475088711365;
static const double P2 = 0.4808893926394004, P3 = -0.357940900326963;

#define BITS_ONE 0x3ff0000000000000ULL
#define BITS_FRACTION 0x000fffffffffffffULL
#define EXPONENT_BIAS 1023
/* The low bits of the double 2^52 count in ones, which turns a small integer into a double. */
#define BITS_TWO_52 0x4330000000000000ULL
#define TWO_52 4503599627370496.0

/* Ask for memory early. An address past the end of an array is harmless. */
#if defined(__GNUC__)
#define FETCH(start, bytes) __builtin_prefetch((const void *)((uintptr_t)(start) + (bytes)))
#else
#define FETCH(start, bytes) ((void)(start))
#endif

static inline void fill_log_table(void) {
    for (int bin = 0; bin < BINS; bin++) {
        log_table[bin][0] = 1.0 / (1.0 + (double)bin / BINS);
        log_table[bin][1] = -log2(log_table[bin][0]);
    }
}

static inline uint64_t bits_at(const double *weight) {
    uint64_t bits;
    memcpy(&bits, weight, sizeof bits);
    return bits;
}

static inline double from_bits(uint64_t bits) {
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* Integers as doubles. Below 2^52 that needs no conversion, which few vector units have. */
static inline void widen_portable(const int64_t *integers, int count, double *out) {
    uint64_t all = 0;
    for (int i = 0; i < count; i++) {
        all |= (uint64_t)integers[i];
        out[i] = from_bits((uint64_t)integers[i] | BITS_TWO_52) - TWO_52;
    }
    if (all >> 52)
        for (int i = 0; i < count; i++) out[i] = (double)integers[i];
}

static inline void promote_portable(const float *floats, int count, double *out) {
    for (int i = 0; i < count; i++) out[i] = floats[i];
}

/* The sum of the weights, or NaN if any has its sign bit set. */
static inline double total_portable(const double *weights, int count) {
    double totals[4] = {0};
    uint64_t signs = 0;
    for (const double *w = weights; w < weights + count; w += STEP)
        for (int lane = 0; lane < 4; lane++)
            totals[lane] += (w[lane] + w[lane + 4]) + (w[lane + 8] + w[lane + 12]);
    for (int i = 0; i < count; i++) signs |= bits_at(weights + i);
    return signs >> 63 ? NAN : (totals[0] + totals[1]) + (totals[2] + totals[3]);
}

static inline double term(const double *weight, const double *bin, double offset) {
    uint64_t bits = bits_at(weight);
    double e = from_bits(bits >> 52 | BITS_TWO_52) - offset;
    double r = from_bits((bits & BITS_FRACTION) | BITS_ONE) * bin[0] - 1.0;
    return *weight * ((e + bin[1]) + r * (P0 + r * (P1 + r * (P2 + r * P3))));
}

/* The sum of w log2(w / 2^exponent). Meanwhile the memory from `next` on is fetched.
 * The lookups get a loop of their own, and the terms one without a running sum, which a compiler
 * can vectorise without a gather instruction and without reordering any addition. */
static inline double moment_portable(const double *weights, int count, int exponent,
                                     const void *next) {
    const double offset = TWO_52 + EXPONENT_BIAS + exponent;
    double bins[BLOCK][2], pairs[BLOCK / 2], moments[4] = {0};
    const int half = count / 2;
    for (int line = 0; line < count; line += 8) {
        FETCH(next, 8 * line);
        for (int i = line; i < line + 8; i++) {
            uint16_t top; /* the bin, in bits 4 to 11 */
            memcpy(&top, (const char *)(weights + i) + 5, sizeof top);
            memcpy(bins[i], (const char *)log_table + (top & 0xff0), sizeof bins[i]);
        }
    }
    for (int i = 0; i < half; i++)
        pairs[i] = term(weights + i, bins[i], offset) +
                   term(weights + half + i, bins[half + i], offset);
    for (const double *p = pairs; p < pairs + half; p += STEP / 2)
        for (int lane = 0; lane < 4; lane++) moments[lane] += p[lane] + p[lane + 4];
    return (moments[0] + moments[1]) + (moments[2] + moments[3]);
}

#endif
