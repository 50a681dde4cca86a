#include "solver/tiles.h"

#include "base/error.h"

#include <stdlib.h>

static int64_t divide_up(int64_t count, int64_t unit)
{
    return (count + unit - 1) / unit;
}

static int64_t smaller(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

static int64_t larger(int64_t a, int64_t b)
{
    return a > b ? a : b;
}

int ecf_useful_threads(const ecf_layout *layout, int threads)
{
    return (int)larger(1, smaller(threads, ecf_box_nodes(&layout->box) / ECF_THREAD_NODES));
}

int64_t ecf_tile_width(const ecf_layout *layout)
{
    const int64_t nodes = layout->box.count[0], pieces = divide_up(nodes, ECF_TILE_WIDTH);
    return ECF_TILE_ALIGN * divide_up(divide_up(nodes, ECF_TILE_ALIGN), pieces);
}

int64_t ecf_tile_height(const ecf_layout *layout)
{
    const int64_t rows = layout->box.count[1];
    return layout->dims == 3 ? divide_up(rows, divide_up(rows, ECF_TILE_HEIGHT)) : 1;
}

/* The grid is cut into columns along the streamed direction. The first `uncut` are a tile each, and
 * the others `lengths` tiles. */
typedef struct {
    int64_t across[2], uncut, lengths, tiles;
} cuts;

/* Each cut of a column repeats the work on a stencil's width of nodes. So only the columns that the
 * threads cannot share evenly are cut, and only as often as keeps the threads nine tenths busy. */
static cuts choose_cuts(const ecf_layout *layout, int threads)
{
    const int64_t *const count = layout->box.count;
    cuts plan = {.across = {divide_up(count[0], ECF_TILE_WIDTH),
                            layout->dims == 3 ? divide_up(count[1], ECF_TILE_HEIGHT) : 1},
                 .lengths = 1};
    const int64_t columns = plan.across[0] * plan.across[1], odd = columns % threads;
    plan.uncut = columns - odd;
    for (; layout->dims > 1 && plan.lengths < count[layout->dims - 1]; plan.lengths++) {
        const int64_t turns = divide_up(odd * plan.lengths, threads);
        if (10 * columns * plan.lengths >= 9 * (plan.uncut * plan.lengths + turns * threads))
            break;
    }
    plan.tiles = plan.uncut + odd * plan.lengths;
    return plan;
}

static int64_t cut(int64_t count, int64_t unit, int64_t pieces, int64_t piece)
{
    const int64_t units = divide_up(count, unit);
    return smaller(count, unit * (piece * (units / pieces) + smaller(piece, units % pieces)));
}

static void cut_along(int d, int64_t pieces, int64_t piece, ecf_box *tile)
{
    const int64_t count = tile->count[d], unit = d == 0 ? ECF_TILE_ALIGN : 1;
    tile->first[d] = cut(count, unit, pieces, piece);
    tile->count[d] = cut(count, unit, pieces, piece + 1) - tile->first[d];
}

static ecf_box tile_of(const ecf_layout *layout, const cuts *plan, int64_t number)
{
    const int64_t *const count = layout->box.count, past = number - plan->uncut;
    const int64_t column = past < 0 ? number : plan->uncut + past / plan->lengths;
    ecf_box tile = {.count = {count[0], count[1], count[2]}};
    cut_along(0, plan->across[0], column % plan->across[0], &tile);
    cut_along(1, plan->across[1], column / plan->across[0], &tile);
    if (past >= 0 && layout->dims > 1)
        cut_along(layout->dims - 1, plan->lengths, past % plan->lengths, &tile);
    return tile;
}

/* The part of a tile whose stencils touch no ghost. It may be empty. */
static ecf_box core_of(const ecf_layout *layout, ecf_box tile)
{
    for (int d = 0; d < 3; d++) {
        if (layout->depth[d] == 0)
            continue;
        const int64_t unit = d == 0 ? ECF_TILE_ALIGN : 1, low = larger(layout->depth[d], unit);
        const int64_t high = (layout->box.count[d] - layout->depth[d]) / unit * unit;
        const int64_t end = smaller(tile.first[d] + tile.count[d], high);
        tile.first[d] = larger(tile.first[d], low);
        tile.count[d] = larger(0, end - tile.first[d]);
    }
    return tile;
}

static void add_tile(ecf_tiling *tiling, ecf_box tile, bool inner)
{
    if (ecf_box_nodes(&tile) == 0)
        return;
    tiling->tiles[tiling->count++] = tile;
    if (inner) {
        tiling->tiles[tiling->count - 1] = tiling->tiles[tiling->inner];
        tiling->tiles[tiling->inner++] = tile;
    }
}

enum {
    CARVED_PIECES_MAX = 7,
    CLOSURE_TILE_LINES = 4
};

static void add_carved(ecf_tiling *tiling, ecf_box tile, const ecf_box *core)
{
    for (int d = 2; d >= 0; d--) {
        ecf_box below = tile, above = tile;
        below.count[d] = core->first[d] - tile.first[d];
        above.first[d] = core->first[d] + core->count[d];
        above.count[d] = tile.first[d] + tile.count[d] - above.first[d];
        add_tile(tiling, below, false);
        add_tile(tiling, above, false);
        tile.first[d] = core->first[d];
        tile.count[d] = core->count[d];
    }
    add_tile(tiling, *core, true);
}

/* Inner tiles are worked on while the ghosts travel. Thin tiles are dear, so tiles are carved into
 * core and rim only until a tenth of the nodes are inner. */
ecf_status ecf_tiling_make(const ecf_layout *layout, int threads, ecf_tiling *tiling,
                           ecf_error *error)
{
    const cuts plan = choose_cuts(layout, threads);
    const int64_t whole = plan.tiles;
    const bool split = layout->depth[0] + layout->depth[1] + layout->depth[2] > 0;
    *tiling = (ecf_tiling){
        .tiles = calloc((size_t)whole * (split ? CARVED_PIECES_MAX : 1), sizeof(ecf_box))};
    if (!tiling->tiles)
        return ECF_FAIL_MEMORY(error);

    int64_t wanted = ecf_box_nodes(&layout->box) / 10;
    for (int64_t t = 0; t < whole; t++) {
        const ecf_box tile = tile_of(layout, &plan, t), core = core_of(layout, tile);
        wanted -= ecf_box_nodes(&core) == ecf_box_nodes(&tile) ? ecf_box_nodes(&tile) : 0;
    }
    for (int64_t t = 0; t < whole; t++) {
        const ecf_box tile = tile_of(layout, &plan, t), core = core_of(layout, tile);
        const bool inner = ecf_box_nodes(&core) == ecf_box_nodes(&tile);
        if (inner || wanted <= 0 || ecf_box_nodes(&core) == 0) {
            add_tile(tiling, tile, inner);
        } else {
            add_carved(tiling, tile, &core);
            wanted -= ecf_box_nodes(&core);
        }
    }
    return ECF_OK;
}

/* A closure's rows lie along y at a face of x, and are no longer than the workspace's. */
ecf_status ecf_tiling_of_face(const ecf_layout *layout, int face, ecf_tiling *tiling,
                              ecf_error *error)
{
    const ecf_box *const closure = &layout->faces[face].closure;
    const int d = face / 2, along = d == 0 ? 1 : 0, across = 3 - d - along;
    const int64_t pieces = divide_up(closure->count[along], ecf_tile_width(layout));
    const int64_t bundles = divide_up(closure->count[across], CLOSURE_TILE_LINES);
    *tiling = (ecf_tiling){.tiles = calloc((size_t)(pieces * bundles), sizeof(ecf_box))};
    if (!tiling->tiles)
        return ECF_FAIL_MEMORY(error);
    for (int64_t t = 0; t < pieces * bundles; t++) {
        ecf_box tile = *closure;
        cut_along(along, pieces, t % pieces, &tile);
        cut_along(across, bundles, t / pieces, &tile);
        add_tile(tiling, tile, true);
    }
    return ECF_OK;
}

void ecf_tiling_free(ecf_tiling *tiling)
{
    free(tiling->tiles);
}
