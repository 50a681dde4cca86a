#include "verify/converge/grids.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

typedef struct ecf_listed_grid listed_grid;

/* With `count` nodes along the axis. Proportions are those of the intervals, of which a direction
 * with faces has one fewer than it has nodes. */
static ecf_shape shaped_like(const ecf_grids *grids, int64_t count, const ecf_shape *model)
{
    if (model->dims < 2)
        return (ecf_shape){1, {count}};
    const double intervals = (double)(count - grids->axis.bounded);
    const double in_model =
        fmax((double)(model->count[grids->axis.direction] - grids->axis.bounded), 1);
    ecf_shape shape = {.dims = model->dims};
    for (int d = 0; d < shape.dims; d++)
        shape.count[d] =
            llround(intervals * (double)(model->count[d] - grids->bounded[d]) / in_model) +
            grids->bounded[d];
    return shape;
}

static int coarser_first(const void *first, const void *second)
{
    const int64_t a = ((const listed_grid *)first)->along_axis,
                  b = ((const listed_grid *)second)->along_axis;
    return (a > b) - (a < b);
}

/* An order means something only if every direction is refined alike, to the nearest cell. But a
 * periodic direction beside faces may be refined less, as in a channel, along which nothing varies.
 * If the flow does vary along it, that can only lower the order. */
static bool is_alike(const ecf_grids *grids, const listed_grid *grid, const ecf_shape *finest)
{
    const ecf_shape alike = shaped_like(grids, grid->along_axis, finest);
    for (int d = 0; d < 3; d++) {
        const int64_t more = grid->shape.count[d] - alike.count[d];
        const bool may_lag = grids->axis.bounded && !grids->bounded[d];
        if (more < -1 || (more > 1 && !may_lag))
            return false;
    }
    return grid->shape.dims == finest->dims;
}

static ecf_status check_grids(const ecf_grids *grids, ecf_error *error)
{
    const listed_grid *const finest = &grids->at[grids->count - 1];
    for (const listed_grid *grid = grids->at; grid < finest; grid++) {
        if (grid->along_axis == grid[1].along_axis)
            return ECF_FAIL(error, ECF_INVALID, "--cells has %" PRId64 " twice along %c",
                            grid->along_axis, 'x' + grids->axis.direction);
        if (!is_alike(grids, grid, &finest->shape))
            return ECF_FAIL(
                error, ECF_INVALID,
                "the grids of --cells must have the same dimensions and proportions%s",
                grids->axis.bounded ? ", where N nodes between faces make N - 1 intervals" : "");
    }
    return ECF_OK;
}

ecf_status ecf_grids_read(const ecf_option_list *list, const ecf_shape *given,
                          const ecf_setup *setup, ecf_grids *grids, ecf_error *error)
{
    const ecf_flow *const flow = setup->flow;
    *grids = (ecf_grids){.axis = ecf_grid_axis_of(flow),
                         .count = list->count ? list->count : ECF_CONVERGENCE_GRIDS};
    for (int d = 0; d < flow->dims; d++)
        grids->bounded[d] = flow->boundaries.face[d][0].kind != ECF_PERIODIC;
    if (grids->count < ECF_DEFAULT_MIN_GRIDS || grids->count > ECF_REFINEMENT_MOST_GRIDS)
        return ECF_FAIL(error, ECF_INVALID, "--cells needs %d to %d grids, such as 16,24,34,48",
                        ECF_DEFAULT_MIN_GRIDS, ECF_REFINEMENT_MOST_GRIDS);
    const ecf_shape *const model = grids->axis.bounded ? &setup->settings.cells : given;
    for (size_t i = 0; i < grids->count; i++) {
        ecf_settings parsed = {0};
        if (list->count)
            ECF_TRY(ecf_settings_set(&parsed, "cells", list->items[i], error));
        else
            parsed.cells = (ecf_shape){1, {flow->definition->convergence_cells[i]}};
        listed_grid *const grid = &grids->at[i];
        grid->derived = parsed.cells.dims == 1;
        grid->shape =
            grid->derived ? shaped_like(grids, parsed.cells.count[0], model) : parsed.cells;
        grid->along_axis = grid->shape.count[grids->axis.direction];
    }
    qsort(grids->at, grids->count, sizeof grids->at[0], coarser_first);
    return check_grids(grids, error);
}

/* A periodic direction that is derived from one with faces is at least as wide as the stencil. */
ecf_string ecf_grids_cells(const ecf_grids *grids, size_t index, int order)
{
    const listed_grid *const grid = &grids->at[index];
    ecf_string cells = {""};
    for (int d = 0; d < grid->shape.dims; d++) {
        const int64_t count = grid->shape.count[d];
        const int64_t least =
            grid->derived && grids->axis.bounded && !grids->bounded[d] ? order + 1 : 0;
        ecf_append(&cells, "%s%" PRId64, d ? "x" : "", count > least ? count : least);
    }
    return cells;
}
