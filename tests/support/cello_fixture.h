/* The shipped cello as the state of a group of tests. */
#ifndef GLOOO_TESTS_SUPPORT_CELLO_FIXTURE_H
#define GLOOO_TESTS_SUPPORT_CELLO_FIXTURE_H

int cello_setup(void **model);
int cello_teardown(void **model);

#endif
