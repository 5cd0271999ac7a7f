#include "engine/settings.h"

#include "dsp/units.h"

EngineSettings engine_default_settings(void) {
    EngineSettings settings = {
        .rate_hz = 48000,
        .voice_count = VOICES_AUTO,
        .partial_count = PARTIAL_LIMIT,
        .instrument_count = 1,
        .tuning_hz = (float)STANDARD_TUNING_HZ,
        .seed = 1,
    };
    for (size_t i = 0; i < INSTRUMENT_LIMIT; i++) {
        settings.instruments[i].counts =
            i == 0 ? (PortCounts){DEFAULT_PARTIAL_GROUPS, BAND_COUNT} : (PortCounts){8, 2};
        for (size_t k = 0; k < PARTIAL_LIMIT; k++) {
            settings.instruments[i].group_of_partial[k] = (uint8_t)k;
        }
    }
    return settings;
}

static bool check_range(const char *name, double value, int min, int max, Error *error) {
    return (value >= min && value <= max) ||
           error_set(error, "%s is %g; choose one from %d to %d", name, value, min, max);
}

static bool check_ports(const EngineSettings *settings, Error *error) {
    for (size_t i = 0; i < settings->instrument_count; i++) {
        const PortCounts counts = settings->instruments[i].counts;
        if (!check_range("the number of partial groups", counts.partial_groups, 1, PARTIAL_LIMIT,
                         error) ||
            !check_range("the number of noise groups", counts.noise_groups, 1, BAND_COUNT, error)) {
            return false;
        }
    }
    const size_t count = engine_component_port_count(settings);
    return count <= COMPONENT_PORT_LIMIT ||
           error_set(error,
                     "the instruments have %zu partial and noise groups, and the limit is %d; give "
                     "them fewer",
                     count, COMPONENT_PORT_LIMIT);
}

bool engine_check_settings(const EngineSettings *settings, Error *error) {
    if (settings->rate_hz < RATE_MIN_HZ || settings->rate_hz > RATE_MAX_HZ) {
        return error_set(error, "cannot play at %u Hz; choose a sample rate from %d to %d Hz",
                         settings->rate_hz, RATE_MIN_HZ, RATE_MAX_HZ);
    }
    return (settings->voice_count == VOICES_AUTO ||
            check_range("the number of voices", settings->voice_count, 1, VOICE_LIMIT, error)) &&
           check_range("the number of partials", settings->partial_count, 0, PARTIAL_LIMIT,
                       error) &&
           check_range("the number of instruments", settings->instrument_count, 1, INSTRUMENT_LIMIT,
                       error) &&
           check_ports(settings, error) &&
           check_range("the tuning in Hz", settings->tuning_hz, TUNING_MIN_HZ, TUNING_MAX_HZ,
                       error) &&
           check_range("the Ambisonics order", settings->ambisonics_order, 0,
                       AMBISONICS_ORDER_LIMIT, error);
}
