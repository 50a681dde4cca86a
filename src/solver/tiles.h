/* Cuts a rank's nodes into tiles: the units of work of a thread, sized to stay in cache. */
#ifndef ECF_SOLVER_TILES_H
#define ECF_SOLVER_TILES_H

#include "solver/layout.h"

enum {
    ECF_TILE_WIDTH = 304, /* nodes along x. Wide, because memory is fastest read in long runs. */
    ECF_TILE_ALIGN = 8,   /* a tile starts at a multiple of this along x: the longest vector */
    /* Rows along y in 3-D; the last direction is streamed. Lower tiles repeat more of their halo:
     * 16 rows cost 5% more time. 32 rows gain 2% for 40% more scratch. */
    ECF_TILE_HEIGHT = 22,
    ECF_THREAD_NODES = 4096 /* with fewer nodes each, waking threads costs more than they save */
};

typedef struct {
    ecf_box *tiles;
    int64_t count;
    int64_t inner; /* the first tiles, which read no ghost */
} ecf_tiling;

int ecf_useful_threads(const ecf_layout *layout, int threads);

/* The most nodes along x, and rows along y, that a tile holds at once. */
int64_t ecf_tile_width(const ecf_layout *layout);
int64_t ecf_tile_height(const ecf_layout *layout);

ecf_status ecf_tiling_make(const ecf_layout *layout, int threads, ecf_tiling *tiling,
                           ecf_error *error);

/* Cuts the closure of a face into tiles that are as deep as it is. */
ecf_status ecf_tiling_of_face(const ecf_layout *layout, int face, ecf_tiling *tiling,
                              ecf_error *error);
void ecf_tiling_free(ecf_tiling *tiling);

static inline int64_t ecf_box_nodes(const ecf_box *box)
{
    return box->count[0] * box->count[1] * box->count[2];
}

#endif
