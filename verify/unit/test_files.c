#include "run/provenance.h"
#include "text/csv.h"
#include "text/json.h"
#include "verify/unit/runs.h"
#include "verify/unit/suite.h"

#include <float.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

static ecf_error error;

START_TEST(folders_are_made_along_the_path)
{
    assert_ok(ecf_make_folders(scratch_path("a/b c//d/"), &error), &error);
    assert_ok(ecf_make_folders(scratch_path("a/b c"), &error), &error);
    write_file(scratch_path("a/b c/d/file"), "");
    ck_assert_int_eq(ecf_make_folders(scratch_path("a/b c/d/file/e"), &error), ECF_IO);
    assert_contains(error.message, "d/file': Not a directory");
    ck_assert_int_eq(ecf_make_folders("", &error), ECF_IO);
    ck_assert_str_eq(ecf_path_folder("name").text, ".");
    ck_assert_str_eq(ecf_path_folder("/name").text, "/");
    ck_assert_str_eq(ecf_path_folder("a/b/name").text, "a/b");
}
END_TEST

START_TEST(a_file_changes_only_at_the_commit)
{
    const char *const path = write_file(scratch_path("file"), "old");
    ecf_draft first, second;
    assert_ok(ecf_draft_begin(&first, path, &error), &error);
    assert_ok(ecf_draft_begin(&second, path, &error), &error);
    fputs("first", first.stream);
    fputs("the second", second.stream);
    fflush(NULL);
    ck_assert_str_eq(text_in("file"), "old");
    assert_ok(ecf_draft_commit(&first, &error), &error);
    ecf_draft_abandon(&second);
    ck_assert_str_eq(text_in("file"), "first");
    ck_assert_str_eq(RUN_WORDS("find . -name *.part").out, "");
}
END_TEST

START_TEST(a_failed_write_keeps_the_old_file_and_gives_the_cause)
{
    static const char large[1 << 20];
    const char *const path = write_file(scratch_path("file"), "old");
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){sizeof large / 2, sizeof large / 2});
    ck_assert_int_eq(ecf_write_file(path, large, sizeof large, &error), ECF_IO);
    assert_contains(error.message, "file': File too large");
    ck_assert_str_eq(text_in("file"), "old");
    ck_assert_str_eq(RUN_WORDS("find . -name *.part").out, "");
}
END_TEST

START_TEST(a_link_is_followed_and_a_folder_refused)
{
    ck_assert_int_eq(symlink(write_file(scratch_path("target"), "old"), scratch_path("link")), 0);
    assert_ok(ecf_write_file(scratch_path("link"), "new", 3, &error), &error);
    ck_assert_str_eq(text_in("target"), "new");
    ck_assert_int_eq(ecf_write_file(scratch_folder(), "new", 3, &error), ECF_IO);
    assert_contains(error.message, "Is a directory");
}
END_TEST

START_TEST(csv_gives_back_what_was_written)
{
    const char *const texts[] = {"", "a,b", "say \"x\"", "two\r\nlines", "=1+1", "'a", " @b", "ρ"};
    const double numbers[] = {0.1, -1.0 / 3, DBL_MAX, DBL_TRUE_MIN, 1e22, 0, INFINITY, -INFINITY};
    ecf_csv_writer csv;
    assert_ok(ecf_csv_begin(&csv, scratch_path("t.csv"), 1, ARGS("text", "x"), 2, &error), &error);
    for (size_t row = 0; row < ECF_COUNT(texts); ++row) {
        ecf_csv_text(&csv, texts[row]);
        ecf_csv_number(&csv, numbers[row]);
        ecf_csv_end_row(&csv);
    }
    assert_ok(ecf_csv_commit(&csv, &error), &error);
    assert_contains(text_in("t.csv"), "text,x,format_version\n,0.1,1\n\"a,b\",");
    assert_contains(text_in("t.csv"), "\n'=1+1,");
    assert_contains(text_in("t.csv"), "\n' @b,");

    ecf_csv_table table;
    assert_ok(ecf_csv_load(scratch_path("t.csv"), 1, &table, &error), &error);
    ck_assert_uint_eq(table.rows, ECF_COUNT(texts));
    for (size_t row = 0; row < table.rows; ++row) {
        ck_assert_str_eq(ecf_csv_text_at(&table, row, "text"), texts[row]);
        ck_assert(ecf_csv_number_at(&table, row, "x") == numbers[row]);
    }
    ck_assert(isnan(ecf_csv_number_at(&table, 0, "y")));
    ck_assert(isnan(ecf_csv_number_at(&table, table.rows, "x")));
    ecf_csv_free(&table);
}
END_TEST

