#include "store/history.h"

#include "base/error.h"
#include "text/csv.h"

#include <stdlib.h>

enum {
    HISTORY_VERSION = 1
};

static const ecf_member columns[] = {
    ECF_MEMBER(ecf_sample, step),
    ECF_MEMBER(ecf_sample, time),
    ECF_MEMBER(ecf_sample, dt),
    ECF_MEMBER(ecf_sample, gamma),
    ECF_MEMBER(ecf_sample, entropy_drift),
    ECF_MEMBER(ecf_sample, mass_drift),
    ECF_MEMBER(ecf_sample, momentum_drift),
    ECF_MEMBER(ecf_sample, energy_drift),
    ECF_MEMBER(ecf_sample, kinetic_energy),
    ECF_MEMBER(ecf_sample, temperature_rms),
    ECF_MEMBER(ecf_sample, density_rms),
    ECF_MEMBER(ecf_sample, pressure_rms),
    ECF_MEMBER(ecf_sample, switched_share),
};
ECF_DEFINE_LAYOUT(const ecf_record_layout ecf_sample_layout, ecf_sample, columns);

ecf_status ecf_history_add(ecf_history *history, const ecf_sample *sample, ecf_error *error)
{
    if (history->count == history->capacity) {
        const size_t capacity = 2 * history->capacity + 64;
        ecf_sample *const samples = realloc(history->samples, capacity * sizeof *samples);
        if (!samples)
            return ECF_FAIL_MEMORY(error);
        history->samples = samples;
        history->capacity = capacity;
    }
    history->samples[history->count++] = *sample;
    return ECF_OK;
}

ecf_status ecf_history_save(const ecf_history *history, const char *path, ecf_error *error)
{
    const char *names[ECF_COUNT(columns)];
    for (size_t i = 0; i < ECF_COUNT(columns); ++i)
        names[i] = columns[i].name;

    ecf_csv_writer csv;
    ECF_TRY(ecf_csv_begin(&csv, path, HISTORY_VERSION, names, ECF_COUNT(names), error));
    for (size_t row = 0; row < history->count; ++row) {
        for (size_t i = 0; i < ECF_COUNT(columns); ++i) {
            if (columns[i].integer)
                ecf_csv_integer(&csv, ecf_member_integer(&columns[i], &history->samples[row]));
            else
                ecf_csv_number(&csv, ecf_member_number(&columns[i], &history->samples[row]));
        }
        ecf_csv_end_row(&csv);
    }
    return ecf_csv_commit(&csv, error);
}

void ecf_history_free(ecf_history *history)
{
    free(history->samples);
    *history = (ecf_history){0};
}
