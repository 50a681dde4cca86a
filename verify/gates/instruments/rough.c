#include "verify/gates/instruments/rough.h"

#include "verify/gates/instruments/states.h"

#include <gsl/gsl_randist.h>

ecf_grid ecf_rough_grid(int dims, const int64_t cells[3])
{
    static const double spacing[3] = {0.1, 0.13, 0.07};
    ecf_grid grid = {.dims = dims};
    for (int d = 0; d < 3 && d < dims; d++) {
        grid.cells[d] = cells[d];
        grid.length[d] = spacing[d] * (double)cells[d];
    }
    return grid;
}

static double across(const double range[2], double draw)
{
    return (range[0] + range[1]) / 2 + draw * (range[1] - range[0]) / 2;
}

ecf_rough_box ecf_rough_box_middle(const ecf_rough_box *box, double share, double speed_share)
{
    return (ecf_rough_box){.rho = {across(box->rho, -share), across(box->rho, share)},
                           .T = {across(box->T, -share), across(box->T, share)},
                           .speed = speed_share * box->speed};
}

ecf_node ecf_rough_box_node(const ecf_rough_box *box, int dims, const double draws[5])
{
    ecf_node node = {.rho = across(box->rho, draws[0]), .T = across(box->T, draws[1])};
    for (int d = 0; d < 3 && d < dims; d++)
        node.velocity[d] = draws[2 + d] * box->speed;
    return node;
}

ecf_status ecf_rough_nodes(ecf_check *check, const ecf_rough_box *box, int dims, size_t count,
                           ecf_node **nodes, ecf_error *error)
{
    gsl_rng *random;
    ECF_TRY(ecf_random_create(check, &random, error));
    *nodes = ecf_check_allocate(check, count, sizeof **nodes);
    if (!*nodes)
        return ECF_FAIL_MEMORY(error);
    for (size_t i = 0; i < count; i++) {
        ecf_node *const node = &(*nodes)[i];
        node->rho = ecf_random_between(random, box->rho[0], box->rho[1]);
        node->T = box->T[0] + (box->T[1] - box->T[0]) * (double)i / (double)count;
        for (int d = 0; d < dims; d++)
            node->velocity[d] = ecf_random_between(random, -box->speed, box->speed);
    }
    gsl_ran_shuffle(random, *nodes, count, sizeof **nodes);
    return ECF_OK;
}