static const struct {
    const char *text, *message;
} bad_tables[] = {
    {"", "is empty"},
    {"a,b\n1,2\n", "format_version"},
    {"a,format_version\n1,2\n", "format version 2, newer"},
    {"a,format_version\n1,1\n2,1", "row 3"},
    {"a,format_version\n1,2,1\n", "row 2"},
    {"a,format_version\n\"1,1\n", "row 2"},
};

START_TEST(a_bad_csv_is_refused)
{
    ecf_csv_table table;
    const char *const path = write_file(scratch_path("t.csv"), bad_tables[_i].text);
    ck_assert_int_eq(ecf_csv_load(path, 1, &table, &error), ECF_INVALID);
    assert_contains(error.message, bad_tables[_i].message);
}
END_TEST

START_TEST(json_keeps_numbers_and_mends_text)
{
    const char *const path = scratch_path("t.json");
    json_t *json = ecf_json_document("ecflux-test", 2);
    ecf_json_set_number(json, "third", 1.0 / 3);
    ecf_json_set_number(json, "nan", NAN);
    ecf_json_set_text(json, "text", "ρ caf\xe9 \xe2\x82");
    assert_ok(ecf_json_save(path, json, &error), &error);
    json_decref(json);

    assert_ok(ecf_json_load(path, "ecflux-test", 2, &json, &error), &error);
    ck_assert(ecf_json_get_number(json, "third") == 1.0 / 3);
    ck_assert(json_is_null(json_object_get(json, "nan")));
    ck_assert_str_eq(ecf_json_get_text(json, "text"), "ρ caf? ??");
    json_decref(json);

    ck_assert_int_eq(ecf_json_load(path, "ecflux-test", 1, &json, &error), ECF_INVALID);
    assert_contains(error.message, "format version 2, newer");
    ck_assert_int_eq(ecf_json_load(path, "ecflux-other", 2, &json, &error), ECF_INVALID);
    assert_contains(error.message, "ecflux-other");
    ck_assert_int_eq(ecf_json_load(write_file(path, "{\n\"a\":"), "x", 1, &json, &error),
                     ECF_INVALID);
    assert_contains(error.message, "line 2");
}
END_TEST

START_TEST(provenance_names_the_build_and_the_machine)
{
    json_t *const record = ecf_provenance();
    for (const char *const *key = ARGS("commit", "compiler", "processor", "isa"); *key; ++key)
        ck_assert_str_ne(ecf_json_get_text(record, *key), "");
    assert_contains(ecf_json_get_text(record, "flags"), "-std=c11");
    ck_assert(json_is_boolean(json_object_get(record, "dirty")));
    json_decref(record);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("files", &tests);
    tcase_add_test(tests, folders_are_made_along_the_path);
    tcase_add_test(tests, a_file_changes_only_at_the_commit);
    tcase_add_test(tests, a_failed_write_keeps_the_old_file_and_gives_the_cause);
    tcase_add_test(tests, a_link_is_followed_and_a_folder_refused);
    tcase_add_test(tests, csv_gives_back_what_was_written);
    tcase_add_loop_test(tests, a_bad_csv_is_refused, 0, ECF_COUNT(bad_tables));
    tcase_add_test(tests, json_keeps_numbers_and_mends_text);
    tcase_add_test(tests, provenance_names_the_build_and_the_machine);
    return suite;
}
