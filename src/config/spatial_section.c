#include "config/spatial_section.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "base/suggest.h"
#include "config/keys.h"
#include "config/renderer_presets.h"

#include <string.h>

#define AT(field) .offset = offsetof(RendererSpec, field)
#define TEXT .low = 1, .high = RENDERER_TEXT_SIZE - 1

/* The preset comes first, as the rest overrides it, and the templates last, as their meaning
 * depends on the rest. Their `offset` is their Occasion. */
static const Key KEYS[] = {
    {"preset", .kind = KEY_RENDERER_PRESET},
    {"name", KEY_TEXT, AT(name), TEXT},
    {"host", KEY_TEXT, AT(host), TEXT},
    {"port", KEY_WHOLE, AT(port), .low = 1, .high = UDP_PORT_MAX},
    {"protocol", .kind = KEY_PROTOCOL},
    {"bundles", KEY_SWITCH, AT(bundles)},
    {"first_source", KEY_WHOLE, AT(first_source), .high = SOURCE_NUMBER_MAX},
    {"last_source", KEY_WHOLE, AT(last_source), .high = SOURCE_NUMBER_MAX},
    {"shared_noise", KEY_SWITCH, AT(shared_noise)},
    {"unit_m", KEY_REAL, AT(unit_m), .low = 0.001, .high = 1000},
    {"distance_limit", KEY_REAL, AT(distance_limit), .high = 100000},
    {"rate_hz", KEY_REAL, AT(rate_hz), .low = 1, .high = 200},
    {"messages_per_s", KEY_WHOLE, AT(messages_per_s), .high = 1000000},
    {"refresh_s", KEY_REAL, AT(refresh_s), .high = 3600},
    {"start", KEY_TEMPLATES, .offset = OCCASION_START},
    {"create", KEY_TEMPLATES, .offset = OCCASION_CREATE},
    {"move", KEY_TEMPLATES, .offset = OCCASION_MOVE},
    {"stop", KEY_TEMPLATES, .offset = OCCASION_STOP},
};

static bool read_either(const char *text, const char *first, const char *second, bool *is_second,
                        Error *error) {
    *is_second = c_strcasecmp(text, second) == 0;
    return *is_second || c_strcasecmp(text, first) == 0 ||
           error_set(error, "'%.40s' is neither %s nor %s", text, first, second);
}

bool spatial_section_read_monitor(const YamlNode *value, Config *config, Error *error) {
    return read_either(value->text, "stereo", "binaural", &config->spatial.is_binaural, error);
}

static const Key *find_key(const char *name, Error *error) {
    Suggestion suggestion = {.typed = name};
    for (size_t i = 0; i < COUNT_OF(KEYS); i++) {
        if (c_strcasecmp(name, KEYS[i].name) == 0) {
            return &KEYS[i];
        }
        suggest_consider(&suggestion, KEYS[i].name);
    }
    if (suggestion.nearest) {
        error_set(error, "unknown key '%.80s'; did you mean '%s'?", name, suggestion.nearest);
    } else {
        error_set(error, "unknown key '%.80s'; docs/reference/config.md lists a renderer's keys",
                  name);
    }
    return NULL;
}

static bool add_template(RendererSpec *renderer, Occasion occasion, const char *text,
                         Error *error) {
    Templates *templates = &renderer->templates[occasion];
    const size_t length = strlen(text);
    if (templates->count == TEMPLATE_LIMIT || length == 0 || length >= RENDERER_TEXT_SIZE) {
        return error_set(error, "give up to %d messages of 1 to %d bytes, each in quotes",
                         TEMPLATE_LIMIT, RENDERER_TEXT_SIZE - 1);
    }
    memcpy(templates->texts[templates->count++], text, length + 1);
    return renderer_check(renderer, text, occasion, error);
}

