/* Marks a function whose plain loops are worth compiling for each level of CPU. The program picks
 * one when it starts. All give the same results, as none fuses or reorders arithmetic. */
#ifndef GLOOO_DSP_VECTORISED_H
#define GLOOO_DSP_VECTORISED_H

#include <stdint.h> /* for __GLIBC__ */

/* Clang 14 cannot clone a function that a header declares, and sanitizers are not yet running when
 * the choice is made. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_THREAD__) && !defined(__SANITIZE_ADDRESS__)
#define VECTORISED __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define VECTORISED
#endif

#endif
