/* What an engine leaves out under overload. */
#include "engine/engine.h"
#include "support/cello_fixture.h"
#include "support/measure.h"
#include "support/test.h"

enum {
    RATE_HZ = 24000,
    LENGTH = RATE_HZ / 20,
    INSTRUMENTS = 4,
    HIGH_PARTIAL = 40,
};

/* Each instrument has a port for its first partial, and one for the high ones. */
typedef struct {
    Engine *engine;
    float low[INSTRUMENTS][LENGTH];
    float high[INSTRUMENTS][LENGTH];
    float *ports[ENGINE_PORT_LIMIT];
} Band;

static void start(Band *band, const Model *model) {
    EngineSettings settings = engine_default_settings();
    settings.rate_hz = RATE_HZ;
    settings.voice_count = 8;
    settings.instrument_count = INSTRUMENTS;
    *band = (Band){0};
    for (size_t i = 0; i < INSTRUMENTS; i++) {
        settings.instruments[i].counts = (PortCounts){HIGH_PARTIAL, 1};
        band->ports[engine_first_port(&settings, i)] = band->low[i];
        band->ports[engine_first_port(&settings, i) + HIGH_PARTIAL - 1] = band->high[i];
    }
    Error error;
    band->engine = engine_new(model, &settings, &error);
    assert_non_null(band->engine);
}

static void send(Band *band, uint32_t instrument, ControlId control, float first, float second) {
    engine_apply(band->engine, &(Event){control, 0, {first, second}, instrument});
}

static void play(Band *band, size_t twentieths) {
    while (twentieths-- > 0) {
        engine_render(band->engine, band->ports, 0, LENGTH);
    }
}

static double rms(const float *samples) {
    return signal_rms((Signal){.samples = samples, .count = LENGTH, .rate_hz = RATE_HZ});
}

static void assert_sounding_under(Band *band, uint32_t voice_limit, const char *expected) {
    engine_shed(band->engine, (Shedding){.voice_limit = voice_limit});
    play(band, 1);
    char sounding[INSTRUMENTS + 1] = "";
    for (size_t i = 0; i < INSTRUMENTS; i++) {
        sounding[i] = band->low[i][LENGTH - 1] != 0 ? 'y' : 'n';
    }
    assert_string_equal(sounding, expected);
}

static void tails_go_first_then_quiet_notes_and_last_a_new_one(void **model) {
    static Band band;
    start(&band, *model);
    send(&band, 1, CONTROL_RELEASE_SCALE, 10, 0);
    send(&band, 0, CONTROL_NOTE, 48, 110);
    send(&band, 1, CONTROL_NOTE, 48, 127);
    send(&band, 2, CONTROL_NOTE, 48, 30);
    play(&band, 10);
    send(&band, 1, CONTROL_NOTE, 48, 0);
    play(&band, 2);
    send(&band, 3, CONTROL_NOTE, 48, 10);
    assert_sounding_under(&band, 4, "yyyy");
    assert_sounding_under(&band, 3, "ynyy");
    assert_sounding_under(&band, 2, "ynny");
    assert_sounding_under(&band, 1, "nnny");
    assert_sounding_under(&band, 0, "nnny");
    assert_int_equal(engine_shed_voices(band.engine), 3);
    assert_int_equal(engine_stolen_notes(band.engine), 0);
    engine_free(band.engine);
}

static void weak_partials_go_and_come_back_at_any_volume(void **model) {
    static const float VOLUMES[] = {1, 0.01F};
    static Band band;
    for (size_t v = 0; v < sizeof VOLUMES / sizeof *VOLUMES; v++) {
        start(&band, *model);
        send(&band, 0, CONTROL_MASTER_VOLUME, VOLUMES[v], 0);
        send(&band, 0, CONTROL_NOTE, 48, 90);
        play(&band, 10);
        const double low = rms(band.low[0]);
        const double high = rms(band.high[0]);
        engine_shed(band.engine, (Shedding){.partial_ratio = 0.03F});
        play(&band, 2);
        assert_true(rms(band.low[0]) > 0.5 * low);
        assert_true(rms(band.high[0]) < 0.01 * high);
        engine_shed(band.engine, (Shedding){0});
        play(&band, 2);
        assert_true(rms(band.high[0]) > 0.3 * high);
        engine_free(band.engine);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tails_go_first_then_quiet_notes_and_last_a_new_one),
        cmocka_unit_test(weak_partials_go_and_come_back_at_any_volume),
    };
    return cmocka_run_group_tests(tests, cello_setup, cello_teardown);
}
