/* The rules of jack.connect, as docs/reference/config.md describes them. Knows no JACK. */
#ifndef GLOOO_CONFIG_CONNECTIONS_H
#define GLOOO_CONFIG_CONNECTIONS_H

#include "io/yaml.h"

enum {
    CONNECTION_RULE_LIMIT = 256,
    PORT_PATTERN_LIMIT = 159,
    PORT_PATTERN_TEXT_SIZE = PORT_PATTERN_LIMIT + 16, /* with the numbers of a range */
};

/* A port's name, a pattern with * and ?, or a name that ends in a range such as 1..8. */
typedef struct {
    char text[PORT_PATTERN_LIMIT + 1]; /* of a range, what comes before it */
    uint32_t first;
    uint32_t range_count; /* 0 if it is no range */
} PortPattern;

typedef struct {
    PortPattern own; /* without the client's name */
    PortPattern peer;
} ConnectionRule;

typedef struct {
    ConnectionRule rules[CONNECTION_RULE_LIMIT];
    size_t count;
} ConnectionRules;

MUST_CHECK bool connections_add_rule(const YamlNode *own, const YamlNode *peer,
                                     ConnectionRules *rules, Error *error);

/* Reads a map from own ports to one or a list of other ports. On failure `line` is the line at
 * fault. */
MUST_CHECK bool connections_read(const YamlNode *map, ConnectionRules *rules, uint32_t *line,
                                 Error *error);

bool connections_has_rule(const ConnectionRules *rules, const ConnectionRule *rule);

/* As the config has it. */
void connections_print_pattern(const PortPattern *pattern,
                               char text[static PORT_PATTERN_TEXT_SIZE]);

bool connections_names_a_port(const PortPattern *pattern, const char *const *names);

typedef void PairVisitor(void *context, const char *own, const char *peer);

/* Visits the pairs that the rule wants among these ports. Both lists end with NULL.
 * The n-th match goes with the n-th; a single port goes with all. */
void connections_visit_pairs(const ConnectionRule *rule, const char *const *own_names,
                             const char *const *peer_names, PairVisitor *visit, void *context);

#endif
