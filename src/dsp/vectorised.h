/* Marks a function whose plain loops are worth compiling for AVX2 as well. The program picks
 * one when it starts. Both give the same results, as neither fuses or reorders arithmetic. */
#ifndef GLOOO_DSP_VECTORISED_H
#define GLOOO_DSP_VECTORISED_H

#include <stddef.h>
#include <stdint.h> /* for __GLIBC__ */

/* Clang 14 cannot clone a function that a header declares, and sanitizers are not yet running when
 * the choice is made. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_THREAD__) && !defined(__SANITIZE_ADDRESS__)
#define VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define VECTORISED
#endif

/* A loop that runs this far ends with a whole vector, which is quicker than a few single numbers.
 * Its arrays must be long enough, and hold numbers there, whatever they are. */
static inline size_t whole_vectors(size_t count) {
    return (count + 7) / 8 * 8;
}

#endif
