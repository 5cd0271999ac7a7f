#include "daemon/apply_config.h"

#include "base/c_locale.h"
#include "daemon/audio/memory_lock.h"
#include "daemon/program_changes.h"
#include "daemon/reconnect.h"
#include "daemon/systemd.h"

#include <stdlib.h>
#include <string.h>

static bool open_osc(Service *service, Error *error) {
    if (!service->config->osc.enabled) {
        return true;
    }
    service->receiver = receiver_new(service->config, service->controls, service->loader,
                                     service->process, service->log, error);
    return service->receiver != NULL;
}

void apply_announce_osc(const Service *service) {
    if (!service->receiver) {
        log_notice(service->log, "OSC is switched off in the config");
        return;
    }
    const char *address = service->config->osc.listen;
    const bool is_any = strcmp(address, "0.0.0.0") == 0 || strcmp(address, "::") == 0;
    const char *target = is_any ? "localhost" : address;
    const uint32_t port = receiver_port(service->receiver);
    log_notice(service->log, "listening for OSC on %s, UDP port %u", address, port);
    log_notice(service->log,
               "try: oscsend %s %u /note ff 57 100; sleep 2; oscsend %s %u /note ff 57 0", target,
               port, target, port);
}

static void send_event(void *context, const Event *event) {
    Service *service = context;
    if (ring_write(&service->process->events, event, 1, client_sample_clock(service->client))) {
        control_states_apply(service->controls, event);
    }
}

void apply_programs(Service *service) {
    program_changes_follow(service, send_event);
}

void apply_share_scene(const Service *service) {
    Scene scenes[INSTRUMENT_LIMIT];
    for (size_t i = 0; i < INSTRUMENT_LIMIT; i++) {
        scenes[i] = scene_from_controls(service->controls[i].values);
    }
    renderers_move(service->renderers, scenes);
}

static void configure_renderers(const Service *service) {
    apply_share_scene(service);
    renderers_configure(service->renderers, &service->config->spatial);
    renderers_check_room(service->config, service->log);
}

static void configure_process(Service *service) {
    atomic_store(&service->process->timeout_s, service->config->input_timeout_s);
    atomic_store(&service->process->spreads_work, service->config->jack.spread_work);
    atomic_store(&service->process->may_shed, service->config->jack.shed_load);
    for (uint32_t i = 0; i < INSTRUMENT_LIMIT; i++) {
        MidiSettings midi = config_midi_settings(service->config, i);
        midi.enabled = midi.enabled && i < service->config->engine.instrument_count;
        synth_offer_midi_settings(service->process->synth, i, &midi);
    }
}

static void configure_following(Service *service) {
    const FollowConfig *follow = &service->config->follow;
    synth_offer_follow_settings(service->process->synth, &follow->settings);
    feature_sender_dismiss(service->feature_sender);
    service->feature_sender = NULL;
    if (follow->send_port == 0) {
        return;
    }
    if (!follow->audio_in) {
        log_warning(service->log, "there are no features to send; set follow.audio_in to true");
        return;
    }
    Error error;
    service->feature_sender = feature_sender_new(follow, service->process, service->log, &error);
    if (!service->feature_sender) {
        log_warning(service->log, "features are not sent: %s", error.message);
    }
}

bool apply_start(Service *service, Error *error) {
    const Config *config = service->config;
    for (uint32_t i = 0; i < INSTRUMENT_LIMIT; i++) {
        control_state_init(&service->controls[i], i);
    }
    configure_process(service);
    configure_following(service);
    for (size_t i = 0; i < config->preset_count; i++) {
        send_event(service, &config->presets[i]);
    }
    program_changes_start(service, NULL);
    service->renderers = renderers_new(service->log, error);
    if (!service->renderers || !config_load_hrtf(config, &service->hrtf, error) ||
        !open_osc(service, error)) {
        return false;
    }
    configure_renderers(service);
    return true;
}

