#include "daemon/net/receiver.h"

#include "base/memory.h"
#include "control/osc/osc.h"
#include "daemon/net/event_overflow.h"
#include "daemon/net/osc_dispatch.h"
#include "daemon/net/waker.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>

enum {
    PACKETS_PER_READ = 64, /* then signals get their turn, however many more wait */
    WARNINGS_PER_SECOND = 5,
    HURRY_WARNING_INTERVAL_S = 60,
    REPLY_LIMIT = 256,
    LEAD_NS = 3000000,
    RETRY_NS = 2000000,
};

struct Receiver {
    const Config *config;
    const Log *log;
    bool has_doubted;
    Process *process;
    Udp udp;
    Waker waker;
    OscDispatch *dispatch;
    ControlState *states; /* of all instruments */
    Loader *loader;
    EventOverflow overflow;
    bool is_shut_down;

    uint64_t dropped_count;
    time_t warning_second;
    uint32_t warning_count; /* in that second */
    time_t hurry_warning_second;

    /* Of the packet at hand. */
    const JackClient *client;
    const UdpPeer *sender;
    uint8_t packet[OSC_PACKET_LIMIT];
};

static bool serve(void *context, const Message *message, const UdpPeer *sender);
static void play(void *context, const Event *events, size_t count, int64_t time_ns);
static void drop(void *context, size_t message_count, const Error *cause);
static void warn_of_hurry(void *context, const Error *cause);

Receiver *receiver_new(const Config *config, ControlState states[static INSTRUMENT_LIMIT],
                       Loader *loader, Process *process, const Log *log, Error *error) {
    Receiver *receiver = memory_new(1, sizeof *receiver, error);
    if (!receiver) {
        return NULL;
    }
    const OscHandlers handlers = {receiver, serve, play, drop, warn_of_hurry};
    receiver->dispatch = osc_dispatch_new(config, handlers, error);
    if (!receiver->dispatch ||
        !udp_open(config->osc.listen, config->osc.port, &receiver->udp, error) ||
        !waker_open(&receiver->waker, &receiver->udp, error)) {
        udp_close(&receiver->udp);
        free(receiver->dispatch);
        free(receiver);
        return NULL;
    }
    receiver->config = config;
    receiver->log = log;
    receiver->process = process;
    receiver->states = states;
    receiver->loader = loader;
    return receiver;
}

void receiver_free(Receiver *receiver) {
    if (receiver) {
        waker_close(&receiver->waker);
        udp_close(&receiver->udp);
        free(receiver->dispatch);
        free(receiver);
    }
}

void receiver_configure(Receiver *receiver, const Config *config) {
    receiver->config = config;
    osc_dispatch_configure(receiver->dispatch, config);
}

uint32_t receiver_port(const Receiver *receiver) {
    return receiver->udp.port;
}

int receiver_descriptor(const Receiver *receiver) {
    return receiver->waker.descriptor;
}

static void drop(void *context, size_t message_count, const Error *cause) {
    Receiver *receiver = context;
    const time_t now = time(NULL);
    if (now != receiver->warning_second) {
        receiver->warning_second = now;
        receiver->warning_count = 0;
    }
    receiver->dropped_count += message_count;
    if (receiver->warning_count++ < WARNINGS_PER_SECOND) {
        log_warning(receiver->log, "OSC message dropped (%llu so far): %s",
                    (unsigned long long)receiver->dropped_count, cause->message);
    }
}

static void warn_of_hurry(void *context, const Error *cause) {
    Receiver *receiver = context;
    const time_t now = time(NULL);
    if (llabs(now - receiver->hurry_warning_second) >= HURRY_WARNING_INTERVAL_S) {
        receiver->hurry_warning_second = now;
        log_warning(receiver->log, "OSC messages apply before their time: %s", cause->message);
    }
}

static void send_reply(const Receiver *receiver, const Message *reply) {
    uint8_t packet[REPLY_LIMIT];
    const size_t size = osc_write(reply, packet, sizeof packet);
    if (size > 0) {
        udp_send(*receiver->sender, receiver->config->osc.reply_port, packet, size);
    }
}

static void send_status(const Receiver *receiver) {
    const Message reply = {
        .address = "/status",
        .argument_count = 4,
        .arguments = {{.number = atomic_load(&receiver->process->active_voices)},
                      {.number = client_load_percent(receiver->client)},
                      {.number = client_xrun_count(receiver->client)},
                      {.number = (double)receiver->dropped_count}},
    };
    send_reply(receiver, &reply);
    /* A message of its own, since clients match /status by its four floats. */
    const Message shedding = {
        .address = "/status/shedding",
        .argument_count = 2,
        .arguments = {{.number = atomic_load(&receiver->process->shed_depth)},
                      {.number = atomic_load(&receiver->process->shed_voices)}},
    };
    if (shedding.arguments[0].number > 0.0 || shedding.arguments[1].number > 0.0) {
        send_reply(receiver, &shedding);
    }
}

static bool shut_down(Receiver *receiver, Error *error) {
    if (!udp_is_loopback(&receiver->sender->address)) {
        return error_set(error, "/shutdown is taken from this machine only");
    }
    receiver->is_shut_down = true;
    return true;
}

static bool check_instrument(const Receiver *receiver, uint32_t instrument, Error *error) {
    return message_check_instrument(instrument, receiver->config->engine.instrument_count, error);
}

static bool serve_model(const Receiver *receiver, ModelSlot slot, const Message *message,
                        Error *error) {
    if (!check_instrument(receiver, slot.instrument, error)) {
        return false;
    }
    if (message->argument_count == 0) {
        const char *name = loader_model(receiver->loader, slot)->name;
        send_reply(receiver, &(Message){message->address, 1, {{name, 0}}});
        return true;
    }
    if (message->argument_count > 1 || !message->arguments[0].string) {
        return error_set(error, "%s takes one name, such as cello", ROLE_ADDRESSES[slot.role]);
    }
    return loader_ask_for_model(receiver->loader, slot, message->arguments[0].string, error);
}

