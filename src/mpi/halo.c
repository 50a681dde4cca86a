#include "mpi/halo.h"

#ifdef ECF_MPI

#include <string.h>

/* Part of an array: all fields, and a range of indices along x, y and z. */
typedef struct {
    int64_t first[3], count[3];
} region;

/* Takes over `inner`. Strides are addresses, so arrays may exceed 2³¹ values. */
static MPI_Datatype repeat(MPI_Datatype inner, int64_t count, int64_t stride)
{
    MPI_Datatype outer;
    MPI_Type_create_hvector((int)count, 1, (MPI_Aint)stride, inner, &outer);
    MPI_Type_free(&inner);
    return outer;
}

static void add_message(const ecf_halo *halo, ecf_halo_plan *plan, const region *part, int peer,
                        int tag, bool send)
{
    const ecf_halo_array *const array = &plan->array;
    const int64_t item = (int64_t)array->item_size, field = array->extent[0] * item;
    const int64_t row = array->fields * field, plane = array->extent[1] * row;
    char *const start =
        (char *)array->data + part->first[0] * item + part->first[1] * row + part->first[2] * plane;

    MPI_Datatype type;
    MPI_Type_contiguous((int)part->count[0], item == sizeof(float) ? MPI_FLOAT : MPI_DOUBLE, &type);
    type = repeat(type, array->fields, field);
    type = repeat(type, part->count[1], row);
    type = repeat(type, part->count[2], plane);
    MPI_Type_commit(&type);
    MPI_Request *const request = &plan->requests[plan->count++];
    if (send) {
        MPI_Send_init(start, 1, type, peer, tag, halo->communicator, request);
        plan->bytes += item * array->fields * part->count[0] * part->count[1] * part->count[2];
    } else {
        MPI_Recv_init(start, 1, type, peer, tag, halo->communicator, request);
    }
    MPI_Type_free(&type); /* the request keeps it */
}

/* Rows go whole, padding and all, unless x is cut. That makes each plane of z one contiguous
 * message, which shared memory and RDMA move in a single copy. */
static region face_of(const ecf_halo_array *array)
{
    region face;
    memcpy(face.first, array->owned_first, sizeof face.first);
    memcpy(face.count, array->owned_count, sizeof face.count);
    if (array->depth[0] == 0) {
        face.first[0] = 0;
        face.count[0] = array->extent[0];
    }
    return face;
}

/* A tag names the array, the direction, the way that the data travels and the plane. */
static void add_messages(const ecf_halo *halo, ecf_halo_plan *plan, int d, bool send)
{
    const ecf_halo_array *const array = &plan->array;
    const int64_t depth = array->depth[d];
    const int64_t last_owned = array->owned_first[d] + array->owned_count[d] - depth;
    const int64_t sent_from[2] = {array->owned_first[d], last_owned};
    const int64_t received_at[2] = {array->high_ghost[d], array->low_ghost[d]};

    region part = face_of(array);
    part.count[d] = d == 2 ? 1 : depth;
    for (int upward = 0; upward < 2; ++upward) {
        const int peer = halo->neighbours[d][send ? upward : !upward];
        for (int layer = 0; layer < depth; layer += (int)part.count[d]) {
            part.first[d] = (send ? sent_from : received_at)[upward] + layer;
            const int tag = ((plan->slot * 3 + d) * 2 + upward) * ECF_HALO_DEPTH_MAX + layer;
            add_message(halo, plan, &part, peer, tag, send);
        }
    }
}

static ecf_halo_plan *plan_for(ecf_halo *halo, const ecf_halo_array *array, int slot)
{
    for (int i = 0; i < halo->plan_count; ++i)
        if (halo->plans[i].slot == slot && memcmp(&halo->plans[i].array, array, sizeof *array) == 0)
            return &halo->plans[i];

    ecf_halo_plan *const plan = &halo->plans[halo->plan_count++];
    *plan = (ecf_halo_plan){.array = *array, .slot = slot};
    for (int send = 0; send < 2; ++send) /* receives first, so that no message comes unexpected */
        for (int d = 0; d < 3; ++d)
            add_messages(halo, plan, d, send);
    return plan;
}

int64_t ecf_halo_begin(ecf_halo *halo, const ecf_halo_array *arrays, int count)
{
    if (halo->plan_count + count > ECF_HALO_PLANS_MAX)
        ecf_halo_clear(halo);
    int64_t bytes = 0;
    for (int slot = 0; slot < count; ++slot) {
        ecf_halo_plan *const plan = plan_for(halo, &arrays[slot], slot);
        MPI_Startall(plan->count, plan->requests);
        plan->open = true;
        bytes += plan->bytes;
    }
    return bytes;
}

void ecf_halo_poll(ecf_halo *halo)
{
    MPI_Status unread[ECF_HALO_REQUESTS_MAX]; /* GCC warns of MPICH's MPI_STATUSES_IGNORE */
    for (ecf_halo_plan *plan = halo->plans; plan < halo->plans + halo->plan_count; ++plan) {
        int done = 1;
        if (plan->open)
            MPI_Testall(plan->count, plan->requests, &done, unread);
        plan->open = !done;
    }
}

void ecf_halo_end(ecf_halo *halo)
{
    MPI_Status unread[ECF_HALO_REQUESTS_MAX];
    for (ecf_halo_plan *plan = halo->plans; plan < halo->plans + halo->plan_count; ++plan) {
        if (plan->open) /* NOLINTNEXTLINE(clang-analyzer-optin.mpi.MPI-Checker): see MPI_Startall */
            MPI_Waitall(plan->count, plan->requests, unread);
        plan->open = false;
    }
}

void ecf_halo_clear(ecf_halo *halo)
{
    for (int i = 0; i < halo->plan_count; ++i)
        for (int r = 0; r < halo->plans[i].count; ++r)
            MPI_Request_free(&halo->plans[i].requests[r]);
    halo->plan_count = 0;
}

#endif
