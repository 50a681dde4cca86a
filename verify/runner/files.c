#include "verify/runner/files.h"

#include "text/csv.h"
#include "text/json.h"
#include "verify/runner/index_page.h"
#include "verify/runner/junit.h"
#include "verify/runner/results.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

static void write_cell(ecf_csv_writer *csv, const json_t *value)
{
    if (json_is_number(value) || json_is_null(value)) {
        ecf_csv_number(csv, json_is_null(value) ? NAN : json_number_value(value));
    } else if (json_is_string(value) || !value) {
        ecf_csv_text(csv, value ? json_string_value(value) : "");
    } else {
        char *const text = json_dumps(value, JSON_COMPACT | JSON_ENCODE_ANY);
        ecf_csv_text(csv, text ? text : "");
        free(text);
    }
}

static ecf_status save_csv(const json_t *results, const char *path, ecf_error *error)
{
    static const char *const columns[] = {"name",      "verdict",  "value",     "bound",  "limit",
                                          "tolerance", "quantity", "settings",  "commit", "dirty",
                                          "compiler",  "flags",    "processor", "waiver"};
    const json_t *const provenance = json_object_get(results, "provenance");
    const json_t *const checks = json_object_get(results, "checks");
    ecf_csv_writer csv;
    ECF_TRY(ecf_csv_begin(&csv, path, ECF_RESULTS_VERSION, columns, ECF_COUNT(columns), error));
    for (size_t row = 0; row < json_array_size(checks); row++) {
        for (size_t i = 0; i < ECF_COUNT(columns); i++) {
            const json_t *const own = json_object_get(json_array_get(checks, row), columns[i]);
            write_cell(&csv, own ? own : json_object_get(provenance, columns[i]));
        }
        ecf_csv_end_row(&csv);
    }
    return ecf_csv_commit(&csv, error);
}

static ecf_status save_derived(const json_t *results, const char *folder, ecf_error *error)
{
    ecf_path path;
    ECF_TRY(ecf_path_join(&path, folder, "verify.xml", error));
    ECF_TRY(ecf_results_save_junit(results, path.text, error));
    ECF_TRY(ecf_path_join(&path, folder, "verify.csv", error));
    ECF_TRY(save_csv(results, path.text, error));
    return ecf_results_save_page(results, folder, error);
}

ecf_status ecf_results_clear(const char *folder, ecf_error *error)
{
    static const char *const names[] = {ECF_RESULTS_FILE, "verify.xml", "verify.csv", "index.html"};
    ECF_TRY(ecf_make_folders(folder, error));
    for (size_t i = 0; i < ECF_COUNT(names); i++) {
        ecf_path path;
        ECF_TRY(ecf_path_join(&path, folder, names[i], error));
        if (unlink(path.text) != 0 && errno != ENOENT)
            return ecf_fail_file(error, "replace", path.text, errno);
    }
    return ECF_OK;
}

ecf_status ecf_results_save(const json_t *results, const char *folder, ecf_error *error)
{
    ecf_path path;
    json_t *written;
    ECF_TRY(ecf_make_folders(folder, error));
    ECF_TRY(ecf_path_join(&path, folder, ECF_RESULTS_FILE, error));
    ECF_TRY(ecf_json_save(path.text, results, error));
    ECF_TRY(ecf_json_load(path.text, ECF_RESULTS_FORMAT, ECF_RESULTS_VERSION, &written, error));
    const ecf_status status = save_derived(written, folder, error);
    json_decref(written);
    return status;
}
