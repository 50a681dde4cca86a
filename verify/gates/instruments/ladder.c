#include "verify/gates/instruments/ladder.h"

#include "verify/convergence.h"

#include <math.h>
#include <string.h>

/* What the resolutions so far show. */
typedef struct {
    ecf_convergence result;
    double coarser_order; /* of the pair before the finest */
    size_t at_floor;      /* the finest resolutions in a row whose errors show nothing */
} reading;

static ecf_status read_curve(const ecf_check *check, reading *found, ecf_error *error)
{
    ecf_grid_error grids[ECF_GRIDS_MAX];
    const size_t count = check->points;
    for (size_t i = 0; i < count; i++)
        grids[i] = (ecf_grid_error){.spacing = 1 / check->x[i], .error = check->y[i]};
    const ecf_convergence_spec spec = {
        .expected = ecf_check_limit(check), .floor = check->floor, .allow_floor = true};
    ECF_TRY(ecf_convergence_analyse(grids, count, &spec, &found->result, error));
    found->coarser_order = count > 2 ? grids[count - 2].order : NAN;
    found->at_floor = 0;
    for (size_t i = 0; i < count; i++) {
        const bool shows_nothing =
            grids[i].use == ECF_GRID_AT_FLOOR || grids[i].use == ECF_GRID_ZERO;
        found->at_floor = shows_nothing ? found->at_floor + 1 : 0;
    }
    return ECF_OK;
}

static ecf_status add_resolution(ecf_check *check, const ecf_ladder *ladder, int64_t count,
                                 ecf_error *error)
{
    double found, actual = (double)count;
    ECF_TRY(
        ladder->error_at(check, &(ecf_resolution){count, ladder->context, &actual}, &found, error));
    check->setup.refinements[check->points] = count;
    ecf_check_add_point(check, actual, found);
    return ECF_OK;
}

static bool meets_floor_too_soon(const ecf_check *check, const reading *found)
{
    return found->at_floor > 0 && check->points - found->at_floor < ECF_DEFAULT_MIN_GRIDS;
}

/* An order on its way to a wrong value may pass through the right one. So once in doubt, one pair
 * is not enough. */
static bool is_settled(const ecf_check *check, const reading *found, bool was_unsettled)
{
    const ecf_convergence *const result = &found->result;
    const double design = ecf_check_limit(check);
    if (meets_floor_too_soon(check, found))
        return found->at_floor >= ECF_DEFAULT_MIN_GRIDS;
    if (found->at_floor > 0 || result->verdict == ECF_ORDER_INVALID)
        return true;

    /* An order also climbs where a fault is about to cancel the truncation error. */
    if (check->gate->or_higher && result->order >= design - result->tolerance)
        return (result->verdict == ECF_ORDER_PASS && !was_unsettled) ||
               (found->coarser_order >= design - result->tolerance &&
                result->order <= fmax(design, found->coarser_order) + result->tolerance);
    if (result->verdict == ECF_ORDER_PASS)
        return !was_unsettled || fabs(found->coarser_order - design) <= result->tolerance;
    return fabs(result->order - found->coarser_order) < 0.1 && fabs(result->order - design) > 0.9;
}

static bool has_floor_of_table(const ecf_check *check)
{
    return check->floor > ECF_DEFAULT_FLOOR && check->declared.accuracy > 0;
}

static double order_up_to(const ecf_check *check, size_t fine)
{
    return log(check->y[fine - 1] / check->y[fine]) / log(check->x[fine] / check->x[fine - 1]);
}

/* Whether the two pairs that end at `fine` agree on an order under the design order. Noise and
 * round-off bend an order or stall it, so errors that fall like this are the scheme's own. */
static bool falls_at_a_lower_order(const ecf_check *check, size_t fine)
{
    if (fine < 2 || fine >= check->points)
        return false;
    const double order = order_up_to(check, fine), design = ecf_check_limit(check);
    return order > 0.75 && order < design - 0.9 && fabs(order - order_up_to(check, fine - 1)) < 0.2;
}

/* Leaves only the resolutions at the floor to be judged. */
static void mark_exact(ecf_check *check, size_t at_floor)
{
    const size_t above = check->points - at_floor;
    if (above > 0)
        ecf_check_explain(check,
                          "too few errors are above that to show an order; the first is %.3g at %g",
                          check->y[0], check->x[0]);
    memmove(check->x, check->x + above, at_floor * sizeof *check->x);
    memmove(check->y, check->y + above, at_floor * sizeof *check->y);
    check->points = at_floor;
    check->within_accuracy = has_floor_of_table(check);
    check->exact = !check->within_accuracy;
    if (check->within_accuracy)
        ecf_check_cover(check, "Some orders were not measured: their errors are under what the "
                               "accuracy of the gas allows.");
}

static ecf_status refine(ecf_check *check, const ecf_ladder *ladder, reading *found,
                         ecf_error *error)
{
    ECF_TRY(read_curve(check, found, error));
    for (bool unsettled = false; !is_settled(check, found, unsettled); unsettled = true) {
        const int64_t next =
            2 * llround((double)check->setup.refinements[check->points - 1] / sqrt(2));
        if (check->points == ECF_GRIDS_MAX || next > ladder->finest) {
            ecf_check_explain(check, "the budget allows nothing finer");
            break;
        }
        ECF_TRY(add_resolution(check, ladder, next, error));
        ECF_TRY(read_curve(check, found, error));
    }
    return ECF_OK;
}

/* The round-off of a long equation of state may reach ten times the floor, and bend the finest
 * pair. That is left out only if enough coarser grids remain to show the order: a raised floor
 * must never make a check exact. */
static void allow_for_long_sums(ecf_check *check, const reading *found)
{
    const double raised = 10 * found->result.floor;
    size_t above = 0;
    while (above < check->points && check->y[above] > raised)
        above++;
    if (above < ECF_DEFAULT_MIN_GRIDS || above >= found->result.usable)
        return;
    check->floor = raised;
    ecf_check_explain(check, "an error within ten times the round-off floor was not fitted");
}

ecf_status ecf_ladder_climb(ecf_check *check, const ecf_ladder *ladder, ecf_error *error)
{
    const int64_t *const counts = check->setup.refinements;
    while (check->points < ECF_GRIDS_MAX && counts[check->points])
        ECF_TRY(add_resolution(check, ladder, counts[check->points], error));
    const bool must_miss = check->gate->known_limit && check->gate->known_order == 0;
    if (ladder->finest == 0 || must_miss || check->points == 0)
        return ECF_OK;

    reading found;
    ECF_TRY(refine(check, ladder, &found, error));

    const size_t above_floor = check->points - found.at_floor;
    if (falls_at_a_lower_order(check, above_floor - 1))
        return ECF_OK;
    if (has_floor_of_table(check)) {
        /* A table's noise may be as high as its floor, and so bend an order just above it. */
        if (found.at_floor > 0 && !meets_floor_too_soon(check, &found) &&
            found.result.verdict != ECF_ORDER_PASS) {
            check->floor *= 10;
            ECF_TRY(refine(check, ladder, &found, error));
        }
    } else if (above_floor == 2 && falls_at_a_lower_order(check, 2)) {
        ecf_check_explain(check,
                          "they fall at order %.2f on their way there, so the scheme is not exact",
                          order_up_to(check, 1));
        return ECF_OK;
    } else if (found.result.verdict == ECF_ORDER_TOO_LOW) {
        allow_for_long_sums(check, &found);
    }
    if (meets_floor_too_soon(check, &found) && found.at_floor >= ECF_DEFAULT_MIN_GRIDS)
        mark_exact(check, found.at_floor);
    return ECF_OK;
}
