/* The life of glooo-synth, from a config and a model to its stop. */
#ifndef GLOOO_DAEMON_DAEMON_H
#define GLOOO_DAEMON_DAEMON_H

#include "glooo/config/config.h"

/* Plays until SIGINT, SIGTERM or /shutdown, which are successes. Sets the config's sample rate to
 * the server's. Call it before any other thread exists, and end the program afterwards. */
MUST_CHECK bool daemon_run(Config *config, const Log *log, Error *error);

/* Loads the model and builds the engine, without JACK or a socket. Says so on stdout. */
MUST_CHECK bool daemon_check(const Config *config, Error *error);

#endif
