#include "compat/bark_bank.h"

#include "base/c_locale.h"
#include "dsp/bark.h"

#include <complex.h>
#include <math.h>

enum {
    ORDER = 3,
    POLE_COUNT = 2 * ORDER,
};

/* The Gaussian that fits a band's response has this share of its width as sigma. */
static const double SIGMA_SHARE = 0.695;

/* A Butterworth band-pass by the bilinear transform. Returns the numerator's gain. */
static double design(double low, double high, double complex denominator[POLE_COUNT + 1]) {
    const double warped_low = tan(M_PI * low);
    const double warped_high = tan(M_PI * high);
    const double width = warped_high - warped_low;
    double complex gain = pow(width, ORDER);
    for (int i = 0; i < POLE_COUNT; i++) {
        const double complex half =
            0.5 * width * cexp(I * M_PI * (2 * (i % ORDER) + ORDER + 1) / POLE_COUNT);
        const double complex root = csqrt(half * half - warped_low * warped_high);
        const double complex pole = i < ORDER ? half + root : half - root;
        gain /= 1.0 - pole;
        for (int n = i + 1; n > 0; n--) {
            denominator[n] -= denominator[n - 1] * (1.0 + pole) / (1.0 - pole);
        }
    }
    return creal(gain);
}

void bark_bank_print(FILE *stream, const void *context) {
    const double rate_hz = *(const unsigned *)context;
    (void)fputs("COEFFICIENTS:\n", stream);
    for (size_t band = 0; band < BAND_COUNT; band++) {
        double complex a[POLE_COUNT + 1] = {1.0};
        const double b =
            design(BARK_EDGES_HZ[band] / rate_hz, BARK_EDGES_HZ[band + 1] / rate_hz, a);
        (void)c_fprintf(stream,
                        "  band_%zu:\n    b: [%.16e, 0, %.16e, 0, %.16e, 0, %.16e]\n    a: [1",
                        band + 1, b, -3.0 * b, 3.0 * b, -b);
        for (size_t n = 1; n <= POLE_COUNT; n++) {
            (void)c_fprintf(stream, ", %.16e", creal(a[n]));
        }
        (void)fputs("]\n", stream);
    }
    (void)fputs("GAUSS:\n", stream);
    for (size_t band = 0; band < BAND_COUNT; band++) {
        (void)c_fprintf(stream, "  band_%zu: {mu: %.1f, sigma: %.1f}\n", band + 1,
                        bark_centre_hz(band), SIGMA_SHARE * bark_width_hz(band));
    }
    (void)c_fprintf(stream, "PARAMETERS: {fs: %g, order: %d}\n", rate_hz, ORDER);
}
