/* A box of nodes cut into small slabs, so that moving a field needs no second copy of it. */
#ifndef ECF_STORE_SLABS_H
#define ECF_STORE_SLABS_H

#include "solver/tiles.h"

typedef struct {
    ecf_box box;
    int64_t shape[3]; /* of a full slab: whole planes, else whole rows, else part of a row */
    int64_t count;
    size_t largest; /* the nodes of a full slab */
} ecf_slabs;

ecf_slabs ecf_slabs_of(const ecf_box *box);

/* Slabs are numbered in the order of their nodes, x fastest. */
ecf_box ecf_slab_at(const ecf_slabs *slabs, int64_t index);

#endif
