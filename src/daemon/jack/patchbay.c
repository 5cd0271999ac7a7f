#include "daemon/jack/patchbay.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "base/uptime.h"
#include "daemon/jack/port_list.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    CABLE_LIMIT = 4096,
    OWN_NAME_SIZE = 32,
};

/* A server that goes down undoes connections first, so a loss counts only after this time. */
static const double GRACE_S = 0.25;

typedef enum {
    CABLE_WANTED,
    CABLE_REFUSED, /* still wanted, and the user has been told */
    CABLE_MADE,
    CABLE_LOOSE, /* lost a moment ago */
    CABLE_PULLED,
} CableState;

typedef struct {
    char own[OWN_NAME_SIZE];
    char *peer;
    CableState state;
    double since_s;   /* of the loss, or of the first refusal; else 0 */
    bool is_seen;     /* in the graph, just now */
    bool peer_left;   /* since the loss */
    bool awaits_peer; /* which the present server has not shown yet */
} Cable;

struct Patchbay {
    const Log *log;
    Cable cables[CABLE_LIMIT];
    size_t count;
    ConnectionRules reported; /* as matching nothing */
};

Patchbay *patchbay_new(const Log *log, Error *error) {
    Patchbay *patchbay = memory_new(1, sizeof *patchbay, error);
    if (patchbay) {
        patchbay->log = log;
    }
    return patchbay;
}

void patchbay_free(Patchbay *patchbay) {
    for (size_t i = 0; patchbay && i < patchbay->count; i++) {
        free(patchbay->cables[i].peer);
    }
    free(patchbay);
}

static bool is_listed(const char *const *names, const char *name) {
    while (*names && strcmp(*names, name) != 0) {
        names++;
    }
    return *names != NULL;
}

static jack_port_t *own_port(jack_client_t *client, const char *own) {
    char name[PORT_NAME_SIZE];
    (void)c_snprintf(name, sizeof name, "%s:%s", jack_get_client_name(client), own);
    return jack_port_by_name(client, name);
}

/* A new one is wanted. NULL if there is no room to remember it. */
static Cable *find_or_add(Patchbay *patchbay, const char *own, const char *peer) {
    for (Cable *cable = patchbay->cables; cable < patchbay->cables + patchbay->count; cable++) {
        if (strcmp(cable->own, own) == 0 && strcmp(cable->peer, peer) == 0) {
            return cable;
        }
    }
    Error error;
    char *copy = patchbay->count < CABLE_LIMIT ? memory_copy_text(peer, &error) : NULL;
    if (!copy) {
        return NULL;
    }
    Cable *cable = &patchbay->cables[patchbay->count++];
    *cable = (Cable){.peer = copy};
    (void)c_snprintf(cable->own, sizeof cable->own, "%s", own);
    return cable;
}

static void note_connections(Patchbay *patchbay, jack_client_t *client, const char *own) {
    const jack_port_t *port = own_port(client, own);
    const char **peers = port ? jack_port_get_all_connections(client, port) : NULL;
    for (size_t i = 0; peers && peers[i]; i++) {
        Cable *cable = find_or_add(patchbay, own, peers[i]);
        if (cable) {
            cable->is_seen = true;
        }
    }
    jack_free((void *)peers);
}

/* A pulled cable is forgotten when its peer leaves. A server's own ports are also missing for a
 * moment as it starts and as it stops, and that must not count. */
static bool stays_pulled(Cable *cable, bool has_peer) {
    cable->awaits_peer &= !has_peer;
    if (has_peer || cable->awaits_peer) {
        cable->since_s = 0;
    } else if (cable->since_s == 0) {
        cable->since_s = uptime_s();
    }
    return cable->since_s == 0 || uptime_s() - cable->since_s < GRACE_S;
}

/* False if it is to be forgotten. */
static bool follow(Cable *cable, const PortList *ports) {
    const bool has_peer = is_listed(ports->all, cable->peer);
    if (cable->is_seen) {
        cable->state = CABLE_MADE;
        cable->is_seen = false;
    } else if (cable->state == CABLE_MADE) {
        cable->state = CABLE_LOOSE;
        cable->since_s = uptime_s();
        cable->peer_left = !has_peer;
    } else if (cable->state == CABLE_LOOSE && uptime_s() - cable->since_s > GRACE_S) {
        cable->state = CABLE_PULLED;
        cable->since_s = 0;
        return has_peer && !cable->peer_left;
    } else if (cable->state == CABLE_LOOSE) {
        cable->peer_left |= !has_peer;
    }
    return cable->state != CABLE_PULLED || stays_pulled(cable, has_peer);
}

static void follow_graph(Patchbay *patchbay, jack_client_t *client, const PortList *ports) {
    for (size_t p = 0; ports->own[p]; p++) {
        note_connections(patchbay, client, ports->own[p]);
    }
    size_t kept = 0;
    for (size_t i = 0; i < patchbay->count; i++) {
        if (follow(&patchbay->cables[i], ports)) {
            patchbay->cables[kept++] = patchbay->cables[i];
        } else {
            free(patchbay->cables[i].peer);
        }
    }
    patchbay->count = kept;
}

