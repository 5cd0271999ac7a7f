#include "config/grouping.h"

#include "base/c_locale.h"
#include "config/range.h"

#include <math.h>
#include <string.h>

static void group_directly(InstrumentPorts *ports) {
    const uint32_t last = ports->counts.partial_groups - 1;
    for (uint32_t k = 0; k < PARTIAL_LIMIT; k++) {
        ports->group_of_partial[k] = (uint8_t)(k < last ? k : last);
    }
}

static void group_interleaved(InstrumentPorts *ports) {
    for (uint32_t k = 0; k < PARTIAL_LIMIT; k++) {
        ports->group_of_partial[k] = (uint8_t)(k % ports->counts.partial_groups);
    }
}

/* Each group takes an equal share of the octaves that are left, in whole partials, and is at least
 * as wide as the one before. */
static void group_logarithmically(InstrumentPorts *ports, uint32_t partial_count) {
    const uint32_t last = ports->counts.partial_groups - 1;
    const double end = fmax(partial_count, ports->counts.partial_groups);
    memset(ports->group_of_partial, (int)last, sizeof ports->group_of_partial);
    double first = 0;
    double width = 1;
    for (uint32_t group = 0; group < last; group++) {
        const double groups_left = ports->counts.partial_groups - group;
        const double ideal = (first + 1) * (pow((end + 1) / (first + 1), 1 / groups_left) - 1);
        width = fmin(fmax(round(ideal), width), floor((end - first) / groups_left));
        memset(&ports->group_of_partial[(size_t)first], (int)group, (size_t)width);
        first += width;
    }
}

/* `owners` holds each partial's group plus 1, or 0 while it has none. */
static bool claim_range(const YamlNode *node, uint32_t group, uint32_t *owners, Error *error) {
    const char *text = node->kind == YAML_SCALAR ? node->text : "[...]";
    NumberRange range;
    if (!range_parse(text, PARTIAL_LIMIT, &range)) {
        return error_set(error, "'%.40s' is no partial from 1 to %d and no range such as 5-8", text,
                         PARTIAL_LIMIT);
    }
    for (uint32_t k = range.first; k <= range.last; k++) {
        if (owners[k - 1] != 0) {
            return error_set(error, "partial %u is listed twice; give it one port", k);
        }
        owners[k - 1] = group + 1;
    }
    return true;
}

static bool claim_group(const YamlNode *node, uint32_t group, uint32_t *owners, Error *error) {
    if (node->kind != YAML_LIST || node->count == 0) {
        return claim_range(node, group, owners, error);
    }
    for (size_t i = 0; i < node->count; i++) {
        if (!claim_range(&node->items[i], group, owners, error)) {
            return false;
        }
    }
    return true;
}

static bool group_as_listed(const YamlNode *list, InstrumentPorts *ports, Error *error) {
    uint32_t owners[PARTIAL_LIMIT] = {0};
    for (uint32_t group = 0; group < list->count; group++) {
        if (!claim_group(&list->items[group], group, owners, error)) {
            return false;
        }
    }
    ports->counts.partial_groups = (uint32_t)list->count;
    for (uint32_t k = 0; k < PARTIAL_LIMIT; k++) {
        if (owners[k] == 0 && k + 1 < PARTIAL_LIMIT && owners[k + 1] != 0) {
            return error_set(error, "partial %u is left out; add it to a range", k + 1);
        }
        ports->group_of_partial[k] = (uint8_t)((owners[k] ? owners[k] : list->count) - 1);
    }
    return true;
}

bool grouping_read(const YamlNode *node, uint32_t partial_count, InstrumentPorts *ports,
                   Error *error) {
    if (node && node->kind == YAML_LIST && node->count > 0) {
        return group_as_listed(node, ports, error);
    }
    const char *rule = node ? node->text : "direct";
    if (c_strcasecmp(rule, "direct") == 0) {
        group_directly(ports);
    } else if (c_strcasecmp(rule, "interleaved") == 0) {
        group_interleaved(ports);
    } else if (c_strcasecmp(rule, "log") == 0) {
        group_logarithmically(ports, partial_count);
    } else {
        return error_set(error, "use direct, interleaved, log, or a list such as [1, 2-4, 5-80]");
    }
    return true;
}
