/* Damaged copies of the sample meshes, through the readers and on to a verdict. The sanitizers make
 * this a fuzzer. $ECFLUX_FUZZ_RUNS sets the copies of each file, and $ECFLUX_FUZZ_SEED the damage.
 */
#include "fields/read.h"
#include "verify/fields/measure.h"
#include "verify/unit/meshes.h"
#include "verify/unit/programs.h"
#include "verify/unit/suite.h"

#include <ctype.h>
#include <gsl/gsl_rng.h>
#include <stdlib.h>
#include <string.h>

enum {
    ROOM = 1 << 16,
    CUTS = 100
};

typedef struct {
    char bytes[ROOM];
    size_t size;
} text;

static glob_t samples;

static unsigned long setting(const char *name, unsigned long otherwise)
{
    const char *const value = getenv(name);
    return value ? strtoul(value, NULL, 10) : otherwise;
}

/* A copy of the whole folder, so that a damaged file still finds its parts. */
static const char *copy_of(int sample, text *whole)
{
    const char *const folder = scratch_path("meshes"), *const path = samples.gl_pathv[sample];
    assert_exit(run_program(ARGS("cp", "-R", mesh_folder(), folder)), 0);
    const char *const bytes = read_file(path, &whole->size);
    ck_assert_uint_lt(whole->size, ROOM / 2);
    memcpy(whole->bytes, bytes, whole->size);
    return text_of("%s%s", folder, strrchr(path, '/'));
}

/* A file that is truncated and written again is flushed to the disk, which a new one is not. */
static void replace_file(const char *path, const char *bytes, size_t size)
{
    remove(path);
    write_bytes(path, bytes, size);
}

/* ---- Cuts ------------------------------------------------------------------------------------ */

static bool holds_the_same(const ecf_field_file *part, const ecf_field_file *whole)
{
    for (int column = 0; column < ECF_FIELD_COLUMNS; column++)
        if (part->of[column] &&
            (!whole->of[column] || part->count > whole->count ||
             memcmp(part->of[column], whole->of[column], part->count * sizeof(double)) != 0))
            return false;
    return true;
}

/* Legacy VTK and Tecplot have no mark at their end. A cut between two arrays or zones leaves a
 * whole file, whose cells then fail to fill the box, or whose time is another. */
START_TEST(a_cut_file_never_gives_other_values_in_silence)
{
    static text sample;
    const char *const path = copy_of(_i, &sample);
    ecf_field_file whole, part;
    ecf_error error;
    assert_ok(ecf_field_file_read(path, (ecf_column_names){0}, &whole, &error), &error);
    const size_t step = getenv("ECFLUX_FUZZ_RUNS") ? 1 : sample.size / CUTS + 1;
    for (size_t lost = 1; lost <= sample.size; lost += lost < 20 ? 1 : step) {
        replace_file(path, sample.bytes, sample.size - lost);
        const ecf_status status = ecf_field_file_read(path, (ecf_column_names){0}, &part, &error);
        const bool is_told = status == ECF_INVALID
                                 ? strstr(error.message, path) != NULL
                                 : strstr(part.notes.text, "cut short") || part.time < whole.time;
        ck_assert_msg(is_told || (status == ECF_OK && holds_the_same(&part, &whole)),
                      "%s, less %zu bytes: status %d", path, lost, status);
        ecf_field_file_free(&part);
    }
    ecf_field_file_free(&whole);
}
END_TEST

/* ---- Any damage ------------------------------------------------------------------------------ */

static void splice(text *t, size_t at, size_t removed, const char *added, size_t size)
{
    removed = removed < t->size - at ? removed : t->size - at;
    if (t->size - removed + size > ROOM)
        return;
    memmove(t->bytes + at + size, t->bytes + at + removed, t->size - at - removed);
    memcpy(t->bytes + at, added, size);
    t->size = t->size - removed + size;
}

