#include "verify/unit/runs.h"

#include "verify/unit/suite.h"

#include <hdf5.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

program start_words(const char *format, ...)
{
    char line[2048], *rest;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);

    const char *words[64] = {strtok_r(line, " ", &rest)};
    for (size_t i = 1; words[i - 1]; ++i) {
        ck_assert_uint_lt(i, ECF_COUNT(words));
        words[i] = strtok_r(NULL, " ", &rest);
    }
    return start_program(scratch_path("."), words);
}

const char *text_in(const char *name)
{
    return read_file(scratch_path(name), NULL);
}

bool has_file(const char *name)
{
    return file_exists(scratch_path(name));
}

void sleep_seconds(double seconds)
{
    nanosleep(&(struct timespec){(time_t)seconds, (long)(1e9 * fmod(seconds, 1))}, NULL);
}

void wait_for_file(const char *name)
{
    const char *const path = scratch_path(name);
    for (int tries = 0; !file_exists(path) && tries < 60000; ++tries)
        sleep_seconds(0.002);
    ck_assert_msg(file_exists(path), "%s never appeared", name);
}

double *read_dataset(const char *name, const char *dataset, size_t *count)
{
    const hid_t file = H5Fopen(scratch_path(name), H5F_ACC_RDONLY, H5P_DEFAULT);
    const hid_t set = H5Dopen2(file, dataset, H5P_DEFAULT), space = H5Dget_space(set);
    ck_assert_msg(space >= 0, "%s has no dataset %s", name, dataset);
    *count = (size_t)H5Sget_simple_extent_npoints(space);
    double *const values = calloc(*count, sizeof *values);
    ck_assert_int_ge(H5Dread(set, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values), 0);
    H5Sclose(space);
    H5Dclose(set);
    H5Fclose(file);
    return values;
}

typedef struct {
    const char *first, *second;
    size_t datasets, differences;
} comparison;

static herr_t compare_dataset(hid_t file, const char *name, const H5L_info_t *link, void *context)
{
    (void)link;
    comparison *const compared = context;
    const hid_t set = H5Dopen2(file, name, H5P_DEFAULT), type = H5Dget_type(set);
    const bool numbers = H5Tget_class(type) == H5T_FLOAT;
    H5Tclose(type);
    H5Dclose(set);
    if (!numbers)
        return 0;

    size_t count, other_count;
    double *const a = read_dataset(compared->first, name, &count);
    double *const b = read_dataset(compared->second, name, &other_count);
    ck_assert_uint_eq(count, other_count);
    for (size_t i = 0; i < count; ++i)
        compared->differences += a[i] != b[i] || signbit(a[i]) != signbit(b[i]);
    ++compared->datasets;
    free(a);
    free(b);
    return 0;
}

size_t values_that_differ(const char *first, const char *second)
{
    comparison compared = {.first = first, .second = second};
    const hid_t file = H5Fopen(scratch_path(first), H5F_ACC_RDONLY, H5P_DEFAULT);
    H5Literate(file, H5_INDEX_NAME, H5_ITER_INC, NULL, compare_dataset, &compared);
    H5Fclose(file);
    ck_assert_uint_ge(compared.datasets, 4); /* the fewest: a checkpoint in 1-D */
    return compared.differences;
}

void assert_same_run(const char *first, const char *second)
{
    const size_t differences =
        values_that_differ(text_of("%s/checkpoint.h5", first), text_of("%s/checkpoint.h5", second));
    ck_assert_msg(differences == 0, "%zu values differ between %s and %s", differences, first,
                  second);
    ck_assert_msg(strcmp(text_in(text_of("%s/history.csv", first)),
                         text_in(text_of("%s/history.csv", second))) == 0,
                  "the histories of %s and %s differ", first, second);
}

int count_of(const char *text, const char *part)
{
    int count = 0;
    for (const char *at = strstr(text, part); at; at = strstr(at + 1, part))
        ++count;
    return count;
}
