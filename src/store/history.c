#include "store/history.h"

#include "base/error.h"
#include "text/csv.h"

#include <math.h>
#include <stdlib.h>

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

#define WALL(name, d, side)                                                                        \
    ECF_NAMED_MEMBER("shear_" name, ecf_sample, shear[d][side]),                                   \
        ECF_NAMED_MEMBER("heat_" name, ecf_sample, heat[d][side])

enum {
    ENSTROPHY = 3,
    FIRST_WALL
};

static const ecf_member later_columns[] = {
    ECF_MEMBER(ecf_sample, entropy_produced),
    ECF_MEMBER(ecf_sample, entropy_crossed),
    ECF_MEMBER(ecf_sample, entropy_residual),
    [ENSTROPHY] = ECF_MEMBER(ecf_sample, enstrophy),
    [FIRST_WALL] = WALL("x_low", 0, 0),
    WALL("x_high", 0, 1),
    WALL("y_low", 1, 0),
    WALL("y_high", 1, 1),
    WALL("z_low", 2, 0),
    WALL("z_high", 2, 1),
};

#define COLUMNS (ECF_COUNT(columns) + ECF_COUNT(later_columns))
_Static_assert(COLUMNS * sizeof(double) == sizeof(ecf_sample), "every member must be a column");

const ecf_record_layout ecf_sample_layout = {columns, ECF_COUNT(columns), sizeof(ecf_sample)};
const ecf_record_layout ecf_later_sample_layout = {later_columns, ECF_COUNT(later_columns),
                                                   sizeof(ecf_sample)};

void ecf_sample_clear_later(ecf_sample *sample)
{
    for (size_t i = 0; i < ECF_COUNT(later_columns); i++)
        memcpy((char *)sample + later_columns[i].offset, &(double){NAN}, sizeof(double));
}

void ecf_history_extend(ecf_history *history, const ecf_solver_spec *spec)
{
    history->shown = (1U << (spec->transport ? FIRST_WALL : ENSTROPHY)) - 1;
    for (int face = 0; spec->boundaries && face < 2 * spec->grid.dims; face++)
        if (spec->boundaries->face[face / 2][face % 2].kind == ECF_WALL)
            history->shown |= 3U << (FIRST_WALL + 2 * face);
}

const ecf_member *ecf_history_later_column(const ecf_history *history, size_t index)
{
    for (size_t i = 0; i < ECF_COUNT(later_columns); i++)
        if ((history->shown >> i & 1) && index-- == 0)
            return &later_columns[i];
    return NULL;
}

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
    const ecf_member *written[COLUMNS + 1];
    const char *names[COLUMNS];
    size_t width = 0;
    for (; width < ECF_COUNT(columns); ++width)
        written[width] = &columns[width];
    while ((written[width] = ecf_history_later_column(history, width - ECF_COUNT(columns))))
        ++width;
    for (size_t i = 0; i < width; ++i)
        names[i] = written[i]->name;

    ecf_csv_writer csv;
    ECF_TRY(ecf_csv_begin(&csv, path, history->shown ? 2 : 1, names, width, error));
    for (size_t row = 0; row < history->count; ++row) {
        for (size_t i = 0; i < width; ++i) {
            if (written[i]->integer)
                ecf_csv_integer(&csv, ecf_member_integer(written[i], &history->samples[row]));
            else
                ecf_csv_number(&csv, ecf_member_number(written[i], &history->samples[row]));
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
