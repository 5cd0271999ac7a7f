/* The report's which-is-which test, and its only script. */
#ifndef GLOOO_REPORT_BLIND_TEST_H
#define GLOOO_REPORT_BLIND_TEST_H

#include "report/listening.h"

void section_blind_test(FILE *stream, const Listening *listening);

#endif
