#include "cases/faces.h"

#include "text/text.h"

#include <math.h>
#include <string.h>

/* ---- Names ----------------------------------------------------------------------------------- */

static const char *const kind_names[] = {
    [ECF_PERIODIC] = "periodic", [ECF_SLIP] = "slip", [ECF_WALL] = "wall", [ECF_OPEN] = "open"};

const char *ecf_face_kind_name(ecf_face_kind kind)
{
    return kind_names[kind];
}

static ecf_status parse_kind(char *word, ecf_face_kind *kind, ecf_error *error)
{
    word = ecf_text_trim(word);
    for (size_t i = 0; i < ECF_COUNT(kind_names); i++)
        if (ecf_names_match(word, kind_names[i])) {
            *kind = (ecf_face_kind)i;
            return ECF_OK;
        }
    return ECF_FAIL(error, ECF_INVALID,
                    "unknown kind of face '%.60s'; the known ones are periodic, slip, wall (which "
                    "has no slip) and open. Give one for both faces, or two as LOW,HIGH",
                    word);
}

ecf_status ecf_faces_parse(const char *text, ecf_chosen_faces *faces, ecf_error *error)
{
    ecf_string copy = ecf_format("%s", text);
    char *high = copy.text;
    char *const low = strsep(&high, ",");
    *faces = (ecf_chosen_faces){.given = true};
    ECF_TRY(parse_kind(low, &faces->kind[0], error));
    ECF_TRY(parse_kind(high ? high : low, &faces->kind[1], error));
    if ((faces->kind[0] == ECF_PERIODIC) != (faces->kind[1] == ECF_PERIODIC))
        return ECF_FAIL(error, ECF_INVALID,
                        "a direction is periodic at both its ends or at neither, not '%.60s'",
                        text);
    return ECF_OK;
}

ecf_string ecf_faces_text(const ecf_chosen_faces *faces)
{
    ecf_string text = ecf_format("%s", kind_names[faces->kind[0]]);
    if (faces->kind[1] != faces->kind[0])
        ecf_append(&text, ",%s", kind_names[faces->kind[1]]);
    return text;
}

/* ---- Kinds and nodes ------------------------------------------------------------------------- */

int ecf_case_least_dims(const ecf_case *definition, const ecf_chosen_faces faces[3])
{
    int dims = definition->max_dims;
    while (dims > definition->min_dims && faces[dims - 1].kind[0] == ECF_PERIODIC)
        dims--;
    return dims;
}

static ecf_face_kind own_kind(const ecf_flow *flow, int d, int side)
{
    const ecf_face_kind kind = d < flow->dims ? flow->definition->faces[d][side] : ECF_PERIODIC;
    return kind == ECF_WALL && !flow->transport ? ECF_SLIP : kind;
}

/* An open face lets in the exact solution's waves, but not its viscous fluxes. */
static bool suits_solution(const ecf_flow *flow, int d, int side)
{
    const ecf_face_kind kind = flow->boundaries.face[d][side].kind;
    return kind == own_kind(flow, d, side) || (kind == ECF_OPEN && !flow->transport);
}

static ecf_status take_direction(ecf_flow *flow, const ecf_flow_spec *spec, int d, ecf_error *error)
{
    ecf_face *const face = flow->boundaries.face[d];
    for (int side = 0; side < 2; side++)
        face[side].kind =
            spec->faces[d].given ? spec->faces[d].kind[side] : own_kind(flow, d, side);
    flow->boundaries.stretch[d] = spec->stretch[d];
    flow->boundaries.nodes[d] = spec->nodes[d];

    const int axis = 'x' + d;
    const bool bounded = face[0].kind != ECF_PERIODIC;
    const bool uneven = spec->stretch[d] != 0 || spec->nodes[d];
    if (d >= flow->dims && (bounded || uneven))
        return ECF_FAIL(error, ECF_INVALID, "the grid is %d-D, so %c can have no %s%s", flow->dims,
                        axis, bounded ? "faces" : "stretching and no nodes",
                        d >= flow->definition->max_dims ? ""
                        : d == 1                        ? ": give the cells as NxM"
                                                        : ": give the cells as NxMxK");
    if (uneven && !bounded)
        return ECF_FAIL(error, ECF_INVALID,
                        "%c is periodic, and only a direction with faces can be stretched or take "
                        "its own nodes: give boundary-%c too",
                        axis, axis);
    if ((face[0].kind == ECF_WALL || face[1].kind == ECF_WALL) && !flow->transport)
        return ECF_FAIL(error, ECF_INVALID,
                        "%c has a no-slip wall, which needs viscosity: give a transport law, or "
                        "make the wall slip",
                        axis);
    return ECF_OK;
}

