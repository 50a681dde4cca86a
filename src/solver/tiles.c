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

/* Each cut across the streamed direction repeats the work on a stencil's width of nodes, so it is
 * cut only as often as it takes to keep the threads nine tenths busy. */
static void count_pieces(const ecf_layout *layout, int threads, int64_t pieces[3])
{
    const int64_t *const count = layout->box.count;
    pieces[0] = divide_up(count[0], ECF_TILE_WIDTH);
    pieces[1] = layout->dims == 3 ? divide_up(count[1], ECF_TILE_HEIGHT) : 1;
    pieces[2] = 1;
    const int streamed = layout->dims - 1;
    for (; streamed > 0 && pieces[streamed] < count[streamed]; pieces[streamed]++) {
        const int64_t tiles = pieces[0] * pieces[1] * pieces[2];
        if (10 * tiles >= 9 * divide_up(tiles, threads) * threads)
            break;
    }
}

static int64_t cut(int64_t count, int64_t unit, int64_t pieces, int64_t piece)
{
    const int64_t units = divide_up(count, unit);
    return smaller(count, unit * (piece * (units / pieces) + smaller(piece, units % pieces)));
}

static ecf_box tile_of(const ecf_layout *layout, const int64_t pieces[3], int64_t number)
{
    ecf_box tile;
    for (int d = 0; d < 3; d++) {
        const int64_t count = layout->box.count[d], unit = d == 0 ? ECF_TILE_ALIGN : 1;
        const int64_t piece = number % pieces[d];
        number /= pieces[d];
        tile.first[d] = cut(count, unit, pieces[d], piece);
        tile.count[d] = cut(count, unit, pieces[d], piece + 1) - tile.first[d];
    }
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
    CARVED_PIECES_MAX = 7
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
    int64_t pieces[3];
    count_pieces(layout, threads, pieces);
    const int64_t whole = pieces[0] * pieces[1] * pieces[2];
    const bool split = layout->depth[0] + layout->depth[1] + layout->depth[2] > 0;
    *tiling = (ecf_tiling){
        .tiles = calloc((size_t)whole * (split ? CARVED_PIECES_MAX : 1), sizeof(ecf_box))};
    if (!tiling->tiles)
        return ECF_FAIL_MEMORY(error);

    int64_t wanted = ecf_box_nodes(&layout->box) / 10;
    for (int64_t t = 0; t < whole; t++) {
        const ecf_box tile = tile_of(layout, pieces, t), core = core_of(layout, tile);
        wanted -= ecf_box_nodes(&core) == ecf_box_nodes(&tile) ? ecf_box_nodes(&tile) : 0;
    }
    for (int64_t t = 0; t < whole; t++) {
        const ecf_box tile = tile_of(layout, pieces, t), core = core_of(layout, tile);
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

void ecf_tiling_free(ecf_tiling *tiling)
{
    free(tiling->tiles);
}
