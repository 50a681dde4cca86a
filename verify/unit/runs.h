/* Test support: `ecflux run` and the files that it writes. */
#ifndef ECF_UNIT_RUNS_H
#define ECF_UNIT_RUNS_H

#include "verify/unit/programs.h"

/* Splits the formatted text at spaces, and runs it in this test's own folder. So the paths in it
 * are relative, and scratch_path finds the files. */
program start_words(const char *format, ...) ECF_PRINTF(1, 2);
#define RUN_WORDS(...) finish_program(start_words(__VA_ARGS__))

/* The rest take names in this test's own folder. */
const char *text_in(const char *name);
bool has_file(const char *name);
void wait_for_file(const char *name);
void sleep_seconds(double seconds);

/* All values of a dataset, read with HDF5 alone. Free the result. */
double *read_dataset(const char *name, const char *dataset, size_t *count);

/* How many values differ in any bit, over all datasets of numbers in two HDF5 files. */
size_t values_that_differ(const char *first, const char *second);

/* The same checkpointed state and the same history.csv in two output folders. */
void assert_same_run(const char *first, const char *second);

int count_of(const char *text, const char *part);

#endif
