#include "daemon/net/renderers.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "daemon/net/renderer_thread.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct Renderers {
    const Log *log;
    RendererState common; /* without a renderer */
    RendererSpec specs[RENDERER_LIMIT];
    RendererThread *senders[RENDERER_LIMIT]; /* NULL until first needed */
};

Renderers *renderers_new(const Log *log, Error *error) {
    Renderers *renderers = memory_new(1, sizeof *renderers, error);
    if (renderers) {
        renderers->log = log;
    }
    return renderers;
}

static void send_states(const Renderers *renderers) {
    for (size_t i = 0; i < RENDERER_LIMIT; i++) {
        if (renderers->senders[i]) {
            RendererState state = renderers->common;
            state.renderer = renderers->specs[i];
            renderer_thread_send(renderers->senders[i], &state);
        }
    }
}

void renderers_free(Renderers *renderers) {
    if (!renderers) {
        return;
    }
    renderers_configure(renderers, &(SpatialConfig){0}); /* so that all take leave at once */
    for (size_t i = 0; i < RENDERER_LIMIT; i++) {
        renderer_thread_free(renderers->senders[i]);
    }
    free(renderers);
}

static void assign(Renderers *renderers, size_t place, const RendererSpec *spec) {
    Error error;
    if (!renderers->senders[place]) {
        renderers->senders[place] = renderer_thread_new(renderers->log, &error);
    }
    if (!renderers->senders[place]) {
        log_warning(renderers->log, "%s gets no positions: %s", spec->name, error.message);
    } else if (!renderer_equals(spec, &renderers->specs[place])) {
        log_notice(renderers->log, "positions go to %s at %s, %s port %u", spec->name, spec->host,
                   spec->protocol == PROTOCOL_OSC ? "UDP" : "TCP", spec->port);
    }
    renderers->specs[place] = *spec;
}

/* An address keeps its thread wherever it moves in the list, so that the old description's last
 * messages cannot come after the new one's first. */
void renderers_configure(Renderers *renderers, const SpatialConfig *config) {
    bool is_taken[RENDERER_LIMIT] = {false};
    bool is_placed[RENDERER_LIMIT] = {false};
    for (int by_address = 1; by_address >= 0; by_address--) {
        for (size_t i = 0; i < config->renderer_count; i++) {
            const RendererSpec *spec = &config->renderers[i];
            for (size_t place = 0; !is_placed[i] && place < RENDERER_LIMIT; place++) {
                const RendererSpec *old = &renderers->specs[place];
                const bool is_same = old->port == spec->port && strcmp(old->host, spec->host) == 0;
                if (!is_taken[place] && (is_same || !by_address)) {
                    assign(renderers, place, spec);
                    is_taken[place] = is_placed[i] = true;
                }
            }
        }
    }
    for (size_t place = 0; place < RENDERER_LIMIT; place++) {
        renderers->specs[place].port = is_taken[place] ? renderers->specs[place].port : 0;
    }
    send_states(renderers);
}

static PortLayout layout_of(const char *client, const EngineSettings *settings) {
    PortLayout layout = {.instrument_count = settings->instrument_count};
    (void)c_snprintf(layout.client, sizeof layout.client, "%s", client);
    for (size_t i = 0; i < settings->instrument_count; i++) {
        layout.counts[i] = settings->instruments[i].counts;
    }
    return layout;
}

void renderers_set_ports(Renderers *renderers, const char *client, const EngineSettings *settings) {
    renderers->common.layout = layout_of(client, settings);
    renderers->common.layout_count++;
    send_states(renderers);
}

void renderers_move(Renderers *renderers, const Scene scenes[static INSTRUMENT_LIMIT]) {
    bool has_moved = false;
    for (size_t i = 0; i < INSTRUMENT_LIMIT; i++) {
        has_moved |= !scene_equals(&scenes[i], &renderers->common.scenes[i]);
        renderers->common.scenes[i] = scenes[i];
    }
    if (has_moved) {
        send_states(renderers);
    }
}

void renderers_check_room(const Config *config, const Log *log) {
    const PortLayout layout = layout_of(config->jack.name, &config->engine);
    for (size_t i = 0; i < config->spatial.renderer_count; i++) {
        Error error;
        if (!source_list_check_room(&config->spatial.renderers[i], &layout, &error)) {
            log_warning(log, "%s", error.message);
        }
    }
}
