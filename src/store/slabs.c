#include "store/slabs.h"

/* A slab is this share of its box, which bounds the buffers and the number of collective writes
 * alike, but never so small that the cost of a call shows. */
enum {
    SLABS_IN_A_BOX = 64,
    SMALLEST_SLAB = 8192
};

static int64_t lesser(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

static int64_t slabs_along(const ecf_slabs *slabs, int d)
{
    return (slabs->box.count[d] + slabs->shape[d] - 1) / slabs->shape[d];
}

ecf_slabs ecf_slabs_of(const ecf_box *box)
{
    const int64_t share = ecf_box_nodes(box) / SLABS_IN_A_BOX;
    int64_t room = share > SMALLEST_SLAB ? share : SMALLEST_SLAB;
    ecf_slabs slabs = {.box = *box, .count = 1, .largest = 1};
    for (int d = 0; d < 3; ++d) {
        slabs.shape[d] = lesser(room, box->count[d]);
        room /= slabs.shape[d];
        slabs.count *= slabs_along(&slabs, d);
        slabs.largest *= (size_t)slabs.shape[d];
    }
    return slabs;
}

ecf_box ecf_slab_at(const ecf_slabs *slabs, int64_t index)
{
    ecf_box slab;
    for (int d = 0; d < 3; ++d) {
        const int64_t offset = index % slabs_along(slabs, d) * slabs->shape[d];
        slab.first[d] = slabs->box.first[d] + offset;
        slab.count[d] = lesser(slabs->shape[d], slabs->box.count[d] - offset);
        index /= slabs_along(slabs, d);
    }
    return slab;
}
