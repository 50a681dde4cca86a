#include "grid/walls.h"

static void stick_to(const ecf_face *wall, int number, int dims, ecf_wall_values *fixed)
{
    for (int c = 0; c < dims; c++)
        if (fixed->velocity_by[c] == ECF_NO_FACE) {
            fixed->velocity_by[c] = number;
            fixed->velocity[c] = wall->velocity[c];
        }
    if (wall->temperature > 0 && fixed->temperature_by == ECF_NO_FACE) {
        fixed->temperature_by = number;
        fixed->temperature = wall->temperature;
    }
}

bool ecf_walls_at(const ecf_geometry *geometry, const int64_t index[3], ecf_wall_values *fixed)
{
    *fixed = (ecf_wall_values){.velocity_by = {ECF_NO_FACE, ECF_NO_FACE, ECF_NO_FACE},
                               .temperature_by = ECF_NO_FACE};
    bool on_wall = false;
    for (int d = 0; d < geometry->dims; d++) {
        const ecf_face *const face = ecf_face_at(geometry, d, index[d]);
        if (!face || face->kind == ECF_OPEN)
            continue;
        const int number = 2 * d + (index[d] > 0);
        if (face->kind == ECF_WALL)
            stick_to(face, number, geometry->dims, fixed);
        fixed->velocity_by[d] = number;
        fixed->velocity[d] = 0;
        on_wall = true;
    }
    return on_wall;
}