static void want(void *patchbay, const char *own, const char *peer) {
    (void)find_or_add(patchbay, own, peer);
}

static bool has_speaker(const Patchbay *patchbay, const char *own, const char *const *speakers) {
    for (size_t i = 0; i < patchbay->count; i++) {
        const Cable *cable = &patchbay->cables[i];
        if (strcmp(cable->own, own) == 0 && is_listed(speakers, cable->peer)) {
            return true;
        }
    }
    return false;
}

static void want_speakers(Patchbay *patchbay, jack_client_t *client) {
    static const char *const MONITOR[MONITOR_CHANNELS] = {"monitor_1", "monitor_2"};
    const char **speakers =
        jack_get_ports(client, NULL, JACK_DEFAULT_AUDIO_TYPE, JackPortIsPhysical | JackPortIsInput);
    for (size_t c = 0; speakers && c < MONITOR_CHANNELS && speakers[c]; c++) {
        if (!has_speaker(patchbay, MONITOR[c], speakers)) {
            want(patchbay, MONITOR[c], speakers[c]);
        }
    }
    jack_free((void *)speakers);
}

/* A client's ports are listed before it takes connections, so a first refusal means little. */
static void plug(const Patchbay *patchbay, jack_client_t *client, Cable *cable) {
    const jack_port_t *port = own_port(client, cable->own);
    if (!port) {
        return;
    }
    const int status = jack_port_flags(port) & JackPortIsOutput
                           ? jack_connect(client, jack_port_name(port), cable->peer)
                           : jack_connect(client, cable->peer, jack_port_name(port));
    if (status == 0 || status == EEXIST) {
        cable->state = CABLE_MADE;
    } else if (cable->since_s == 0) {
        cable->since_s = uptime_s();
    } else if (cable->state == CABLE_WANTED && uptime_s() - cable->since_s > 2 * GRACE_S) {
        cable->state = CABLE_REFUSED;
        log_warning(patchbay->log,
                    "JACK does not connect %s and %s; they must be an output and an input of one "
                    "kind, of clients that run",
                    cable->own, cable->peer);
    }
}

void patchbay_update(Patchbay *patchbay, jack_client_t *client, const JackConfig *config) {
    PortList ports;
    if (port_list_read(&ports, client)) {
        follow_graph(patchbay, client, &ports);
        if (config->autoconnect) {
            want_speakers(patchbay, client);
        }
        for (size_t r = 0; r < config->connect.count; r++) {
            (void)port_list_visit_pairs(&ports, &config->connect.rules[r], want, patchbay);
        }
        for (Cable *cable = patchbay->cables; cable < patchbay->cables + patchbay->count; cable++) {
            if (cable->state <= CABLE_REFUSED && is_listed(ports.all, cable->peer)) {
                plug(patchbay, client, cable);
            }
        }
    }
    port_list_free(&ports);
}

bool patchbay_is_plugged(const Patchbay *patchbay, const char *own) {
    for (size_t i = 0; i < patchbay->count; i++) {
        if (patchbay->cables[i].state == CABLE_MADE && strcmp(patchbay->cables[i].own, own) == 0) {
            return true;
        }
    }
    return false;
}

void patchbay_expect_all(Patchbay *patchbay) {
    for (Cable *cable = patchbay->cables; cable < patchbay->cables + patchbay->count; cable++) {
        cable->state = cable->state == CABLE_PULLED ? CABLE_PULLED : CABLE_WANTED;
        cable->awaits_peer = true;
        cable->since_s = 0;
    }
}

static void ignore_pair(void *context, const char *own, const char *peer) {
    (void)context;
    (void)own;
    (void)peer;
}

/* The other port may only be late, so its absence is no warning. */
static void report_unmatched(const Log *log, const ConnectionRule *rule, const PortList *ports) {
    char own[PORT_PATTERN_TEXT_SIZE];
    char peer[PORT_PATTERN_TEXT_SIZE];
    connections_print_pattern(&rule->own, own);
    connections_print_pattern(&rule->peer, peer);
    if (connections_names_a_port(&rule->own, ports->own)) {
        log_notice(log, "jack.connect: no port for %s matches '%s' yet; see jack_lsp -A", own,
                   peer);
    } else {
        log_warning(log, "jack.connect: the synth has no port '%s'; see jack_lsp", own);
    }
}

void patchbay_check_rules(Patchbay *patchbay, jack_client_t *client, const JackConfig *config) {
    PortList ports;
    if (port_list_read(&ports, client)) {
        ConnectionRules reported = {0};
        for (size_t r = 0; r < config->connect.count; r++) {
            const ConnectionRule *rule = &config->connect.rules[r];
            if (!connections_has_rule(&patchbay->reported, rule)) {
                if (port_list_visit_pairs(&ports, rule, ignore_pair, NULL) > 0) {
                    continue;
                }
                report_unmatched(patchbay->log, rule, &ports);
            }
            reported.rules[reported.count++] = *rule;
        }
        patchbay->reported = reported;
    }
    port_list_free(&ports);
}
