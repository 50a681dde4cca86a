/* Two builds, timed in turn. A sample of one is milliseconds from its twin of the other, so drift
 * cancels in their ratio. Both sides start afresh for each of many pairs of processes, so the luck
 * of a memory layout is noise that the test sees, and not a bias. */
#include "bench/compare/comparison.h"

#include "bench/timing/record.h"
#include "bench/timing/worker.h"
#include "text/json.h"

#include <math.h>
#include <stdlib.h>

enum {
    OLD,
    NEW,
    SIDES,
    ROUNDS_MIN = 3 /* so that the median passes over one interrupted sample */
};

#define SECONDS_A_PROCESS 0.025 /* of samples, for each benchmark */

typedef struct {
    const char *name;
    ecf_samples samples[SIDES];
    bool left_out, right;
} contest;

typedef struct {
    const char *programs[SIDES];
    const ecf_comparison_spec *spec;
    contest *contests;
    size_t count;
    ecf_worker workers[SIDES];
    json_t *comparison;
} match;

/* A benchmark that the old build lacks or cannot run is left out. The new build must run all that
 * it has, and that fit in memory. */
static ecf_status open_on_both(match *self, contest *item, ecf_error *error)
{
    ecf_status statuses[SIDES];
    ecf_error errors[SIDES];
    for (int side = OLD; side < SIDES; side++) {
        self->workers[side].samples = &item->samples[side];
        ecf_worker_ask_open(&self->workers[side], item->name);
    }
    for (int side = OLD; side < SIDES; side++)
        statuses[side] = ecf_worker_wait(&self->workers[side], &errors[side]);

    for (int side = NEW; side >= OLD; side--) {
        const ecf_worker *const worker = &self->workers[side];
        if (statuses[side] == ECF_OK)
            continue;
        ecf_error_set(error, "the %s build: %s", side == OLD ? "old" : "new", errors[side].message);
        const bool excused =
            ecf_worker_said(worker, "unknown") || ecf_worker_said(worker, "memory");
        if (!worker->answer || (side == NEW && !excused))
            return statuses[side];
        ecf_comparison_leave_out(self->comparison, item->name, error->message);
        item->left_out = true;
    }
    return ECF_OK;
}

static size_t rounds_for(const ecf_worker *workers)
{
    const double seconds = fmax(ecf_json_get_number(workers[OLD].answer, "seconds"),
                                ecf_json_get_number(workers[NEW].answer, "seconds"));
    return (size_t)fmin(fmax(ceil(SECONDS_A_PROCESS / seconds), ROUNDS_MIN), ECF_ROUNDS_MAX);
}

static ecf_status check_new(match *self, contest *item, ecf_error *error)
{
    ecf_worker_ask_check(&self->workers[NEW]);
    ECF_TRY(ecf_worker_wait(&self->workers[NEW], error));
    json_t *const check = ecf_worker_check_result(&self->workers[NEW]);
    item->right = json_is_true(json_object_get(check, "passed"));
    json_decref(check);
    return ECF_OK;
}

static ecf_status run_contest(match *self, contest *item, ecf_error *error)
{
    if (!item->left_out)
        ECF_TRY(open_on_both(self, item, error));
    if (item->left_out)
        return ECF_OK;
    const bool first = item->samples[NEW].processes == 0;
    ECF_TRY(ecf_workers_sample(self->workers, SIDES,
                               first ? rounds_for(self->workers) : item->samples[NEW].rounds,
                               error));
    return first ? check_new(self, item, error) : ECF_OK;
}

static ecf_status run_pair(match *self, size_t pair, ecf_error *error)
{
    for (size_t turn = 0; turn < SIDES; turn++) {
        const size_t side = (pair + turn) % SIDES;
        ECF_TRY(ecf_worker_start(&self->workers[side], self->programs[side], &self->spec->plugins,
                                 error));
    }
    if (!self->comparison)
        self->comparison =
            ecf_comparison_create(json_object_get(self->workers[OLD].greeting, "provenance"),
                                  json_object_get(self->workers[NEW].greeting, "provenance"), true,
                                  self->spec->threshold);
    for (size_t i = 0; i < self->count; i++)
        ECF_TRY(run_contest(self, &self->contests[i], error));
    return ECF_OK;
}

static ecf_status run_pairs(match *self, ecf_error *error)
{
    ecf_status status = ECF_OK;
    fprintf(stderr, "Timing %zu pairs of processes ", self->spec->pairs);
    for (size_t pair = 0; pair < self->spec->pairs && status == ECF_OK; pair++) {
        status = run_pair(self, pair, error);
        ecf_worker_stop(&self->workers[OLD]);
        ecf_worker_stop(&self->workers[NEW]);
        fputc('.', stderr);
    }
    fputc('\n', stderr);
    return status;
}

static ecf_status judge(match *self, ecf_error *error)
{
    double compared = 0;
    for (size_t i = 0; i < self->count; i++)
        compared += !self->contests[i].left_out;
    for (const contest *item = self->contests; item < self->contests + self->count; item++) {
        const ecf_samples *const old = &item->samples[OLD], *const new = &item->samples[NEW];
        if (!item->left_out)
            ecf_comparison_add(self->comparison, item->name, old, new,
                               ecf_paired_ratio(old, new, ECF_COMPARISON_ALPHA / compared),
                               item->right);
    }
    return ecf_comparison_conclude(self->comparison, error);
}

ecf_status ecf_compare_programs(const char *old, const char *new, const ecf_comparison_spec *spec,
                                json_t **comparison, ecf_error *error)
{
    *comparison = NULL;
    ecf_catalogue *catalogue;
    ECF_TRY(ecf_catalogue_create(&spec->plugins, spec->only, &catalogue, error));
    match self = {.programs = {old, new},
                  .spec = spec,
                  .contests = calloc(catalogue->count, sizeof(contest)),
                  .count = catalogue->count};
    if (!self.contests) {
        free(catalogue);
        return ECF_FAIL_MEMORY(error);
    }
    for (size_t i = 0; i < self.count; i++)
        self.contests[i].name = catalogue->items[i].name;

    ecf_status status = run_pairs(&self, error);
    if (status == ECF_OK)
        status = judge(&self, error);
    *comparison = self.comparison;
    free(self.contests);
    free(catalogue);
    return status;
}