static ControlState start_values(const Config *config, uint32_t instrument) {
    ControlState state;
    control_state_init(&state, instrument);
    for (size_t i = 0; i < config->preset_count; i++) {
        control_state_apply(&state, &config->presets[i]);
    }
    return state;
}

/* Every instrument's state holds the controls of the whole synth, which are sent once. */
static void send_change(void *service, const Event *event) {
    if (event->instrument == 0 || !control_is_global(event->control)) {
        send_event(service, event);
    }
}

/* What the player has set stays, unless the file now has another value. */
static void change_start_values(Service *service, const Config *old, uint32_t instrument) {
    ControlState before = start_values(old, instrument);
    ControlState after = start_values(service->config, instrument);
    before = loader_fill_in(service->loader, &before);
    after = loader_fill_in(service->loader, &after);
    control_state_visit_changes(&before, &after, send_change, service);
}

/* It may have played under an earlier config. */
static void add_instrument(Service *service, uint32_t instrument) {
    const ControlState before = service->controls[instrument];
    const ControlState after = start_values(service->config, instrument);
    control_state_visit_changes(&before, &after, send_change, service);
}

/* No message can end its notes any more, and the ports wait for silence. */
static void remove_instrument(Service *service, uint32_t instrument) {
    const ControlState before = service->controls[instrument];
    ControlState after = before;
    after.values[CONTROL_FOLLOW] = FOLLOW_OFF;
    memset(after.intensities, 0, sizeof after.intensities);
    control_state_visit_changes(&before, &after, send_change, service);
}

static void change_controls(Service *service, const Config *old) {
    const uint32_t old_count = old->engine.instrument_count;
    const uint32_t count = service->config->engine.instrument_count;
    for (uint32_t i = 0; i < count || i < old_count; i++) {
        if (i >= count) {
            remove_instrument(service, i);
        } else if (i >= old_count) {
            add_instrument(service, i);
        } else {
            change_start_values(service, old, i);
        }
    }
}

static void change_osc(Service *service, const OscConfig *old) {
    OscConfig *osc = &service->config->osc;
    if (osc->enabled == old->enabled && osc->port == old->port &&
        strcmp(osc->listen, old->listen) == 0) {
        if (service->receiver) {
            receiver_configure(service->receiver, service->config);
        }
        return;
    }
    const uint32_t old_port = service->receiver ? receiver_port(service->receiver) : old->port;
    receiver_free(service->receiver); /* first, as the new address may overlap the old */
    service->receiver = NULL;
    Error error;
    if (!open_osc(service, &error)) {
        log_warning(service->log, "%s; going back to the port that was open", error.message);
        *osc = *old;
        osc->port = old_port;
        if (!open_osc(service, &error)) {
            log_warning(service->log, "%s", error.message);
            osc->enabled = false;
        }
        osc->port = old->port;
    }
    apply_announce_osc(service);
}

static bool has_same_ports(const Config *a, const Config *b) {
    bool is_same = a->engine.instrument_count == b->engine.instrument_count;
    for (size_t i = 0; is_same && i < a->engine.instrument_count; i++) {
        const PortCounts first = a->engine.instruments[i].counts;
        const PortCounts second = b->engine.instruments[i].counts;
        is_same = first.partial_groups == second.partial_groups &&
                  first.noise_groups == second.noise_groups;
    }
    return is_same && a->engine.ambisonics_order == b->engine.ambisonics_order &&
           a->follow.audio_in == b->follow.audio_in && strcmp(a->jack.name, b->jack.name) == 0 &&
           strcmp(a->jack.server, b->jack.server) == 0;
}

static bool has_same_engine(const EngineSettings *a, const EngineSettings *b) {
    return a->voice_count == b->voice_count && a->partial_count == b->partial_count &&
           a->tuning_hz == b->tuning_hz && a->expected_players == b->expected_players &&
           memcmp(a->instruments, b->instruments, sizeof a->instruments) == 0;
}

