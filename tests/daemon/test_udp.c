#include "config/config.h"
#include "daemon/net/udp.h"
#include "support/memory_file.h"
#include "support/test.h"

#include <arpa/inet.h>
#include <string.h>

static const Log LOG = {.program = "test", .quiet = true};

/* Nothing is sent: the addresses are only compared. */
static bool may_send(const Config *config, const char *host, Error *error) {
    UdpAddress address = {.any.sa_family = strchr(host, ':') ? AF_INET6 : AF_INET};
    void *place = strchr(host, ':') ? (void *)&address.v6.sin6_addr : (void *)&address.v4.sin_addr;
    assert_int_equal(inet_pton(address.any.sa_family, host, place), 1);
    return udp_check_sender(&address, &config->osc.allow, error);
}

static bool load(const char *text, Config *config, Error *error) {
    return config_load(memory_file(text), false, &LOG, config, error);
}

static void only_the_listed_senders_and_loopback_pass(void **state) {
    (void)state;
    Config config;
    Error error;
    assert_true(load("", &config, &error) && may_send(&config, "203.0.113.9", &error));
    assert_true(
        load("osc: {allow: [192.0.2.7, 198.51.100.64/26, '2001:db8::/33']}", &config, &error));
    assert_true(may_send(&config, "192.0.2.7", &error));
    assert_true(may_send(&config, "::ffff:192.0.2.7", &error));
    assert_true(may_send(&config, "198.51.100.127", &error));
    assert_true(may_send(&config, "2001:db8:7fff::1", &error));
    assert_true(may_send(&config, "127.0.0.2", &error) && may_send(&config, "::1", &error));
    assert_false(may_send(&config, "2001:db8:8000::1", &error));
    assert_false(may_send(&config, "198.51.100.128", &error));
    assert_false(may_send(&config, "::ffff:192.0.2.6", &error));
    assert_string_equal(error.message, "192.0.2.6 may not send; add it to osc.allow in the config");
    assert_true(load("osc: {allow: 0.0.0.0/0}", &config, &error));
    assert_true(may_send(&config, "203.0.113.9", &error));
    assert_false(may_send(&config, "2001:db8::1", &error));
}

static void a_wrong_entry_is_named_with_its_line(void **state) {
    (void)state;
    Config config;
    Error error;
    assert_false(load("osc:\n  allow:\n  - 192.0.2.7\n  - 192.0.2.0/33", &config, &error));
    assert_non_null(strstr(error.message, ":4: osc.allow: '192.0.2.0/33' is no IP address"));
    assert_false(load("osc: {allow: [tablet]}", &config, &error));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_the_listed_senders_and_loopback_pass),
        cmocka_unit_test(a_wrong_entry_is_named_with_its_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
