/* SuperCollider's server, not in real time: a synth of SinOscs for each voice, into one output. */
#include "bench.h"

#include <arpa/inet.h>
#include <limits.h>
#include <lo/lo.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    CONSTANT = -1,
    AUDIO_RATE = 2
};

/* A failure shows in ferror. */
static void put(FILE *file, int32_t value, size_t size) {
    const uint32_t big = htonl((uint32_t)value);
    (void)fwrite((const char *)&big + sizeof big - size, size, 1, file);
}

static void put_float(FILE *file, float value) {
    int32_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    put(file, bits, 4);
}

static void put_name(FILE *file, const char *name) {
    put(file, (int32_t)strlen(name), 1);
    (void)fputs(name, file);
}

/* Each input is a unit and its output, or CONSTANT and a constant's index. */
static void put_unit(FILE *file, const char *name, const int32_t *inputs, int32_t input_count,
                     int32_t output_count) {
    put_name(file, name);
    put(file, AUDIO_RATE, 1);
    put(file, input_count, 4);
    put(file, output_count, 4);
    put(file, 0, 2);
    for (int32_t i = 0; i < 2 * input_count; i++) {
        put(file, inputs[i], 4);
    }
    for (int32_t i = 0; i < output_count; i++) {
        put(file, AUDIO_RATE, 1);
    }
}

/* Synth definition format 2. The constants are 0, the amplitude, and the frequencies. */
static void put_definition(FILE *file, int32_t partials) {
    (void)fputs("SCgf", file);
    put(file, 2, 4);
    put(file, 1, 2);
    put_name(file, "bank");
    put(file, 2 + partials, 4);
    put_float(file, 0.0F);
    put_float(file, 0.0001F);
    for (int32_t k = 1; k <= partials; k++) {
        put_float(file, 80.0F * (float)k);
    }
    put(file, 0, 4);
    put(file, 0, 4);
    put(file, 2 * partials + 1, 4);
    for (int32_t k = 0; k < partials; k++) {
        put_unit(file, "SinOsc", (const int32_t[]){CONSTANT, 2 + k, CONSTANT, 0}, 2, 1);
        put_unit(file, "MulAdd",
                 (const int32_t[]){2 * k, 0, CONSTANT, 1, k > 0 ? 2 * k - 1 : CONSTANT, 0}, 3, 1);
    }
    put_unit(file, "Out", (const int32_t[]){CONSTANT, 0, 2 * partials - 1, 0}, 2, 0);
    put(file, 0, 2);
}

/* A bundle of one message, which it frees. */
static void put_command(FILE *file, double time_s, const char *address, lo_message message) {
    size_t size = 0;
    void *const bytes = lo_message_serialise(message, address, NULL, &size);
    put(file, (int32_t)size + 20, 4);
    (void)fwrite("#bundle", 8, 1, file);
    put(file, (int32_t)time_s, 4);
    put(file, (int32_t)(uint32_t)ldexp(time_s - floor(time_s), 32), 4);
    put(file, (int32_t)size, 4);
    (void)fwrite(bytes, size, 1, file);
    free(bytes);
    lo_message_free(message);
}

static bool write_score(const char *path, const char *definition_path, uint32_t voices,
                        double duration_s) {
    FILE *const file = fopen(path, "wb");
    bool made = file != NULL;
    for (uint32_t i = 0; made && i <= voices + 1; i++) {
        lo_message message = lo_message_new();
        made = message != NULL;
        if (made && i == 0) {
            made = lo_message_add_string(message, definition_path) == 0;
            put_command(file, 0.0, "/d_load", message);
        } else if (made && i <= voices) {
            made = lo_message_add(message, "si", "bank", (int32_t)i) == 0;
            put_command(file, 0.0, "/s_new", message);
        } else if (made) {
            put_command(file, duration_s, "/c_set", message);
        }
    }
    made = made && !ferror(file);
    return file != NULL && fclose(file) == 0 && made;
}

static double time_blocks(const char *folder, const char *definition_path, uint32_t voices,
                          uint32_t blocks) {
    char score[PATH_MAX];
    char sound[PATH_MAX];
    (void)snprintf(score, sizeof score, "%s/peer.osc", folder);
    (void)snprintf(sound, sizeof sound, "%s/peer.wav", folder);
    if (!write_score(score, definition_path, voices, (double)blocks * PEER_PERIOD / RATE_HZ)) {
        return NAN;
    }
    return time_program((const char *const[]){"scsynth", "-D", "0", "-i", "0", "-o", "1", "-z",
                                              "256", "-N", score, "_", sound, "48000", "WAV",
                                              "float", NULL});
}

double time_scsynth(const char *folder, uint32_t voices, uint32_t partials) {
    char path[PATH_MAX];
    (void)snprintf(path, sizeof path, "%s/peer.scsyndef", folder);
    FILE *const file = fopen(path, "wb");
    if (file == NULL) {
        return NAN;
    }
    put_definition(file, (int32_t)partials);
    const bool failed = ferror(file);
    if (fclose(file) != 0 || failed) {
        return NAN;
    }
    const uint32_t blocks = peer_blocks(voices, partials);
    const double start_us = time_blocks(folder, path, voices, 1);
    return (time_blocks(folder, path, voices, blocks + 1) - start_us) / blocks;
}
