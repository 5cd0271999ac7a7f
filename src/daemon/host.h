/* The JACK client: its ports, its callbacks and its connections. */
#ifndef GLOOO_DAEMON_HOST_H
#define GLOOO_DAEMON_HOST_H

#include "glooo/config/config.h"
#include "glooo/daemon/cycle.h"

typedef struct Host Host;

/* Joins a running server, and never starts one. */
MUST_CHECK Host *host_open(const JackConfig *config, Error *error);

/* Registers the ports and begins to run the cycle, which must live until the host is closed. */
MUST_CHECK bool host_start(Host *host, Cycle *cycle, const EngineSettings *settings, Error *error);

/* Connects the monitor to the first playback ports. Returns how many connections were made. */
size_t host_connect_monitor(Host *host);

/* JACK adds a number to a name that is taken. */
const char *host_name(const Host *host);
uint32_t host_rate_hz(const Host *host);
uint32_t host_period(const Host *host);
uint32_t host_sample_clock(const Host *host);
uint32_t host_xrun_count(const Host *host);
float host_load_percent(const Host *host);

/* Becomes readable when playing cannot go on. host_explain_failure says why, and returns false. */
int host_failure_descriptor(const Host *host);
bool host_explain_failure(const Host *host, Error *error);

/* Takes NULL. False means that JACK hangs, as it can once its server has died: its threads may then
 * still use the cycle, and the program should end without freeing that. */
bool host_close(Host *host);

#endif
