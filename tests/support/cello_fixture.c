#include "support/cello_fixture.h"

#include "model/file/model_file.h"

int cello_setup(void **model) {
    Error error;
    *model = model_load("models/cello.glooo", &error);
    return *model == NULL;
}

int cello_teardown(void **model) {
    model_free(*model);
    return 0;
}
