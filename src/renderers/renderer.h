/* Encodes the messages for an external renderer, as docs/reference/config.md describes them. Opens
 * no sockets. */
#ifndef GLOOO_RENDERERS_RENDERER_H
#define GLOOO_RENDERERS_RENDERER_H

#include "base/error.h"
#include "renderers/spec.h"

bool renderer_equals(const RendererSpec *a, const RendererSpec *b);

/* Fills in a template, and returns the message's size, or 0 on failure. `source` may be NULL. */
size_t renderer_write(const RendererSpec *renderer, const char *template, const Source *source,
                      uint8_t message[static ENCODED_LIMIT], Error *error);

/* Whether the template can be written for every source. */
MUST_CHECK bool renderer_check(const RendererSpec *renderer, const char *template,
                               Occasion occasion, Error *error);

#endif
