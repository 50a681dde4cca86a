#include "bench/work/flow.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

static const ecf_field node_fields[] = {ECF_FIELD_RHO, ECF_FIELD_U, ECF_FIELD_V, ECF_FIELD_W,
                                        ECF_FIELD_T};

ecf_status ecf_bench_flow_create(const ecf_benchmark *benchmark, ecf_setup **setup,
                                 ecf_solver **solver, ecf_error *error)
{
    ecf_settings settings;
    ECF_TRY(ecf_benchmark_settings(benchmark, &settings, error));
    ECF_TRY(ecf_setup_create(&settings, setup, error));
    /* Told apart from other refusals, so that a small machine skips the large grids. */
    if (ecf_memory_check(ecf_solver_memory_needed(&(*setup)->solver, NULL), error) != ECF_OK)
        return ECF_NO_MEMORY;
    return ecf_solver_create(&(*setup)->solver, solver, error);
}

int64_t ecf_bench_box_nodes(const ecf_box *box)
{
    return box->count[0] * box->count[1] * box->count[2];
}

/* From `count` values of each of node_fields, which it frees. */
static ecf_node *nodes_from(double *values, size_t count)
{
    ecf_node *const nodes = values ? malloc(count * sizeof *nodes) : NULL;
    for (size_t i = 0; nodes && i < count; i++) {
        const double *const at = values + i;
        nodes[i] = (ecf_node){at[0], {at[count], at[2 * count], at[3 * count]}, at[4 * count]};
    }
    free(values);
    return nodes;
}

ecf_node *ecf_bench_read_tuned(ecf_solver *solver, const ecf_box *box)
{
    const size_t count = (size_t)ecf_bench_box_nodes(box);
    double *const values = calloc(ECF_COUNT(node_fields) * count, sizeof *values);
    for (size_t f = 0; values && f < ECF_COUNT(node_fields); f++)
        ecf_solver_read_box(solver, node_fields[f], box, values + f * count);
    return nodes_from(values, count);
}

ecf_node *ecf_bench_read_plain(const ecf_plain *plain, int64_t count)
{
    double *const values = calloc(ECF_COUNT(node_fields) * (size_t)count, sizeof *values);
    for (size_t f = 0; values && f < ECF_COUNT(node_fields); f++)
        ecf_plain_read(plain, node_fields[f], values + f * (size_t)count);
    return nodes_from(values, (size_t)count);
}

double ecf_bench_node_difference(const ecf_gas *gas, const ecf_node *a, const ecf_node *b)
{
    const double speed = sqrt(gas->gas_constant * a->T);
    double worst = ecf_worse(fabs(b->rho / a->rho - 1), fabs(b->T / a->T - 1));
    for (int c = 0; c < 3; c++)
        worst = ecf_worse(worst, fabs(b->velocity[c] - a->velocity[c]) / speed);
    return worst;
}
