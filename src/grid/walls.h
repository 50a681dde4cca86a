/* What the walls fix at a node that lies on them. */
#ifndef ECF_GRID_WALLS_H
#define ECF_GRID_WALLS_H

#include "grid/geometry.h"

#include <stddef.h>

/* Faces are numbered 2·direction + side. */
enum {
    ECF_FACES = 6,
    ECF_NO_FACE = -1
};

typedef struct {
    int velocity_by[3], temperature_by; /* the face that fixes each value, or ECF_NO_FACE */
    double velocity[3], temperature;
} ecf_wall_values;

/* The face of direction d on which node i lies, or NULL. */
static inline const ecf_face *ecf_face_at(const ecf_geometry *geometry, int d, int64_t i)
{
    const ecf_direction *const along = &geometry->direction[d];
    if (!ecf_geometry_is_bounded(geometry, d))
        return NULL;
    return i == 0 ? &along->face[0] : i == along->count - 1 ? &along->face[1] : NULL;
}

/* False if the node lies on no wall. Where walls meet, no mass crosses either of them. The other
 * components are those of the first no-slip wall in the order x, y, z, and the temperature is that
 * of the first isothermal one. */
bool ecf_walls_at(const ecf_geometry *geometry, const int64_t index[3], ecf_wall_values *fixed);

#endif