ecf_status ecf_flow_begin_faces(ecf_flow *flow, const ecf_flow_spec *spec, ecf_error *error)
{
    const ecf_case *const definition = flow->definition;
    flow->exact = definition->exact && (definition->viscous || !flow->transport);
    for (int d = 0; d < 3; d++) {
        ECF_TRY(take_direction(flow, spec, d, error));
        flow->exact = flow->exact && suits_solution(flow, d, 0) && suits_solution(flow, d, 1);
    }
    flow->mirrored = definition->mirrored && flow->boundaries.face[0][0].kind == ECF_PERIODIC;
    return ECF_OK;
}

/* ---- Values ---------------------------------------------------------------------------------- */

/* The case's solution does not survive a change to any value that the case has set. */
static void replace(ecf_flow *flow, double *value, double chosen)
{
    flow->exact = flow->exact && *value == chosen;
    *value = chosen;
}

static ecf_status take_vector(ecf_flow *flow, const ecf_chosen_vector *chosen, const char *noun,
                              double vector[3], ecf_error *error)
{
    for (int c = 0; chosen->given && c < 3; c++) {
        if (c >= flow->dims && chosen->value[c] != 0)
            return ECF_FAIL(error, ECF_INVALID, "the grid is %d-D, so %s must be zero along %c",
                            flow->dims, noun, 'x' + c);
        replace(flow, &vector[c], chosen->value[c]);
    }
    return ECF_OK;
}

static ecf_status take_wall(ecf_flow *flow, const ecf_flow_spec *spec, int d, int side,
                            ecf_error *error)
{
    ecf_face *const face = &flow->boundaries.face[d][side];
    const ecf_chosen_temperature *const temperature = &spec->wall_temperature[d][side];
    const ecf_chosen_vector *const velocity = &spec->wall_velocity[d][side];
    if (face->kind == ECF_WALL) {
        if (temperature->given)
            replace(flow, &face->temperature, temperature->value);
        return take_vector(flow, velocity, "a wall's velocity", face->velocity, error);
    }
    *face = (ecf_face){.kind = face->kind}; /* the case may have expected a wall here */
    if (!temperature->given && !velocity->given)
        return ECF_OK;
    return ECF_FAIL(error, ECF_INVALID, "only a no-slip wall has a %s, and the %s face of %c is %s",
                    temperature->given ? "temperature" : "velocity", side ? "high" : "low", 'x' + d,
                    d < flow->dims ? ecf_face_kind_name(face->kind) : "not in this grid");
}

/* A user's own nodes may put a face elsewhere than the case does. Only an open face can move
 * without changing the solution, and by as little as the digits of a file allow, any can. */
static bool moves_a_wall(const ecf_flow *flow, const ecf_flow_spec *spec, int d)
{
    for (int side = 0; spec->nodes[d] && side < 2; side++) {
        const double end = spec->nodes[d][side ? spec->node_count[d] - 1 : 0];
        const double offset = (end - flow->origin[d]) / flow->length[d] - side;
        if (flow->boundaries.face[d][side].kind != ECF_OPEN && fabs(offset) > 1e-12)
            return true;
    }
    return false;
}

/* The solver cannot be told of a failure here, but it stops at a NaN. */
static void exact_outside(void *flow, const double x[3], double time, ecf_node *node)
{
    if (ecf_flow_state(flow, x, time, node, NULL) != ECF_OK)
        *node = (ecf_node){NAN, {NAN, NAN, NAN}, NAN};
}

ecf_status ecf_flow_finish_faces(ecf_flow *flow, const ecf_flow_spec *spec, ecf_error *error)
{
    ECF_TRY(take_vector(flow, &spec->body_force, "the body force", flow->body_force, error));
    for (int d = 0; d < 3; d++) {
        ECF_TRY(take_wall(flow, spec, d, 0, error));
        ECF_TRY(take_wall(flow, spec, d, 1, error));
        flow->exact = flow->exact && !spec->from_file && !moves_a_wall(flow, spec, d);
    }
    for (int d = 0; flow->exact && isinf(flow->exact_until) && d < flow->dims; d++)
        for (int side = 0; side < 2; side++)
            if (flow->boundaries.face[d][side].kind == ECF_OPEN)
                flow->boundaries.face[d][side].outside = exact_outside;
    return ECF_OK;
}
