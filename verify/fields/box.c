#include "verify/fields/box.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Whether the exact solution changes along direction d, or in time for d = 3, at any of some points
 * of the box's diagonal. Its ends are among them, so a jump anywhere in a tube shows. */
static bool varies(const ecf_field_box *box, const ecf_flow *flow, int d)
{
    enum {
        SAMPLES = 32
    };
    const double uneven = 0.381966; /* of a side or a period, so that no symmetry hides a change */
    for (int n = 0; n <= SAMPLES; n++) {
        double x[3];
        for (int a = 0; a < 3; a++)
            x[a] = box->low[a] + box->length[a] * n / SAMPLES;
        ecf_node here, there;
        if (ecf_flow_state(flow, x, 0, &here, NULL) != ECF_OK)
            return true;
        if (d < 3)
            x[d] = box->low[d] + uneven * box->length[d];
        if (ecf_flow_state(flow, x, d < 3 ? 0 : uneven * flow->t_ref, &there, NULL) != ECF_OK)
            return true;
        for (int a = 0; a < 3; a++)
            if (here.rho != there.rho || here.T != there.T || here.velocity[a] != there.velocity[a])
                return true;
    }
    return false;
}

ecf_field_box ecf_field_box_of(const ecf_flow *flow, const int64_t *cells)
{
    const ecf_geometry geometry = ecf_flow_geometry(flow, cells);
    ecf_field_box box = {.name = flow->definition->name, .dims = flow->dims};
    for (int d = 0; d < flow->dims; d++) {
        box.low[d] = geometry.direction[d].origin;
        box.length[d] = geometry.direction[d].length;
        box.kind[d] = ecf_geometry_is_bounded(&geometry, d) ? ECF_SIDE_BOUNDED : ECF_SIDE_PERIODIC;
    }
    if (flow->mirrored)
        box.kind[0] = ECF_SIDE_TUBE;
    bool is_constant = true;
    for (int d = 0; d < flow->dims; d++) {
        box.resolves[d] = !flow->exact || varies(&box, flow, d);
        is_constant &= !box.resolves[d];
    }
    for (int d = 0; d < flow->dims; d++)
        box.resolves[d] |= is_constant;
    box.is_steady = flow->exact && isinf(flow->exact_until) && !varies(&box, flow, 3);
    return box;
}

/* ---- Points outside it ----------------------------------------------------------------------- */

/* Empty, or where the points lie, if that is out by more than this share of the side. */
static ecf_string describe_overhang(const ecf_field_box *box, const ecf_field_file *file, int d,
                                    double share)
{
    double low, high;
    gsl_stats_minmax(&low, &high, file->of[d], 1, file->count);
    const double slack = share * box->length[d], end = box->low[d] + box->length[d];
    if (low >= box->low[d] - slack && high <= end + slack)
        return (ecf_string){""};
    ecf_string text = ecf_format("%c runs from %g to %g m, and the box of %s from %g to %g m. ",
                                 'x' + d, low, high, box->name, box->low[d], end);
    if (high - low > box->length[d] * (1 + 2 * share))
        ecf_append(&text,
                   "Leave out any ghost cells; --scales and --shift serve other units and origins");
    else
        ecf_append(&text, "--shift %s%.6g would centre the points in it", &"0,0,"[4 - 2 * d],
                   (box->low[d] + end - low - high) / 2);
    return text;
}

ecf_status ecf_field_box_check(const ecf_field_box *box, const ecf_field_file *file,
                               ecf_error *error)
{
    for (int d = 0; d < box->dims; d++) {
        /* Six digits may put a point of a face this far out. */
        const ecf_string overhang = describe_overhang(box, file, d, 1e-5);
        if (box->kind[d] != ECF_SIDE_PERIODIC && *overhang.text)
            return ECF_FAIL(error, ECF_INVALID, "in %s, %s", file->path, overhang.text);
    }
    return ECF_OK;
}

ecf_string ecf_field_box_advice(const ecf_field_box *box, const ecf_field_file *file)
{
    ecf_string advice = {""};
    for (int d = 0; d < box->dims && !*advice.text; d++)
        advice = describe_overhang(box, file, d, 0.1);
    return advice;
}

/* ---- Points that coincide -------------------------------------------------------------------- */

typedef struct {
    int64_t bins[3];
} place;

/* The bins of a periodic side are wide enough that twins of six digits share one. The offset keeps
 * round coordinates off their edges. */
static place place_of(const ecf_field_box *box, const ecf_field_file *file, size_t i)
{
    place at = {0};
    for (int d = 0; d < 3; d++) {
        const bool wraps = d < box->dims && box->kind[d] == ECF_SIDE_PERIODIC;
        const double bins = fmax(wraps ? 1e5 : 1e7, box->dims == 1 ? 16 * (double)file->count : 0);
        const double share =
            file->of[d] ? (file->of[d][i] - box->low[d]) / box->length[d < box->dims ? d : 0] : 0;
        const double bin = floor(share * bins + 0.471);
        at.bins[d] =
            (int64_t)(wraps ? bin - bins * floor(bin / bins) : fmax(-1e18, fmin(bin, 1e18)));
    }
    return at;
}

ecf_status ecf_field_box_find_twins(const ecf_field_box *box, const ecf_field_file *file,
                                    uint32_t **twins, ecf_error *error)
{
    const size_t size = 2 * file->count;
    uint32_t *const table = calloc(size, sizeof *table); /* open addressing; a point's number + 1 */
    *twins = calloc(file->count, sizeof **twins);
    const bool has_memory = table && *twins;
    for (size_t i = 0; has_memory && i < file->count; i++) {
        const place own = place_of(box, file, i);
        uint64_t hash = 0;
        for (int d = 0; d < 3; d++) {
            hash = (hash ^ (uint64_t)own.bins[d]) * 0x9e3779b97f4a7c15U;
            hash ^= hash >> 32;
        }
        size_t slot = hash % size;
        for (; table[slot]; slot = (slot + 1) % size) {
            const place other = place_of(box, file, table[slot] - 1);
            if (memcmp(&own, &other, sizeof own) == 0)
                break;
        }
        if (!table[slot])
            table[slot] = (uint32_t)i + 1;
        (*twins)[i] = table[slot] - 1;
    }
    free(table);
    return has_memory ? ECF_OK : ECF_FAIL_MEMORY(error);
}
