/* What the encoder and the decoder agree on; docs/reference/model-format.md describes it. */
#ifndef GLOOO_MODEL_FILE_FORMAT_H
#define GLOOO_MODEL_FILE_FORMAT_H

#define FORMAT_MAGIC "\x89GLOOO\r\n"

/* A section whose tag starts with a lower-case letter is optional. */
#define TAG_HEAD "HEAD"
#define TAG_SOUND "SOND"
#define TAG_REPLAY "traj"
#define TAG_BRIGHTNESS "brit"
#define TAG_END "DONE"

enum {
    MODEL_FORMAT_VERSION = 3,
    MODEL_LIMIT_MIB = 512,
};

enum {
    MAGIC_SIZE = 8,
    TAG_SIZE = 4,
    ATTACK_CODE_ONE = 2048,  /* an attack point is (code / ATTACK_CODE_ONE)^2 */
    SIMPLE_TABLES = 255,     /* in place of the shift, from version 2 on */
    QUANTILE_SHIFT_MAX = 40, /* a quantile is code / 2^shift */
};

#endif
