#include "engine/output/dispersion.h"

#include "dsp/units.h"
#include "spatial/scene.h"

static const float TABLE_TOP_HZ = 20000.0F;
/* Smaller shares are left out, which keeps a partial to three or four ports. */
static const double LEAST_WEIGHT = 0.002;

/* Gaussians fitted to the Bark filters: von Coler 2021, table 8.1. */
static const double CENTRES_HZ[BAND_COUNT] = {
    64.74,   154.00,  252.43,  351.67,  456.65,  571.52,  701.70,   846.65,
    1001.19, 1176.94, 1377.03, 1601.34, 1864.25, 2162.93, 2512.97,  2928.98,
    3430.00, 4056.67, 4858.75, 5860.00, 7060.14, 8612.18, 10758.04, 13728.25,
};
static const double WIDTHS_HZ[BAND_COUNT] = {
    56.56,  68.57,  69.20,  69.51,  76.41,  83.44,   97.34,   103.34,
    111.50, 132.31, 146.06, 168.64, 193.60, 221.26,  264.48,  313.10,
    382.49, 486.54, 625.11, 763.49, 901.65, 1244.75, 1719.19, 2378.65,
};

static void normalise(double weights[BAND_COUNT]) {
    double sum = 0.0;
    for (size_t band = 0; band < BAND_COUNT; band++) {
        sum += weights[band];
    }
    for (size_t band = 0; band < BAND_COUNT; band++) {
        weights[band] /= sum;
    }
}

static BarkPoint bark_point_at(double hz, size_t group_count) {
    double weights[BAND_COUNT];
    for (size_t band = 0; band < BAND_COUNT; band++) {
        weights[band] = exp(-pow((hz - CENTRES_HZ[band]) / WIDTHS_HZ[band], 2.0));
    }
    normalise(weights);
    for (size_t band = 0; band < BAND_COUNT; band++) {
        weights[band] = weights[band] < LEAST_WEIGHT ? 0.0 : weights[band];
    }
    normalise(weights);
    BarkPoint point = {.first_port = BAND_COUNT};
    for (size_t band = 0; band < BAND_COUNT; band++) {
        const size_t port = bark_port(band, group_count);
        if (weights[band] > 0.0) {
            point.weights[port] += (float)weights[band];
            point.first_port = (uint16_t)smaller(point.first_port, port);
            point.end_port = (uint16_t)(port + 1);
        }
    }
    return point;
}

void dispersion_init(Dispersion *dispersion, size_t group_count) {
    for (size_t point = 0; point < BARK_TABLE_POINTS; point++) {
        const double hz = TABLE_TOP_HZ * pow((double)point / (BARK_TABLE_POINTS - 1), 2.0);
        dispersion->bark_points[point] = bark_point_at(hz, group_count);
    }
}

static void step_share(Smoother *smoother, float shares[2], bool chosen, float speed) {
    const float before = smoother->value;
    shares[1] = smoother_step(smoother, chosen ? 1.0F : 0.0F, speed);
    shares[0] = speed < 1.0F ? before : shares[1];
}

void dispersion_step(Dispersion *dispersion, const RenderContext *context, bool silent) {
    const DispersionMode mode = params_choice(&context->params, CONTROL_DISP_MODE);
    const float speed = silent ? 1.0F : context->level_speed;
    dispersion->opened = 0;
    step_share(&dispersion->bark, dispersion->bark_shares, mode == DISPERSION_BARK, speed);
    step_share(&dispersion->uniform, dispersion->uniform_shares, mode == DISPERSION_UNIFORM, speed);
}

static bool is_heard(const float gain[2]) {
    return gain[0] > 0.0F || gain[1] > 0.0F;
}

/* Opens the ports of the partials before `end`. */
static float *const *group_outputs(Dispersion *dispersion, const RenderContext *context, size_t end,
                                   Bus *bus) {
    const size_t last = context->ports->counts.partial_groups - 1;
    for (; dispersion->opened < end; dispersion->opened++) {
        const size_t group = smaller(context->ports->group_of_partial[dispersion->opened], last);
        dispersion->outputs[dispersion->opened] = bus_open(bus, context->first_port + group);
    }
    return dispersion->outputs;
}

static void play_on_groups(Dispersion *dispersion, const RenderContext *context,
                           const Player *player, ToneBank bank, size_t first, Bus *bus) {
    bank.gains[0] *= 1.0F - dispersion->bark_shares[0];
    bank.gains[1] *= 1.0F - dispersion->bark_shares[1];
    if (!is_heard(bank.gains)) {
        return;
    }
    if (!player->is_in_section) {
        float *const *const outputs = group_outputs(dispersion, context, first + bank.count, bus);
        context->kernels->add_bank(&bank, outputs + first, context->frame_length);
        return;
    }
    float *const port =
        bus_open(bus, context->first_port + player->number % context->ports->counts.partial_groups);
    float *outputs[PARTIAL_LIMIT];
    for (size_t k = 0; k < bank.count; k++) {
        outputs[k] = port;
    }
    context->kernels->add_bank(&bank, outputs, context->frame_length);
}

