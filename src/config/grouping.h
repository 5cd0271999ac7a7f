/* Which partial goes to which port. Partials and groups count from 0 here. */
#ifndef GLOOO_CONFIG_GROUPING_H
#define GLOOO_CONFIG_GROUPING_H

#include "engine/engine.h"
#include "io/yaml.h"

/* Sets group_of_partial from the value of outputs.grouping: a rule's name, or a list of ranges,
 * which also sets the number of groups. NULL means direct. The error names no file or line. */
MUST_CHECK bool grouping_read(const YamlNode *node, uint32_t partial_count, InstrumentPorts *ports,
                              Error *error);

#endif
