#include "config/connections.h"
#include "support/scratch.h"

#include <stdio.h>
#include <string.h>

enum {
    PAIRS_SIZE = 256
};

static void add_pair(void *context, const char *own, const char *peer) {
    char *pairs = context;
    const size_t used = strlen(pairs);
    (void)snprintf(pairs + used, PAIRS_SIZE - used, "%s>%s ", own, peer);
}

static bool read_rule(const char *own, const char *peer, ConnectionRules *rules, Error *error) {
    YamlNode items[] = {{.kind = YAML_SCALAR, .text = own}, {.kind = YAML_SCALAR, .text = peer}};
    const YamlNode map = {.kind = YAML_MAP, .count = 1, .items = items};
    uint32_t line = 0;
    rules->count = 0;
    return connections_read(&map, rules, &line, error);
}

static void assert_pairs(const char *own, const char *peer, const char *expected) {
    static const char *const OWN[] = {"p_10", "p_9", "p_8", "midi_in", NULL};
    static const char *const PEERS[] = {"m:in_2", "m:in_10", "m:in_1", "a2j:Keys [20]", NULL};
    static ConnectionRules rules;
    Error error;
    char pairs[PAIRS_SIZE] = "";
    assert_true(read_rule(own, peer, &rules, &error));
    connections_visit_pairs(&rules.rules[0], OWN, PEERS, add_pair, pairs);
    assert_string_equal(pairs, expected);
}

static void ports_pair_up_in_natural_order(void **state) {
    (void)state;
    assert_pairs("p_*", "m:*", "p_8>m:in_1 p_9>m:in_2 p_10>m:in_10 ");
    assert_pairs("p_8..10", "m:in_0..2", "p_9>m:in_1 p_10>m:in_2 ");
    assert_pairs("p_9..99999", "m:in_1..99999", "p_9>m:in_1 p_10>m:in_2 ");
    assert_pairs("p_8", "m:in_2..99999", "p_8>m:in_2 p_8>m:in_10 ");
    assert_pairs("p_8", "m:in_21..99999", "");
    assert_pairs("p_?", "m:in_1", "p_8>m:in_1 p_9>m:in_1 ");
    assert_pairs("p_8", "m:in_?", "p_8>m:in_1 p_8>m:in_2 ");
    assert_pairs("midi_in", "a2j:Keys [20]", "midi_in>a2j:Keys [20] ");
    assert_pairs("p_8", "absent:in", "");
}

static void a_rule_that_is_the_wrong_way_round_is_explained(void **state) {
    (void)state;
    static ConnectionRules rules;
    Error error;
    assert_false(read_rule("m:in_1", "p_8", &rules, &error));
    assert_mentions(error, "the synth's port first");
    assert_false(read_rule("midi_in", "*Keys*", &rules, &error));
    assert_mentions(error, "needs its client and a colon");
    assert_false(read_rule("p_9..8", "m:in_1", &rules, &error));
    assert_mentions(error, "no range");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ports_pair_up_in_natural_order),
        cmocka_unit_test(a_rule_that_is_the_wrong_way_round_is_explained),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
