/* The box that a file's points must fill. */
#ifndef ECF_VERIFY_FIELDS_BOX_H
#define ECF_VERIFY_FIELDS_BOX_H

#include "cases/case.h"
#include "fields/file.h"

typedef enum {
    ECF_SIDE_PERIODIC, /* the points may start anywhere, and the last may repeat the first */
    ECF_SIDE_TUBE,     /* it ends in undisturbed gas, so they may stand anywhere in their cells */
    ECF_SIDE_BOUNDED   /* they stand on both faces, or at the centres of cells */
} ecf_side_kind;

typedef struct {
    const char *name; /* of the case */
    int dims;
    double low[3], length[3]; /* a tube has no mirror image here */
    ecf_side_kind kind[3];

    /* The directions whose cells make a grid's size: those along which the exact solution varies,
     * as y alone does in a channel. Otherwise all. */
    bool resolves[3];
    bool is_steady;
} ecf_field_box;

/* `cells` has the counts of the directions in which the flow has nodes of its own. */
ecf_field_box ecf_field_box_of(const ecf_flow *flow, const int64_t *cells);

static inline int ecf_field_box_resolved_dims(const ecf_field_box *box)
{
    return box->resolves[0] + box->resolves[1] + box->resolves[2];
}

/* Refuses points past a side that is not periodic, and says which --shift would bring them in. */
ecf_status ecf_field_box_check(const ecf_field_box *box, const ecf_field_file *file,
                               ecf_error *error);

/* Empty, or advice for points that lie over a tenth of a side out of the box. */
ecf_string ecf_field_box_advice(const ecf_field_box *box, const ecf_field_file *file);

/* For each point, the first that stands in the same place or a whole period from it. Free them. */
ecf_status ecf_field_box_find_twins(const ecf_field_box *box, const ecf_field_file *file,
                                    uint32_t **twins, ecf_error *error);

#endif