/* Numbers at the edges of what the readers hold, in place of one of the file's. */
static void replace_number(text *t, size_t at, gsl_rng *random)
{
    static const char *const numbers[] = {
        "0",    "1",         "2",          "3",          "7",
        "12",   "-1",        "0.5",        "",           "255",
        "1025", "134217729", "2147483648", "4294967297", "18446744073709551615",
        "1e99", "1e308",     "1e-320",     "nan",        "-inf",
        "3*1"};
    while (at < t->size && !isdigit((unsigned char)t->bytes[at]))
        at++;
    size_t end = at;
    while (end < t->size && (isdigit((unsigned char)t->bytes[end]) || t->bytes[end] == '.'))
        end++;
    const char *const number = numbers[gsl_rng_uniform_int(random, ECF_COUNT(numbers))];
    splice(t, at, end - at, number, strlen(number));
}

static ecf_span line_about(const text *t, size_t at)
{
    const char *const before = memrchr(t->bytes, '\n', at);
    const char *const after = memchr(t->bytes + at, '\n', t->size - at);
    return (ecf_span){before ? before + 1 - t->bytes : 0,
                      after ? after + 1 - t->bytes : (int64_t)t->size};
}

/* Whole lines keep the syntax, and so reach further than bytes do. */
static void damage(text *t, const text *sample, gsl_rng *random)
{
    const size_t at = gsl_rng_uniform_int(random, t->size + 1);
    const size_t from = gsl_rng_uniform_int(random, sample->size);
    const ecf_span line = line_about(t, at), other = line_about(sample, from);
    const char byte = (char)gsl_rng_uniform_int(random, 256);
    switch (gsl_rng_uniform_int(random, 8)) {
    case 0:
        splice(t, at, 1, &byte, 1);
        break;
    case 1:
        splice(t, at, 1, sample->bytes + from, 1);
        break;
    case 2:
        splice(t, at, 1 + gsl_rng_uniform_int(random, 16), "", 0);
        break;
    case 3:
        splice(t, (size_t)line.first, (size_t)(line.end - line.first), "", 0);
        break;
    case 4:
        splice(t, (size_t)line.first, 0, sample->bytes + other.first,
               (size_t)(other.end - other.first));
        break;
    default:
        replace_number(t, at, random);
    }
}

START_TEST(any_damage_is_read_or_refused)
{
    static text sample, copy;
    static ecf_settings settings;
    static ecf_field_result result;
    const char *const path = copy_of(_i, &sample);
    const unsigned long seed = setting("ECFLUX_FUZZ_SEED", 1);
    gsl_rng *const random = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(random, 1000 * seed + (unsigned long)_i);
    ecf_error error;
    /* These fill the unit box. A channel has periodic sides and walls. */
    const char *const name = strstr(path, "-1d-") ? "density-wave" : "channel";
    assert_ok(ecf_settings_set(&settings, "case", name, &error), &error);
    assert_ok(ecf_settings_set(&settings, "eos", "perfect", &error), &error);
    ecf_field_case against = {.settings = &settings, .time = 0.25};
    assert_ok(ecf_field_measure(&against, path, &result, &error), &error);

    for (unsigned long run = 0; run < setting("ECFLUX_FUZZ_RUNS", 150); run++) {
        copy = sample;
        for (unsigned long n = gsl_rng_uniform_int(random, 3) + 1; n > 0; n--)
            damage(&copy, &sample, random);
        replace_file(path, copy.bytes, copy.size);
        against.averages = run % 4 == 0;
        *error.message = '\0';
        const ecf_status status = ecf_field_measure(&against, path, &result, &error);
        ck_assert_msg(status == ECF_OK || (status == ECF_INVALID && *error.message),
                      "seed %lu, run %lu of %s: status %d, %s", seed, run, path, status,
                      error.message);
    }
    ecf_setup_free(against.setup);
    gsl_rng_free(random);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("fuzz", &tests);
    if (getenv("ECFLUX_FUZZ_RUNS"))
        tcase_set_timeout(tests, 0);
    samples = mesh_files(mesh_folder());
    tcase_add_loop_test(tests, a_cut_file_never_gives_other_values_in_silence, 0,
                        (int)samples.gl_pathc);
    tcase_add_loop_test(tests, any_damage_is_read_or_refused, 0, (int)samples.gl_pathc);
    return suite;
}
