#include "bench/history/history.h"

#include "bench/timing/record.h"
#include "bench/work/benchmark.h"
#include "text/json.h"

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static const char *or_default(const char *folder)
{
    return folder ? folder : ECF_BENCH_HISTORY_FOLDER;
}

ecf_status ecf_bench_history_prepare(const char *folder, ecf_error *error)
{
    static const char ignore[] = ECF_BENCH_HISTORY_FOLDER "/.gitignore";
    ECF_TRY(ecf_make_folders(or_default(folder), error));
    /* Otherwise the history would mark every later build as dirty. */
    return folder || ecf_path_exists(ignore) ? ECF_OK : ecf_write_file(ignore, "*\n", 2, error);
}

/* The names sort by time. Their random part keeps apart runs that end together, on any hosts. */
ecf_status ecf_bench_history_add(const char *folder, const json_t *run, ecf_path *path,
                                 ecf_error *error)
{
    struct timespec now;
    struct tm utc;
    uint32_t random;
    char date[32], name[128];
    if (clock_gettime(CLOCK_REALTIME, &now) != 0 || !gmtime_r(&now.tv_sec, &utc) ||
        strftime(date, sizeof date, "%Y%m%dT%H%M%S", &utc) == 0 ||
        getentropy(&random, sizeof random) != 0)
        return ecf_fail_file(error, "name a file in", or_default(folder), errno);
    snprintf(name, sizeof name, "%s.%06ldZ-%.20s-%08" PRIx32 ".json", date, now.tv_nsec / 1000,
             ecf_bench_commit(json_object_get(run, "provenance")).text, random);
    ECF_TRY(ecf_bench_history_prepare(folder, error));
    ECF_TRY(ecf_path_join(path, or_default(folder), name, error));
    return ecf_json_save(path->text, run, error);
}

static int is_run_file(const struct dirent *entry)
{
    return fnmatch("*.json", entry->d_name, FNM_PERIOD) == 0;
}

static const char *date_of(const json_t *run)
{
    return ecf_json_get_text(json_object_get(run, "provenance"), "date");
}

/* By date; files of one second keep the order of their names. */
static void insert_run(json_t *machines, json_t *run)
{
    const ecf_bench_text machine = ecf_bench_machine(json_object_get(run, "provenance"));
    if (!json_object_get(machines, machine.text))
        json_object_set_new(machines, machine.text, json_array());
    json_t *const runs = json_object_get(machines, machine.text);
    size_t place = json_array_size(runs);
    while (place > 0 && strcmp(date_of(json_array_get(runs, place - 1)), date_of(run)) > 0)
        place--;
    json_array_insert_new(runs, place, run);
}

static void load_run(const char *folder, const char *name, json_t *machines)
{
    ecf_error error;
    ecf_path path;
    json_t *run;
    if (ecf_path_join(&path, folder, name, &error) != ECF_OK ||
        ecf_bench_load(path.text, &run, &error) != ECF_OK) {
        fprintf(stderr, "Passed over: %s\n", error.message);
        return;
    }
    ecf_json_set_text(run, "file", name);
    insert_run(machines, run);
}

ecf_status ecf_bench_history_load(const char *folder, json_t **machines, ecf_error *error)
{
    folder = or_default(folder);
    struct dirent **files = NULL;
    const int count = scandir(folder, &files, is_run_file, alphasort);
    if (count < 0 && errno != ENOENT)
        return ECF_FAIL(error, ECF_INVALID, "cannot read '%s': %s", folder, strerror(errno));
    *machines = json_object();
    for (int i = 0; i < count; i++) {
        load_run(folder, files[i]->d_name, *machines);
        free(files[i]);
    }
    free((void *)files);
    if (json_object_size(*machines) > 0)
        return ECF_OK;
    json_decref(*machines);
    *machines = NULL;
    return ECF_FAIL(error, ECF_INVALID, "'%s' holds no runs: each run of ecflux-bench adds one",
                    folder);
}

json_t *ecf_bench_history_names(const json_t *runs, const char *only)
{
    json_t *const names = json_object();
    size_t r, i;
    json_t *run, *entry;
    json_array_foreach (runs, r, run)
        json_array_foreach (ecf_bench_entries(run), i, entry)
            if (ecf_benchmark_matches(ecf_json_get_text(entry, "name"), only))
                json_object_set(names, ecf_json_get_text(entry, "name"), entry);
    return names;
}

double ecf_bench_history_value(const json_t *run, const char *name)
{
    const json_t *const entry = ecf_bench_entry(run, name);
    return ecf_bench_passed(entry) ? ecf_bench_quantile(entry, 0.5) : NAN;
}
