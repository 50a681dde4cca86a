/* The faces of a flow that is being made: the case's own, with the caller's choices on top. They
 * decide whether the case's exact solution still holds. */
#ifndef ECF_CASES_FACES_H
#define ECF_CASES_FACES_H

#include "cases/case.h"

/* Before the case prepares the flow: the kinds of the faces, and where the nodes lie. */
ecf_status ecf_flow_begin_faces(ecf_flow *flow, const ecf_flow_spec *spec, ecf_error *error);

/* After that: the walls' values, the body force, and the states outside open faces. */
ecf_status ecf_flow_finish_faces(ecf_flow *flow, const ecf_flow_spec *spec, ecf_error *error);

#endif
