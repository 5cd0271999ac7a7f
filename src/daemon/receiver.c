#include "receiver.h"

#include "glooo/base/memory.h"
#include "glooo/control/osc.h"
#include "glooo/control/state.h"
#include "udp.h"

#include <stdlib.h>
#include <time.h>
#include <unistd.h>

enum {
    PACKETS_PER_READ = 64, /* then signals get their turn, however many more wait */
    WARNINGS_PER_SECOND = 5,
    REPLY_LIMIT = 256,
};

struct Receiver {
    const Config *config;
    const Log *log;
    Cycle *cycle;
    int socket;
    uint32_t port;
    ControlState state;
    bool is_shut_down;

    uint64_t dropped_count;
    time_t warning_second;
    uint32_t warning_count; /* in that second */

    /* Of the packet at hand. */
    const Host *host;
    UdpAddress sender;
    uint8_t packet[OSC_PACKET_LIMIT];
    Event events[OSC_MESSAGE_LIMIT];
    size_t event_count;
};

Receiver *receiver_new(const Config *config, const Model *model, Cycle *cycle, const Log *log,
                       Error *error) {
    Receiver *receiver = memory_new(1, sizeof *receiver, error);
    if (!receiver || !udp_open(config->osc.listen, config->osc.port, &receiver->socket,
                               &receiver->port, error)) {
        free(receiver);
        return NULL;
    }
    receiver->config = config;
    receiver->log = log;
    receiver->cycle = cycle;
    control_state_init(&receiver->state);
    receiver->state.values[CONTROL_GLISS_DURATION] = model->gliss_duration_s;
    receiver->state.values[CONTROL_GLISS_GAMMA] = model->gliss_gamma;
    for (size_t i = 0; i < config->preset_count; i++) {
        control_state_apply(&receiver->state, &config->presets[i]);
    }
    return receiver;
}

void receiver_free(Receiver *receiver) {
    if (receiver) {
        (void)close(receiver->socket);
        free(receiver);
    }
}

uint32_t receiver_port(const Receiver *receiver) {
    return receiver->port;
}

int receiver_descriptor(const Receiver *receiver) {
    return receiver->socket;
}

static void drop(Receiver *receiver, size_t message_count, const Error *cause) {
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

static void send_reply(const Receiver *receiver, const Message *reply) {
    uint8_t packet[REPLY_LIMIT];
    const size_t size = osc_write(reply, packet, sizeof packet);
    if (size > 0) {
        udp_send(receiver->socket, packet, size, receiver->sender,
                 receiver->config->osc.reply_port);
    }
}

static void send_status(const Receiver *receiver) {
    const Message reply = {
        .address = "/status",
        .argument_count = 4,
        .arguments = {{.number = atomic_load(&receiver->cycle->active_voices)},
                      {.number = host_load_percent(receiver->host)},
                      {.number = host_xrun_count(receiver->host)},
                      {.number = (double)receiver->dropped_count}},
    };
    send_reply(receiver, &reply);
}

static bool handle_message(Receiver *receiver, const Message *message, Error *error) {
    const float scale = receiver->config->intensity_scale;
    if (message_is_for(message, "/status")) {
        if (message->argument_count <= 1) { /* to answer an answer could start an endless echo */
            send_status(receiver);
        }
    } else if (message_is_for(message, "/shutdown")) {
        if (!udp_is_loopback(&receiver->sender)) {
            return error_set(error, "/shutdown is taken from this machine only");
        }
        receiver->is_shut_down = true;
    } else if (control_state_is_query(message)) {
        Message reply;
        if (!control_state_answer(&receiver->state, message, scale, &reply, error)) {
            return false;
        }
        send_reply(receiver, &reply);
    } else {
        if (!message_to_event(message, scale, &receiver->events[receiver->event_count], error)) {
            return false;
        }
        receiver->event_count++;
    }
    return true;
}

static void visit_message(void *context, const Message *message) {
    Error error;
    if (!handle_message(context, message, &error)) {
        drop(context, 1, &error);
    }
}

/* A packet's events share one time and enter the ring at once, so a bundle applies together. */
static void handle_packet(Receiver *receiver, size_t size) {
    const uint32_t arrival = host_sample_clock(receiver->host);
    Error error;
    receiver->event_count = 0;
    if (!osc_read(receiver->packet, size, visit_message, receiver, &error)) {
        drop(receiver, receiver->event_count + 1, &error);
        return;
    }
    if (!ring_write(&receiver->cycle->events, receiver->events, receiver->event_count, arrival)) {
        error_set(&error, "more than %d events wait for the audio thread; send fewer",
                  RING_CAPACITY);
        drop(receiver, receiver->event_count, &error);
        return;
    }
    for (size_t i = 0; i < receiver->event_count; i++) {
        control_state_apply(&receiver->state, &receiver->events[i]);
    }
}

bool receiver_read(Receiver *receiver, const Host *host) {
    receiver->host = host;
    size_t size = 0;
    for (size_t i = 0; i < PACKETS_PER_READ && !receiver->is_shut_down &&
                       udp_receive(receiver->socket, receiver->packet, sizeof receiver->packet,
                                   &size, &receiver->sender);
         i++) {
        handle_packet(receiver, size);
    }
    return !receiver->is_shut_down;
}