static bool store(RendererSpec *renderer, const Key *key, const char *text, Error *error) {
    if (key->kind == KEY_TEMPLATES) {
        return add_template(renderer, (Occasion)key->offset, text, error);
    }
    if (key->kind != KEY_PROTOCOL) {
        return key_store(key, text, renderer, error);
    }
    bool is_xml = false;
    const bool ok = read_either(text, "osc", "xml", &is_xml, error);
    const Protocol protocol = is_xml ? PROTOCOL_XML : PROTOCOL_OSC;
    if (protocol != renderer->protocol) {
        memset(renderer->templates, 0,
               sizeof renderer->templates); /* the preset's templates no longer apply */
    }
    renderer->protocol = protocol;
    return ok;
}

static bool apply_settings(RendererSpec *renderer, const Setting *settings, Error *error) {
    bool ok = settings != NULL;
    for (; ok && settings->key; settings++) {
        const Key *key = find_key(settings->key, error);
        ok = key && store(renderer, key, settings->value, error);
    }
    return ok;
}

static bool apply_value(RendererSpec *renderer, const Key *key, const YamlNode *value,
                        uint32_t *line, Error *error) {
    *line = value->line;
    if (key->kind == KEY_TEMPLATES) {
        renderer->templates[key->offset].count = 0;
    } else if (value->kind != YAML_SCALAR) {
        return error_set(error, "give one value, not a list or section");
    }
    if (key->kind == KEY_RENDERER_PRESET) {
        return apply_settings(renderer, renderer_preset_find(value->text, error), error);
    }
    const YamlItems texts = yaml_one_or_more(value);
    bool ok = true;
    for (size_t i = 0; ok && i < texts.count; i++) {
        *line = texts.items[i].line;
        ok = store(renderer, key, texts.items[i].text, error);
    }
    return ok;
}

/* A lone name is short for {preset: name}. */
static bool gather(const YamlNode *node, const YamlNode **values, uint32_t *line, Error *error) {
    values[0] = node->kind == YAML_MAP ? NULL : node;
    for (size_t i = 0; node->kind == YAML_MAP && i < node->count; i++) {
        *line = yaml_key(node, i)->line;
        const Key *key = find_key(yaml_key(node, i)->text, error);
        if (!key) {
            return false;
        }
        if (values[key - KEYS]) {
            return error_set(error, "'%s' is given twice; begin each renderer with '- '",
                             key->name);
        }
        values[key - KEYS] = yaml_value(node, i);
    }
    return true;
}

static bool check_whole(const RendererSpec *renderer, Error *error) {
    if (renderer->templates[OCCASION_MOVE].count == 0) {
        return error_set(error, "name a preset, or give the message that moves a source, as in "
                                "'move: \"/source/{source}/azimuth {azimuth}\"'");
    }
    if (renderer->port == 0) {
        return error_set(error, "give the port that it listens on, as in 'port: 9000'");
    }
    return renderer->first_source <= renderer->last_source ||
           error_set(error, "first_source is %u, but its last source is %u", renderer->first_source,
                     renderer->last_source);
}

static bool read_renderer(const YamlNode *node, RendererSpec *renderer, uint32_t *line,
                          Error *error) {
    const YamlNode *values[COUNT_OF(KEYS)] = {NULL};
    if (!gather(node, values, line, error) || !apply_settings(renderer, RENDERER_DEFAULTS, error)) {
        return false;
    }
    for (size_t i = 0; i < COUNT_OF(KEYS); i++) {
        if (values[i] && values[i]->kind != YAML_NULL &&
            !apply_value(renderer, &KEYS[i], values[i], line, error)) {
            return error_prefix(error, "%s", KEYS[i].name);
        }
    }
    *line = node->line;
    return check_whole(renderer, error);
}

bool spatial_section_read_renderers(const YamlNode *value, Config *config, uint32_t *line,
                                    Error *error) {
    SpatialConfig *spatial = &config->spatial;
    const YamlItems renderers = yaml_one_or_more(value);
    bool ok = renderers.count <= RENDERER_LIMIT ||
              error_set(error, "more than %d renderers", RENDERER_LIMIT);
    for (size_t i = 0; ok && i < renderers.count; i++) {
        ok = read_renderer(&renderers.items[i], &spatial->renderers[spatial->renderer_count++],
                           line, error);
    }
    return ok;
}
