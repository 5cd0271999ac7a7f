/* The parts of a running glooo-synth, which the main thread shares between its files. */
#ifndef GLOOO_DAEMON_SERVICE_H
#define GLOOO_DAEMON_SERVICE_H

#include "daemon/jack/jack_client.h"
#include "daemon/loader.h"
#include "daemon/net/feature_sender.h"
#include "daemon/net/receiver.h"
#include "daemon/net/renderers.h"
#include "daemon/record/record_thread.h"

typedef struct {
    Config *config;
    const Log *log;
    int signals;
    Process *process;
    JackClient *client;
    Loader *loader;
    RecordThread *record_thread;
    Renderers *renderers;
    FeatureSender *feature_sender;           /* NULL unless features are sent */
    Hrtf *hrtf;                              /* NULL unless the monitor is binaural */
    Receiver *receiver;                      /* NULL if OSC is switched off */
    ControlState controls[INSTRUMENT_LIMIT]; /* what queries are told */
    uint32_t programs[INSTRUMENT_LIMIT];     /* whose models were asked for, in an ensemble */

    /* While the config wants other ports: the one that the client was made for. */
    Config *joined_config;

    double idle_since_s; /* when process_idle was last called */
    double next_join_s;
    GloooStatus last_join_failure; /* a refusal is told once */
    bool jack_hangs;

    bool is_shedding; /* as the log last said */
    uint32_t told_shed_voices;

    double next_ping_s;
    uint32_t pinged_run_count;
} Service;

#endif
