/* Small curves for work that is done for every partial in every frame. */
#ifndef GLOOO_DSP_CURVES_H
#define GLOOO_DSP_CURVES_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Unlike fminf and fmaxf these compile to one instruction. NaN gives the bound. */
static inline float at_least(float value, float low) {
    return value > low ? value : low;
}

static inline float at_most(float value, float high) {
    return value < high ? value : high;
}

static inline float clamp(float value, float low, float high) {
    return at_most(at_least(value, low), high);
}

static inline size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

static inline size_t larger(size_t a, size_t b) {
    return a > b ? a : b;
}

static inline float mix(float from, float to, float share) {
    return from + share * (to - from);
}

/* 0 up to 0, 1 from 1 on, and level at both ends. */
static inline float smoothstep(float position) {
    const float u = clamp(position, 0.0F, 1.0F);
    return u * u * (3.0F - 2.0F * u);
}

/* A place between the points of a table. */
typedef struct {
    size_t index;
    float share;
} TablePlace;

/* `position` counts points and is clamped to the table, which has at least two. */
static inline TablePlace table_place(float position, size_t point_count) {
    const float inside = clamp(position, 0.0F, (float)(point_count - 1));
    const int32_t index = (int32_t)at_most(inside, (float)(point_count - 2));
    return (TablePlace){(size_t)index, inside - (float)index};
}

static inline float table_read(const float *table, TablePlace place) {
    return mix(table[place.index], table[place.index + 1], place.share);
}

/* exp(x) within 1e-5 of its value for x from -80 to 80, and exactly 1 at 0. Loops over it
 * vectorise. */
static inline float fast_exp(float x) {
    const float octaves = clamp(x, -80.0F, 80.0F) * 1.44269504F;
    const int32_t exponent = (int32_t)(octaves + 127.5F);
    const float r = (octaves - (float)(exponent - 127)) * 0.69314718F;
    const uint32_t bits = (uint32_t)exponent << 23U;
    float power = 0.0F;
    memcpy(&power, &bits, sizeof power);
    const float tail = 1.0F / 6 + r * (1.0F / 24 + r * (1.0F / 120));
    return power * (1.0F + r * (1.0F + r * (0.5F + r * tail)));
}

/* log(x) within 1e-5 for any normal x above 0, and exactly 0 at 1. Loops over it vectorise. */
static inline float fast_log(float x) {
    int32_t bits = 0;
    memcpy(&bits, &x, sizeof bits);
    const int32_t exponent = (bits + 0x4AFB0D) / 0x800000 - 127; /* leaves 0.71 to 1.41 */
    bits -= exponent * 0x800000;
    float rest = 0.0F;
    memcpy(&rest, &bits, sizeof rest);
    const float t = (rest - 1.0F) / (rest + 1.0F);
    return (float)exponent * 0.69314718F + t * (2.0F + t * t * (2.0F / 3 + t * t * 0.4F));
}

/* sin(2 pi cycles) within 1e-5, for cycles from -0.5 to 0.5: the minimax odd polynomial. It is a
 * macro so that it also takes vectors. */
#define SINE_OF_CYCLES(x)                                                                          \
    ((x) *                                                                                         \
     (6.2830558F +                                                                                 \
      ((x) * (x)) * (-41.3312142F +                                                                \
                     ((x) * (x)) * (81.366814F +                                                   \
                                    ((x) * (x)) * (-74.4779966F + ((x) * (x)) * 32.7813848F)))))

/* The same for cycles from 0 up. */
static inline float fast_sine(float cycles) {
    const float x = cycles - (float)(int32_t)(cycles + 0.5F);
    return SINE_OF_CYCLES(x);
}

/* In eight running sums, which vectorises. */
static inline float squares_of(const float *values, size_t count) {
    float sums[8] = {0};
    const size_t whole = count / 8 * 8;
    for (size_t i = 0; i < whole; i += 8) {
        for (size_t lane = 0; lane < 8; lane++) {
            sums[lane] += values[i + lane] * values[i + lane];
        }
    }
    float sum = sums[0] + sums[1] + sums[2] + sums[3] + sums[4] + sums[5] + sums[6] + sums[7];
    for (size_t i = whole; i < count; i++) {
        sum += values[i] * values[i];
    }
    return sum;
}

#endif
