#include "verify/fields/signs.h"

#include "fields/primitive.h"

#include <math.h>

/* A gap between two of a file's T, p and e above this is more than six digits explain. */
static const double other_gas = 2e-5;

/* ---- Another gas ----------------------------------------------------------------------------- */

/* What a relative rounding of the file's values moves e by, at most. */
static double size_of_energy(const ecf_state *at, double given)
{
    return at->c * at->c + at->cv * at->T + fabs(given);
}

/* The zero of e is free. It is fitted where the file's digits pin it down, which in a blast is not
 * in the hot gas. */
static double energy_gap(const ecf_field_file *file, const ecf_point_state *states)
{
    const double *const given = file->of[ECF_COLUMN_OF_E];
    double sum = 0, weights = 0, gap = 0;
    for (size_t i = 0; i < file->count; i++) {
        const double size = size_of_energy(&states[i].state, given[i]);
        sum += (given[i] - states[i].state.e) / (size * size);
        weights += 1 / (size * size);
    }
    for (size_t i = 0; i < file->count; i++)
        gap = fmax(gap, fabs(given[i] - sum / weights - states[i].state.e) /
                            size_of_energy(&states[i].state, given[i]));
    return gap;
}

void ecf_field_file_check_gas(const ecf_field_file *file, const ecf_gas *gas,
                              const ecf_point_state *found, ecf_error *fault)
{
    const ecf_field_column thermal = ecf_columns_thermal(ecf_field_file_columns(file));
    for (ecf_field_column spare = thermal + 1; spare <= ECF_COLUMN_OF_E; spare++) {
        const double gap = !file->of[spare] ? 0
                           : spare == ECF_COLUMN_OF_E
                               ? energy_gap(file, found)
                               : ecf_field_file_gap(file, spare, found, NULL);
        if (gap > fmax(other_gas, 4 * file->rounding))
            ecf_error_set(fault,
                          "%s: its %s differs by %.2g from that of %s (%s) at its %s and %s. The "
                          "gas is another: give --fluid and --eos",
                          file->path, ecf_field_column_name(spare), gap, gas->fluid, gas->eos,
                          file->of[ECF_COLUMN_OF_RHO] ? "rho" : "p",
                          ecf_field_column_name(thermal));
    }
}

/* A shift of e that is ten times its scatter is no error of discretization. */
void ecf_note_energy_zero(ecf_field_file *file, const ecf_gas *gas, const ecf_point_state *exact)
{
    if (ecf_columns_thermal(ecf_field_file_columns(file)) != ECF_COLUMN_OF_E)
        return;
    double zero;
    const double scatter = ecf_field_file_gap(file, ECF_COLUMN_OF_E, exact, &zero);
    if (fabs(zero) > 10 * (scatter + other_gas) * exact->state.c * exact->state.c)
        ecf_field_file_note(file, ecf_format("its e is ours plus a constant: if its zero of energy "
                                             "differs, give --energy-offset, which is about %.6g",
                                             gas->energy_offset + zero)
                                      .text);
}

/* ---- Another layout -------------------------------------------------------------------------- */

/* A cube's shape does not show that it was stored with x slowest. A sample of its points then fits
 * the solution far better with the first and last coordinates exchanged. */
void ecf_note_exchanged_axes(ecf_field_file *file, const ecf_flow *flow, double time,
                             const ecf_point_state *found, const ecf_point_state *exact)
{
    const int last = flow->dims - 1;
    if (last == 0)
        return;
    const ecf_flow_scale scale = ecf_flow_scale_of(exact, file->count);
    const size_t samples = file->count < 2000 ? file->count : 2000;
    double as_given = 0, exchanged = 0;
    for (size_t k = 0; k < samples; k++) {
        const size_t i = k * 2654435761U % file->count; /* a prime step, so no row is favoured */
        double x[3] = {0};
        for (int d = 0; d <= last; d++)
            x[d] = file->of[last - d][i];
        ecf_point_state there;
        if (ecf_point_state_exact(flow, x, (const double[3]){0}, time, &there, NULL) != ECF_OK)
            return;
        as_given += ecf_point_state_distance(&found[i], &exact[i], scale);
        exchanged += ecf_point_state_distance(&found[i], &there, scale);
    }
    if (exchanged < as_given / 3)
        ecf_field_file_note(
            file,
            ecf_format(
                "its axes seem exchanged, since with x and %c swapped the error is %.2g times "
                "this. In HDF5 x is the last axis, unless the attribute 'axes' is \"%.*s\"",
                'x' + last, exchanged / as_given, flow->dims, "xyz")
                .text);
}

double ecf_twin_gap(const ecf_field_file *file, const ecf_flow *flow, const uint32_t *twins,
                    const ecf_point_state *found)
{
    const ecf_flow_scale scale = ecf_flow_scale_of(found, file->count);
    double across = 0, inside = 0;
    for (size_t i = 0; i < file->count; i++) {
        if (twins[i] == i)
            continue;
        bool wraps = false;
        for (int d = 0; d < flow->dims; d++)
            wraps |= fabs(file->of[d][i] - file->of[d][twins[i]]) > flow->length[d] / 2;
        double *const gap = wraps ? &across : &inside;
        *gap = fmax(*gap, ecf_point_state_distance(&found[i], &found[twins[i]], scale));
    }
    return inside > 0 ? 0 : across;
}
