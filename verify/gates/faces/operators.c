/* The solver's operators D = H⁻¹Q along a bounded direction, as its geometry gives them. */
#include "verify/gates/faces/measures.h"

#include <inttypes.h>
#include <math.h>

enum {
    NODES_MAX = 29
};

typedef struct {
    ecf_solver_spec spec;
    ecf_geometry geometry;
    int64_t count;
} line;

typedef ecf_status line_fn(ecf_check *check, const line *along, double *value, ecf_error *error);

/* From closures that touch to closures with an interior between them. */
static ecf_status sweep(ecf_check *check, double stretch, line_fn *measure, ecf_error *error)
{
    const ecf_boundaries boundaries = {.face = {{{.kind = ECF_SLIP}, {.kind = ECF_SLIP}}},
                                       .stretch = {stretch}};
    const int order = check->setup.order;
    for (int64_t count = order > 2 ? 2 * order : 3; count <= NODES_MAX; count++) {
        line along = {
            .count = count,
            .spec = {.order = order, .grid = {1, {count}, {-1}, {2}}, .boundaries = &boundaries}};
        along.geometry = ecf_geometry_of(&along.spec);
        double value = 0;
        ECF_TRY(measure(check, &along, &value, error));
        if (ecf_check_record(check, value))
            ecf_check_explain(check, "worst on %" PRId64 " nodes, at a stretching of %g", count,
                              stretch);
    }
    return ECF_OK;
}

static double x_of(const line *along, int64_t i)
{
    return ecf_geometry_coordinate(&along->geometry, 0, (double)i);
}

static double H_of(const line *along, int64_t i)
{
    return ecf_geometry_weight(&along->geometry, 0, i) * ecf_geometry_spacing(&along->geometry, 0);
}

/* (Q values)_i, over the partners that the solver visits. */
static double Q_times(const line *along, const double *values, int64_t i)
{
    const ecf_span partners = ecf_geometry_partners(&along->geometry, 0, i);
    double sum = 0;
    for (int64_t j = partners.first; j < partners.end; j++)
        if (j >= 0 && j < along->count)
            sum += ecf_geometry_pair(&along->geometry, 0, i, j) * values[j];
    return sum;
}

/* Σ H (u Dv + v Du) = [uv] for any u and v, and Σ H is the length. */
static ecf_status parts_residual(ecf_check *check, const line *along, double *value,
                                 ecf_error *error)
{
    gsl_rng *random;
    ECF_TRY(ecf_random_create(check, &random, error));
    double u[NODES_MAX] = {0}, v[NODES_MAX] = {0}, sum = 0, length = 0;
    for (int64_t i = 0; i < along->count; i++) {
        u[i] = ecf_random_between(random, -1, 1);
        v[i] = ecf_random_between(random, -1, 1);
    }
    for (int64_t i = 0; i < along->count; i++) {
        sum += u[i] * Q_times(along, v, i) + v[i] * Q_times(along, u, i);
        length += H_of(along, i);
    }
    const int64_t last = along->count - 1;
    *value = ecf_worst(fabs(sum - (u[last] * v[last] - u[0] * v[0])), fabs(length - 2));
    return ECF_OK;
}

ecf_status ecf_measure_summation_by_parts(ecf_check *check, ecf_error *error)
{
    ECF_TRY(sweep(check, 0, parts_residual, error));
    return sweep(check, 1.1, parts_residual, error);
}

/* D is exact to degree L in a closure and 2L outside, and H integrates to degree 2L − 1. */
static ecf_status polynomial_residual(ecf_check *check, const line *along, double *value,
                                      ecf_error *error)
{
    (void)error;
    const int order = check->setup.order, closure = order > 2 ? order : 1;
    for (int degree = 0; degree <= order; degree++) {
        double power[NODES_MAX], integral = 0;
        for (int64_t i = 0; i < along->count; i++)
            power[i] = pow(x_of(along, i), degree);
        for (int64_t i = 0; i < along->count; i++) {
            const double slope = degree == 0 ? 0 : degree * pow(x_of(along, i), degree - 1);
            if (degree <= order / 2 || (i >= closure && i < along->count - closure))
                *value = ecf_worst(*value, fabs(Q_times(along, power, i) - H_of(along, i) * slope));
            integral += H_of(along, i) * slope;
        }
        *value = ecf_worst(*value, fabs(integral - (degree % 2 ? 2 : 0)));
    }
    return ECF_OK;
}

ecf_status ecf_measure_polynomials(ecf_check *check, ecf_error *error)
{
    return sweep(check, 0, polynomial_residual, error);
}

static ecf_status table_distance(ecf_check *check, const line *along, double *value,
                                 ecf_error *error)
{
    ecf_plain_grid table;
    ECF_TRY(ecf_check_make_grid(check, &along->spec, &table, error));
    for (int64_t i = 0; i < along->count; i++) {
        *value = ecf_worst(*value, fabs(x_of(along, i) - table.axis[0].x[i]));
        *value = ecf_worst(*value, fabs(H_of(along, i) - table.axis[0].H[i]));
        for (int64_t j = 0; j < along->count; j++)
            *value = ecf_worst(*value, fabs(ecf_geometry_pair(&along->geometry, 0, i, j) -
                                            ecf_plain_Q(&table, 0, i, j)));
    }
    return ECF_OK;
}

ecf_status ecf_measure_closure_table(ecf_check *check, ecf_error *error)
{
    ECF_TRY(sweep(check, 0, table_distance, error));
    return sweep(check, 1.1, table_distance, error);
}