/* The shares of some tones in their bands. All hold their frequency, or else none does. */
typedef struct {
    ToneBank bank;
    uint32_t phases[TONE_LIMIT];
    float amplitudes[2][TONE_LIMIT];
    float frequencies[2][TONE_LIMIT];
    float *outputs[TONE_LIMIT];
} BandTones;

static void begin_band_tones(BandTones *tones, const Dispersion *dispersion, float tolerance) {
    tones->bank = (ToneBank){0,
                             tones->phases,
                             {tones->amplitudes[0], tones->amplitudes[1]},
                             {tones->frequencies[0], tones->frequencies[1]},
                             {dispersion->bark_shares[0], dispersion->bark_shares[1]},
                             tolerance};
}

static void play_band_tones(BandTones *tones, const RenderContext *context) {
    context->kernels->add_bank(&tones->bank, tones->outputs, context->frame_length);
    tones->bank.count = 0;
}

static void spread_tone(const Dispersion *dispersion, const RenderContext *context,
                        const Tone *tone, BandTones *tones, Bus *bus) {
    const BarkPoint *below[2];
    float shares[2];
    size_t first_port = BAND_COUNT;
    size_t end_port = 0;
    for (size_t end = 0; end < 2; end++) {
        const float root =
            sqrtf(tone->frequency[end] * (float)context->settings->rate_hz / TABLE_TOP_HZ);
        const TablePlace place = table_place(root * (BARK_TABLE_POINTS - 1), BARK_TABLE_POINTS);
        below[end] = &dispersion->bark_points[place.index];
        shares[end] = place.share;
        first_port =
            smaller(first_port, smaller(below[end][0].first_port, below[end][1].first_port));
        end_port = larger(end_port, larger(below[end][0].end_port, below[end][1].end_port));
    }
    if (tones->bank.count + BAND_COUNT > TONE_LIMIT) {
        play_band_tones(tones, context);
    }
    for (size_t port = first_port; port < end_port; port++) {
        const size_t i = tones->bank.count++;
        for (size_t end = 0; end < 2; end++) {
            tones->amplitudes[end][i] =
                tone->amplitude[end] *
                mix(below[end][0].weights[port], below[end][1].weights[port], shares[end]);
            tones->frequencies[end][i] = tone->frequency[end];
        }
        tones->phases[i] = tone->phase;
        tones->outputs[i] = bus_open(bus, context->first_port + port);
    }
}

/* Each tone is made in the same way as on its group, so that the sum is the same. */
static void play_on_bands(const Dispersion *dispersion, const RenderContext *context,
                          const ToneBank *bank, Bus *bus) {
    BandTones exact;
    BandTones holding;
    begin_band_tones(&exact, dispersion, 0.0F);
    begin_band_tones(&holding, dispersion, INFINITY);
    for (size_t k = 0; k < bank->count; k++) {
        const Tone tone = tone_of(bank, k);
        if (is_heard(tone.amplitude)) {
            spread_tone(dispersion, context, &tone,
                        tone_may_hold(bank, k, context->frame_length) ? &holding : &exact, bus);
        }
    }
    play_band_tones(&exact, context);
    play_band_tones(&holding, context);
}

void dispersion_play(Dispersion *dispersion, const RenderContext *context, const Player *player,
                     const ToneBank *bank, size_t first, size_t end, Bus *bus) {
    const ToneBank part = tone_bank_part(bank, first, end);
    play_on_groups(dispersion, context, player, part, first, bus);
    if (is_heard(dispersion->bark_shares)) {
        play_on_bands(dispersion, context, &part, bus);
    }
}

void dispersion_finish(const Dispersion *dispersion, const RenderContext *context, Bus *bus) {
    const float *const uniform = dispersion->uniform_shares;
    if (!is_heard(uniform)) {
        return;
    }
    const size_t count = port_count(context->ports->counts);
    const float *ports[SOURCE_LIMIT];
    float gains[SOURCE_LIMIT];
    for (size_t port = 0; port < count; port++) {
        ports[port] = bus_open(bus, context->first_port + port);
        gains[port] = 1.0F / (float)count;
    }
    float even[FRAME_LIMIT];
    context->kernels->mix_down(&(Mix){count, ports, gains, gains}, even, bus->length);

    const float from[] = {1.0F - uniform[0], uniform[0]};
    const float to[] = {1.0F - uniform[1], uniform[1]};
    for (size_t port = 0; port < count; port++) {
        const float *const inputs[] = {ports[port], even};
        context->kernels->mix_down(&(Mix){2, inputs, from, to},
                                   bus_open(bus, context->first_port + port), bus->length);
    }
}
