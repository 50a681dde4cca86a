#include "run/profile.h"

#include "mpi/collective.h"
#include "solver/solver.h"
#include "text/csv.h"

#include <math.h>

enum {
    PROFILE_VERSION = 1,
    FIELDS = 6,
    PIECE = 512 /* nodes gathered at a time */
};

static const ecf_field fields[FIELDS] = {ECF_FIELD_RHO, ECF_FIELD_U, ECF_FIELD_T,
                                         ECF_FIELD_P,   ECF_FIELD_E, ECF_FIELD_S};
static const char *const columns[1 + 2 * FIELDS] = {
    "x",         "rho",     "u",       "T",       "p",       "e",      "s",
    "exact_rho", "exact_u", "exact_T", "exact_p", "exact_e", "exact_s"};

/* Each node has one owner, so the largest of all ranks' values is its own. */
static void gather(ecf_solver *solver, ecf_team *team, int64_t first, double values[FIELDS][PIECE])
{
    const ecf_box own = ecf_solver_box(solver);
    const int64_t from = own.first[0] > first ? own.first[0] : first;
    const int64_t end = own.first[0] + own.count[0], to = end < first + PIECE ? end : first + PIECE;
    for (int k = 0; k < FIELDS; k++) {
        for (int i = 0; i < PIECE; i++)
            values[k][i] = -INFINITY;
        if (from < to)
            ecf_solver_read_box(solver, fields[k], &(ecf_box){{from}, {to - from, 1, 1}},
                                &values[k][from - first]);
        if (team)
            team->max(team, values[k], PIECE);
    }
}

static void write_exact(ecf_csv_writer *csv, const ecf_flow *flow, double x, double time)
{
    ecf_node node;
    if (ecf_flow_state(flow, (const double[3]){x}, time, &node, NULL) != ECF_OK)
        node = (ecf_node){NAN, {NAN}, NAN};
    const ecf_point at = ecf_gas_point(flow->gas, node.rho, node.T);
    const double values[FIELDS] = {at.rho, node.velocity[0], at.T, at.p, at.e, at.s};
    for (int k = 0; k < FIELDS; k++)
        ecf_csv_number(csv, values[k]);
}

ecf_status ecf_profile_write(const char *path, const ecf_flow *flow, bool with_exact,
                             ecf_solver *solver, ecf_team *team, ecf_error *error)
{
    const ecf_grid *const grid = &ecf_solver_spec_of(solver)->grid;
    const int64_t rows = grid->cells[0] / (flow->mirrored ? 2 : 1);
    const bool writes = ecf_team_leads(team);
    const size_t width = with_exact ? ECF_COUNT(columns) : 1 + FIELDS;
    ecf_csv_writer csv;
    ECF_TRY(ecf_team_agree(
        team, writes ? ecf_csv_begin(&csv, path, PROFILE_VERSION, columns, width, error) : ECF_OK,
        error));
    for (int64_t first = 0; first < rows; first += PIECE) {
        double values[FIELDS][PIECE];
        gather(solver, team, first, values);
        for (int64_t i = first; writes && i < rows && i < first + PIECE; i++) {
            const double x = ecf_geometry_coordinate(ecf_solver_geometry(solver), 0, (double)i);
            ecf_csv_number(&csv, x);
            for (int k = 0; k < FIELDS; k++)
                ecf_csv_number(&csv, values[k][i - first]);
            if (with_exact)
                write_exact(&csv, flow, x, ecf_solver_progress(solver)->time);
            ecf_csv_end_row(&csv);
        }
    }
    return ecf_team_agree(team, writes ? ecf_csv_commit(&csv, error) : ECF_OK, error);
}
