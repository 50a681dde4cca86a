/* Completes a row for any gas, through its batched `evaluate`. */
#include "thermo/simd/row.h"

typedef struct {
    double T[ECF_BATCH_MAX], step[ECF_BATCH_MAX];
    double p[ECF_BATCH_MAX], e[ECF_BATCH_MAX], s[ECF_BATCH_MAX];
    double cv[ECF_BATCH_MAX], dp_drho[ECF_BATCH_MAX], dp_dT[ECF_BATCH_MAX];
} batch;

static bool converged(const batch *b, size_t i)
{
    return fabs(b->step[i]) <= ROW_NEWTON_TOLERANCE * b->T[i];
}

/* Moves each node whose relative step is above the tolerance, by at most a factor of two. Returns
 * whether any moved. */
static bool newton_step(batch *b, size_t n, row_field given, const double *target, double tolerance)
{
    bool moved = false;
    for (size_t i = 0; i < n; i++) {
        b->step[i] = given == ROW_E   ? (target[i] - b->e[i]) / b->cv[i]
                     : given == ROW_S ? (target[i] - b->s[i]) * b->T[i] / b->cv[i]
                                      : 0;
        if (fabs(b->step[i]) > tolerance * b->T[i]) {
            b->T[i] = fmin(fmax(b->T[i] + b->step[i], 0.5 * b->T[i]), 2 * b->T[i]);
            moved = true;
        }
    }
    return moved;
}

/* The last step is so small that it is applied to first order, which saves a call of the gas. */
static bool finish_node(const ecf_gas *gas, const row_request *request, const batch *b, size_t i)
{
    const ptrdiff_t index = request->begin + (ptrdiff_t)i;
    double *const node = request->row + index;
    const double rho = node[ROW_RHO * ROW_PITCH], step = converged(b, i) ? b->step[i] : NAN;
    const double T = b->T[i] + step, beta = 1 / T, p = b->p[i] + b->dp_dT[i] * step;
    if (request->given != ROW_E)
        node[ROW_E * ROW_PITCH] = b->e[i] + b->cv[i] * step;
    if (request->given != ROW_S)
        node[ROW_S * ROW_PITCH] = b->s[i] + b->cv[i] * step * beta;
    const double e = node[ROW_E * ROW_PITCH], G = beta * (e + p / rho) - node[ROW_S * ROW_PITCH];
    const bool physical = rho > 0 && rho < gas->max_density && b->cv[i] > 0 && b->dp_drho[i] > 0 &&
                          isfinite(G) && (e > 0 || !(request->needs & ROW_NEEDS_POSITIVE_ENERGY));
    node[ROW_T * ROW_PITCH] = T;
    node[ROW_P * ROW_PITCH] = physical ? p : NAN;
    node[ROW_BETA * ROW_PITCH] = beta;
    node[ROW_G * ROW_PITCH] = G;
    request->root_T[index] = sqrt(T);
    if (request->sound_speed)
        request->sound_speed[index] =
            sqrt(b->dp_drho[i] + T * b->dp_dT[i] * b->dp_dT[i] / (rho * rho * b->cv[i]));
    return physical;
}

static bool complete_batch(const ecf_gas *gas, const row_request *request)
{
    const size_t n = (size_t)(request->end - request->begin);
    const double *const rho = request->row + ROW_RHO * ROW_PITCH + request->begin;
    const double *const target = request->row + request->given * ROW_PITCH + request->begin;
    const double *const guess = request->root_T + request->begin;
    batch b;
    for (size_t i = 0; i < n; i++)
        b.T[i] = request->given == ROW_T ? target[i] : guess[i] * guess[i];

    const ecf_properties out = {
        .p = b.p, .e = b.e, .s = b.s, .cv = b.cv, .dp_drho = b.dp_drho, .dp_dT = b.dp_dT};
    /* The slopes are those before the last step, so where a flux or a face reads them the rounding
     * of the guess to single precision is first stepped away. */
    double tolerance = request->needs & (ROW_NEEDS_SLOPES | ROW_NEEDS_SOUND_SPEED)
                           ? 4 * DBL_EPSILON
                           : ROW_NEWTON_TOLERANCE;
    for (int steps = 0; steps < ROW_NEWTON_STEPS_MAX; steps++, tolerance = ROW_NEWTON_TOLERANCE) {
        gas->evaluate(gas, n, rho, b.T, &out);
        if (!newton_step(&b, n, request->given, target, tolerance))
            break;
    }

    bool physical = true;
    for (size_t i = 0; i < n; i++)
        physical &= finish_node(gas, request, &b, i);
    for (size_t i = 0; request->needs & ROW_NEEDS_SLOPES && i < n; i += ECF_LANES)
        row_put_slopes(request->row, request->begin + (ptrdiff_t)i, request->needs, vload(b.cv + i),
                       vload(b.dp_drho + i), vload(b.dp_dT + i));
    return physical;
}

bool ECF_SIMD(ecf_row_complete_general)(const ecf_gas *gas, const row_request *request)
{
    bool physical = true;
    for (row_request part = *request; part.begin < request->end; part.begin = part.end) {
        part.end = row_batch_end(part.begin, request->end);
        physical &= complete_batch(gas, &part);
    }
    return physical;
}
