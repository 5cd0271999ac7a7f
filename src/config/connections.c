#include "config/connections.h"

#include "base/c_locale.h"
#include "base/number.h"
#include "dsp/curves.h"

#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    PORT_NUMBER_MAX = 99999
};

static bool read_range(PortPattern *pattern, char *dots, Error *error) {
    char *digits = dots;
    while (digits > pattern->text && c_isdigit((unsigned char)digits[-1])) {
        digits--;
    }
    long long first = 0;
    long long last = 0;
    *dots = '\0';
    if (!number_parse_whole(digits, 0, PORT_NUMBER_MAX, &first) ||
        !number_parse_whole(dots + 2, first, PORT_NUMBER_MAX, &last)) {
        return error_set(error,
                         "'%s..%s' is no range of numbers up to %d; write one as partial_1..8",
                         pattern->text, dots + 2, PORT_NUMBER_MAX);
    }
    *digits = '\0';
    pattern->first = (uint32_t)first;
    pattern->range_count = (uint32_t)(last - first + 1);
    return true;
}

static bool read_pattern(const YamlNode *node, PortPattern *pattern, Error *error) {
    if (*node->text == '\0' || strlen(node->text) > PORT_PATTERN_LIMIT) {
        return error_set(error, "a port's name has 1 to %d bytes, as in 'monitor_1: \"mixer:in\"'",
                         PORT_PATTERN_LIMIT);
    }
    *pattern = (PortPattern){0};
    (void)c_snprintf(pattern->text, sizeof pattern->text, "%s", node->text);
    char *dots = strstr(pattern->text, "..");
    return !dots || !c_isdigit((unsigned char)dots[2]) || read_range(pattern, dots, error);
}

bool connections_add_rule(const YamlNode *own, const YamlNode *peer, ConnectionRules *rules,
                          Error *error) {
    if (rules->count == CONNECTION_RULE_LIMIT) {
        return error_set(error, "more than %d rules; use ranges such as partial_1..8",
                         CONNECTION_RULE_LIMIT);
    }
    ConnectionRule *rule = &rules->rules[rules->count++];
    if (!read_pattern(own, &rule->own, error) || !read_pattern(peer, &rule->peer, error)) {
        return false;
    }
    if (!strchr(own->text, ':') && !strchr(peer->text, ':')) {
        return error_set(error, "the other port needs its client and a colon, as in \"mixer:in\" "
                                "or \"*:*Keystation*\"");
    }
    return !strchr(own->text, ':') ||
           error_set(error, "name the synth's port first, without its client, and then the other "
                            "with its client, as in 'monitor_1: \"mixer:in\"'");
}

bool connections_read(const YamlNode *map, ConnectionRules *rules, uint32_t *line, Error *error) {
    if (map->kind != YAML_MAP) {
        return error_set(error, "give lines such as 'monitor_1: \"mixer:in\"'");
    }
    for (size_t i = 0; i < map->count; i++) {
        const YamlItems peers = yaml_one_or_more(yaml_value(map, i));
        *line = yaml_key(map, i)->line;
        for (size_t p = 0; p < peers.count; p++) {
            if (!connections_add_rule(yaml_key(map, i), &peers.items[p], rules, error)) {
                return false;
            }
        }
    }
    return true;
}

static bool same_pattern(const PortPattern *a, const PortPattern *b) {
    return strcmp(a->text, b->text) == 0 && a->first == b->first &&
           a->range_count == b->range_count;
}

bool connections_has_rule(const ConnectionRules *rules, const ConnectionRule *rule) {
    for (size_t i = 0; i < rules->count; i++) {
        if (same_pattern(&rules->rules[i].own, &rule->own) &&
            same_pattern(&rules->rules[i].peer, &rule->peer)) {
            return true;
        }
    }
    return false;
}

void connections_print_pattern(const PortPattern *pattern,
                               char text[static PORT_PATTERN_TEXT_SIZE]) {
    if (pattern->range_count == 0) {
        (void)c_snprintf(text, PORT_PATTERN_TEXT_SIZE, "%s", pattern->text);
    } else {
        (void)c_snprintf(text, PORT_PATTERN_TEXT_SIZE, "%s%u..%u", pattern->text, pattern->first,
                         pattern->first + pattern->range_count - 1);
    }
}

static bool is_single(const PortPattern *pattern) {
    return pattern->range_count == 0 && !strpbrk(pattern->text, "*?");
}

/* Brackets are common in the names of MIDI ports, so they stand for themselves. */
static bool matches(const char *pattern, const char *name) {
    char escaped[2 * PORT_PATTERN_LIMIT + 1];
    size_t length = 0;
    for (; *pattern; pattern++) {
        if (*pattern == '[' || *pattern == '\\') {
            escaped[length++] = '\\';
        }
        escaped[length++] = *pattern;
    }
    escaped[length] = '\0';
    return c_fnmatch(escaped, name, 0) == 0;
}

/* The match that follows `previous` in natural order, where in_9 comes before in_10. */
static const char *next_match(const char *pattern, const char *const *names, const char *previous) {
    const char *next = NULL;
    for (; *names; names++) {
        if (matches(pattern, *names) && (!previous || strverscmp(*names, previous) > 0) &&
            (!next || strverscmp(*names, next) < 0)) {
            next = *names;
        }
    }
    return next;
}

/* Moves `name` on to the pattern's n-th port, which in a range may be absent. False at the end. */
static bool step(const PortPattern *pattern, const char *const *names, uint32_t n,
                 const char **name) {
    if (pattern->range_count > 0) {
        char numbered[PORT_PATTERN_TEXT_SIZE];
        (void)c_snprintf(numbered, sizeof numbered, "%s%u", pattern->text, pattern->first + n);
        *name = next_match(numbered, names, NULL);
        return n < pattern->range_count;
    }
    if (n == 0 || !is_single(pattern)) {
        *name = next_match(pattern->text, names, *name);
    }
    return *name != NULL;
}

/* How many steps of a range can still reach a port. Walking all of a large range would delay every
 * new connection. */
static uint32_t steps_with_ports(const PortPattern *pattern, const char *const *names) {
    if (pattern->range_count == 0) {
        return UINT32_MAX;
    }
    unsigned long highest = 0;
    for (; *names; names++) {
        const char *digits = strchr(*names, '\0');
        while (digits > *names && c_isdigit((unsigned char)digits[-1])) {
            digits--;
        }
        highest = larger(highest, smaller(strtoul(digits, NULL, 10), PORT_NUMBER_MAX));
    }
    return highest < pattern->first ? 0 : (uint32_t)highest - pattern->first + 1;
}

bool connections_names_a_port(const PortPattern *pattern, const char *const *names) {
    const uint32_t limit = steps_with_ports(pattern, names);
    const char *name = NULL;
    for (uint32_t n = 0; n < limit && step(pattern, names, n, &name); n++) {
        if (name) {
            return true;
        }
    }
    return false;
}

void connections_visit_pairs(const ConnectionRule *rule, const char *const *own_names,
                             const char *const *peer_names, PairVisitor *visit, void *context) {
    const size_t limit = is_single(&rule->own) && is_single(&rule->peer)
                             ? 1
                             : smaller(steps_with_ports(&rule->own, own_names),
                                       steps_with_ports(&rule->peer, peer_names));
    const char *own = NULL;
    const char *peer = NULL;
    for (uint32_t n = 0; n < limit && step(&rule->own, own_names, n, &own) &&
                         step(&rule->peer, peer_names, n, &peer);
         n++) {
        if (own && peer) {
            visit(context, own, peer);
        }
    }
}
