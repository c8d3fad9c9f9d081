/* entropy_portable.h, four weights at a time. */
#ifndef ARITHSUM_ENTROPY_AVX2_H
#define ARITHSUM_ENTROPY_AVX2_H

#include "cpu.h"
#include "entropy_portable.h"

#if ARITHSUM_X86

/* The compiler widens these loops for the target. */
TARGET_AVX2 static inline void widen_avx2(const int64_t *integers, int count, double *out) {
    widen_portable(integers, count, out);
}

TARGET_AVX2 static inline void promote_avx2(const float *floats, int count, double *out) {
    promote_portable(floats, count, out);
}

TARGET_AVX2 static inline double total_avx2(const double *weights, int count) {
    __m256d total = _mm256_setzero_pd(), signs = total;
    for (const double *w = weights; w < weights + count; w += STEP) {
        __m256d a = _mm256_loadu_pd(w), b = _mm256_loadu_pd(w + 4);
        __m256d c = _mm256_loadu_pd(w + 8), d = _mm256_loadu_pd(w + 12);
        total += (a + b) + (c + d);
        signs = _mm256_or_pd(signs, _mm256_or_pd(_mm256_or_pd(a, b), _mm256_or_pd(c, d)));
    }
    return _mm256_movemask_pd(signs) ? NAN : (total[0] + total[1]) + (total[2] + total[3]);
}

/* The table rows of w[0] and w[2]. Plain loads beat the gather instruction on many CPUs. */
TARGET_AVX2 static inline __m256d two_bins(const double *w) {
    uint16_t low, high;
    memcpy(&low, (const char *)w + 5, sizeof low);
    memcpy(&high, (const char *)(w + 2) + 5, sizeof high);
    const char *table = (const char *)log_table;
    __m128d first = _mm_loadu_pd((const double *)(table + (low & 0xff0)));
    __m128d second = _mm_loadu_pd((const double *)(table + (high & 0xff0)));
    return _mm256_insertf128_pd(_mm256_castpd128_pd256(first), second, 1);
}

TARGET_AVX2 static inline double moment_avx2(const double *weights, int count, int exponent,
                                             const void *next) {
    const double offset = TWO_52 + EXPONENT_BIAS + exponent;
    __m256d moment = _mm256_setzero_pd();
    for (int i = 0; i < count; i += STEP) {
        __m256d some = _mm256_setzero_pd();
#pragma GCC unroll 4
        for (int lane = 0; lane < STEP; lane += 4) {
            const double *at = weights + i + lane;
            __m256d w = _mm256_loadu_pd(at), even = two_bins(at), odd = two_bins(at + 1);
            __m256d f = (__m256d)(((__m256i)w & (long long)BITS_FRACTION) | (long long)BITS_ONE);
            __m256d e = (__m256d)(_mm256_srli_epi64((__m256i)w, 52) | (long long)BITS_TWO_52) - offset;
            __m256d r = f * _mm256_unpacklo_pd(even, odd) - 1.0;
            __m256d coarse = e + _mm256_unpackhi_pd(even, odd);
            some += w * (coarse + r * (P0 + r * (P1 + r * (P2 + r * P3))));
        }
        moment += some;
        FETCH(next, 8 * i);
        FETCH(next, 8 * i + 64);
    }
    return (moment[0] + moment[1]) + (moment[2] + moment[3]);
}

#else
#define widen_avx2 widen_portable
#define promote_avx2 promote_portable
#define total_avx2 total_portable
#define moment_avx2 moment_portable
#endif
#endif