static bool take_features(const Receiver *receiver, const Message *message, Error *error) {
    LiveFeatures features;
    if (!features_from_message(message, &features, error)) {
        return false;
    }
    synth_offer_features(receiver->process->synth, &features);
    return true;
}

static bool answer(const Receiver *receiver, const Message *query, Error *error) {
    Event event;
    if (!message_find_control(query, &event, error) ||
        !check_instrument(receiver, event.instrument, error)) {
        return false;
    }
    const ControlState state =
        loader_fill_in(receiver->loader, &receiver->states[event.instrument]);
    Message reply;
    if (!control_state_answer(&state, query, receiver->config->intensity_scale, &reply, error)) {
        return false;
    }
    send_reply(receiver, &reply);
    return true;
}

static bool serve(void *context, const Message *message, const UdpPeer *sender) {
    Receiver *receiver = context;
    receiver->sender = sender;
    Error error;
    ModelSlot slot;
    bool ok = true;
    if (message_is_for(message, "/status")) {
        if (message->argument_count <= 1) { /* to answer an answer could start an endless echo */
            send_status(receiver);
        }
    } else if (message_is_for(message, "/shutdown")) {
        ok = shut_down(receiver, &error);
    } else if (message_find_slot(message, &slot)) {
        ok = serve_model(receiver, slot, message, &error);
    } else if (message_is_for(message, FEATURES_ADDRESS)) {
        ok = take_features(receiver, message, &error);
    } else if (control_state_is_query(message)) {
        ok = answer(receiver, message, &error);
    } else {
        return false;
    }
    if (!ok) {
        drop(receiver, 1, &error);
    }
    return true;
}

static int64_t now_ns(void) {
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_REALTIME, &now);
    return now.tv_sec * SECOND_NS + now.tv_nsec;
}

/* A time of day on the sample clock; 0 is now. */
static uint32_t sample_at(const Receiver *receiver, int64_t time_ns) {
    const uint32_t now = client_sample_clock(receiver->client);
    const int64_t ahead_ns = time_ns - now_ns();
    if (ahead_ns < -SECOND_NS || ahead_ns > LEAD_NS) {
        return now;
    }
    return now + (uint32_t)(ahead_ns * client_rate_hz(receiver->client) / SECOND_NS);
}

/* How long before its time a message enters the ring, so that waking late does not make it late.
 * The audio thread trusts no stamp that lies two periods ahead. */
static int64_t lead_ns(const Receiver *receiver) {
    const double period_s =
        (double)client_period(receiver->client) / client_rate_hz(receiver->client);
    return (int64_t)fmin(LEAD_NS, 1.5 * period_s * SECOND_NS);
}

/* False if events still wait in the overflow. */
static bool clear_overflow(Receiver *receiver) {
    EventOverflow *overflow = &receiver->overflow;
    Ring *ring = &receiver->process->events;
    if (overflow->count == 0 || overflow->count > RING_CAPACITY - ring_waiting(ring)) {
        return overflow->count == 0;
    }
    event_overflow_thin(overflow);
    if (ring_write(ring, overflow->events, overflow->count, sample_at(receiver, 0))) {
        overflow->count = 0;
    }
    return overflow->count == 0;
}

static void add_to_overflow(Receiver *receiver, const Event *event) {
    const size_t lost_count =
        event_overflow_add(&receiver->overflow, &receiver->states[event->instrument], event);
    if (lost_count > 0) {
        Error cause;
        error_set(&cause, "more than %d controls wait, so the older notes end; send fewer",
                  EVENT_OVERFLOW_KEPT_LIMIT);
        drop(receiver, lost_count, &cause);
    }
}

static void play(void *context, const Event *events, size_t count, int64_t time_ns) {
    Receiver *receiver = context;
    for (size_t i = 0; i < count && !receiver->has_doubted; i++) {
        const char *doubt = message_doubt(&events[i]);
        if (doubt) {
            receiver->has_doubted = true;
            log_notice(receiver->log, "%s", doubt);
        }
    }
    const bool is_written =
        clear_overflow(receiver) &&
        ring_write(&receiver->process->events, events, count, sample_at(receiver, time_ns));
    for (size_t i = 0; i < count; i++) {
        if (!is_written) {
            add_to_overflow(receiver, &events[i]);
        }
        control_states_apply(receiver->states, &events[i]);
    }
}

static bool read_packet(Receiver *receiver) {
    size_t size = 0;
    UdpPeer sender;
    Error error;
    if (!udp_receive(&receiver->udp, receiver->packet, sizeof receiver->packet, &size, &sender)) {
        return false;
    }
    if (udp_check_sender(&sender.address, &receiver->config->osc.allow, &error)) {
        osc_dispatch_take(receiver->dispatch, receiver->packet, size, &sender, now_ns());
    } else {
        drop(receiver, 1, &error);
    }
    return true;
}

bool receiver_read(Receiver *receiver, const JackClient *client) {
    receiver->client = client;
    size_t count = 0;
    while (count < PACKETS_PER_READ && !receiver->is_shut_down && read_packet(receiver)) {
        count++;
    }
    const int64_t until_ns = now_ns() + lead_ns(receiver);
    const int64_t next_ns = osc_dispatch_release(receiver->dispatch, until_ns);
    const int64_t delay_ns = next_ns > 0 ? next_ns - until_ns : 0;
    waker_set_delay(&receiver->waker, clear_overflow(receiver) ? delay_ns : RETRY_NS);
    return !receiver->is_shut_down;
}