static void change_engine(Service *service, Loaded *loaded) {
    Error error;
    if (loaded->engine->rate_hz == service->config->engine.rate_hz) {
        synth_offer_engine(service->process->synth, loaded->engine);
        loaded->engine = NULL;
    } else if (reconnect_offer_engine(service, &error)) { /* the rate changed during the reading */
        memory_lock_all();
    } else {
        log_warning(service->log, "%s", error.message);
        return;
    }
    log_notice(service->log,
               "tuning, voices, partials, grouping and monitor change at the next silence");
}

/* `old` has the config and the HRTF that were in use, and the engine for the new ones. */
static void change_audio(Service *service, Loaded *old) {
    const Config *config = service->config;
    if (!client_is_joined(service->client)) {
        return;
    }
    if (!service->joined_config && !has_same_ports(config, old->config)) {
        service->joined_config = old->config;
        old->config = NULL;
        log_notice(service->log, "the ports change at the next silence");
        return;
    }
    if (!service->joined_config && (!hrtf_equals(service->hrtf, old->hrtf) ||
                                    !has_same_engine(&config->engine, &old->config->engine))) {
        change_engine(service, old);
    }
    client_rewire(service->client, &config->jack);
}

static void keep_debug_outputs(Service *service, const DebugConfig *old) {
    DebugConfig *debug = &service->config->debug;
    if (debug->partial_trajectories != old->partial_trajectories ||
        debug->control_input != old->control_input ||
        debug->statistical_data != old->statistical_data ||
        strcmp(debug->partial_output_path, old->partial_output_path) != 0) {
        log_notice(service->log, "OUTPUTS changes only with a restart");
        *debug = *old;
    }
}

/* Others point at the service's config, so the contents are swapped, not the pointers. */
static void change_config(Service *service, Loaded *loaded) {
    Hrtf *old_hrtf = service->hrtf;
    service->hrtf = loaded->hrtf;
    loaded->hrtf = old_hrtf;
    Config *other = loaded->config;
    const Config old = *service->config;
    other->engine.rate_hz = old.engine.rate_hz;
    *service->config = *other;
    *other = old;
    log_notice(service->log, "config %s read again",
               *service->config->path ? service->config->path : "defaults");
    configure_process(service);
    configure_following(service);
    change_controls(service, other);
    program_changes_start(service, other);
    change_osc(service, &other->osc);
    keep_debug_outputs(service, &other->debug);
    configure_renderers(service);
    change_audio(service, loaded);
}

void apply_announce_model(const Service *service, ModelSlot slot) {
    const NamedModel *named = loader_model(service->loader, slot);
    char instrument[32] = "";
    if (service->config->engine.instrument_count > 1 || slot.instrument > 0) {
        (void)c_snprintf(instrument, sizeof instrument, "instrument %u: ", slot.instrument + 1);
    }
    if (named->model) {
        log_notice(service->log, "%s%smodel %s, %u sounds, from %s", instrument,
                   slot.role == ROLE_MORPH ? "morph " : "", named->name, named->model->sound_count,
                   named->path);
    }
}

void apply_take_loaded(Service *service) {
    Loaded loaded;
    while (loader_take(service->loader, &loaded)) {
        for (size_t i = 0; i < SLOT_COUNT; i++) {
            if (loaded.models.models[i]) {
                synth_offer_model(service->process->synth, loaded.models.models[i]);
                loaded.models.models[i] = NULL;
                apply_announce_model(service, slot_at(i));
            }
        }
        if (!loaded.ok || (loaded.config &&
                           !synth_reserve(service->process->synth,
                                          loaded.config->engine.instrument_count, &loaded.error))) {
            log_warning(service->log, "%s; playing on as before", loaded.error.message);
        } else if (loaded.config) {
            change_config(service, &loaded);
        }
        if (loaded.is_reload) {
            systemd_notify("READY=1");
        }
        loaded_clear(&loaded);
    }
}
