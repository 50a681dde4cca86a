#include "verify/fields/axis.h"

#include <math.h>

static bool weigh_even(const ecf_lattice_axis *axis, const ecf_field_box *box, int d,
                       double *weights, ecf_axis_rule *rule)
{
    const double fitting = box->length[d] / axis->spacing, count = (double)axis->count;
    const bool has_both_ends = fabs(fitting - count + 1) < 0.1;
    const bool is_centred = fabs((axis->nodes[0] - box->low[d]) / axis->spacing - 0.5) < 0.1;
    if (!has_both_ends &&
        !(fabs(fitting - count) < 0.1 && (is_centred || box->kind[d] != ECF_SIDE_BOUNDED)))
        return false;
    *rule = (ecf_axis_rule){
        .cells = axis->count - has_both_ends, .is_even = true, .has_centres = !has_both_ends};
    for (size_t i = 0; i < axis->count; i++) {
        const bool is_end = has_both_ends && (i == 0 || i == rule->cells);
        weights[i] = box->length[d] / (double)rule->cells / (is_end ? 2 : 1);
    }
    return true;
}

/* ---- Stretched ------------------------------------------------------------------------------- */

/* Zero past either end, where i may have wrapped round. */
static double gap_after(const ecf_lattice_axis *axis, size_t i)
{
    return i < axis->count - 1 ? axis->nodes[i + 1] - axis->nodes[i] : 0;
}

/* The most that smooth stretching would make of the gap after these two. */
static double next_gap(double near, double far)
{
    return far > 0 ? near * fmax(1, near / far) : near;
}

/* A node that is missing leaves a gap twice as wide as those on either side lead to. */
static bool is_hole(double gap, double from_left, double from_right)
{
    return gap > 1.6 * fmax(from_left, from_right);
}

/* The node before a hole, or the count. */
static size_t find_hole(const ecf_lattice_axis *axis)
{
    for (size_t i = 0; i + 1 < axis->count; i++)
        if (is_hole(gap_after(axis, i), next_gap(gap_after(axis, i - 1), gap_after(axis, i - 2)),
                    next_gap(gap_after(axis, i + 1), gap_after(axis, i + 2))))
            return i;
    return axis->count;
}

/* If each node is midway between two faces, the first face gives all the others, and the last must
 * end the side. The widths are then those that a finite-volume code conserves with. */
static bool weigh_centres(const ecf_lattice_axis *axis, double low, double length, double *weights)
{
    double face = low;
    for (size_t i = 0; i < axis->count; face += weights[i++]) {
        weights[i] = 2 * (axis->nodes[i] - face);
        if (!(weights[i] > 0.25 * fmin(gap_after(axis, i ? i - 1 : 0),
                                       gap_after(axis, i + 1 < axis->count ? i : i - 1))))
            return false;
    }
    return fabs(face - low - length) <= 0.01 * weights[axis->count - 1] + 2e-6 * length;
}

/* Otherwise each node weighs what is nearer to it than to another: the trapezoidal rule. */
static bool weigh_stretched(const ecf_lattice_axis *axis, const ecf_field_box *box, int d,
                            double *weights, ecf_axis_rule *rule)
{
    const size_t n = axis->count;
    const double length = box->length[d], rest = length - (axis->nodes[n - 1] - axis->nodes[0]);
    const double first = gap_after(axis, 0), last = gap_after(axis, n - 2);
    const bool has_both_ends = fabs(rest) <= 0.01 * fmin(first, last) + 2e-6 * length;
    *rule = (ecf_axis_rule){.cells = n - has_both_ends};
    if (!has_both_ends && weigh_centres(axis, box->low[d], length, weights))
        return rule->has_centres = true;
    const bool wraps = box->kind[d] == ECF_SIDE_PERIODIC;
    const double before = has_both_ends ? 0 : wraps ? rest / 2 : axis->nodes[0] - box->low[d];
    const double after = has_both_ends ? 0 : rest - before;
    for (size_t i = 0; i < n; i++)
        weights[i] = (gap_after(axis, i - 1) + gap_after(axis, i)) / 2;
    weights[0] += before;
    weights[n - 1] += after;
    if (has_both_ends)
        return true;
    const double from_first = next_gap(first, gap_after(axis, 1));
    const double from_last = next_gap(last, gap_after(axis, n - 3));
    return rest > 0 && (wraps ? !is_hole(rest, from_first, from_last)
                              : before <= 0.7 * from_first && after <= 0.7 * from_last);
}

ecf_status ecf_axis_weigh(const ecf_lattice_axis *axis, const ecf_field_box *box, int d,
                          const char *path, double *weights, ecf_axis_rule *rule, ecf_error *error)
{
    if (axis->spacing > 0 || axis->count == 1)
        return weigh_even(axis, box, d, weights, rule)
                   ? ECF_OK
                   : ECF_FAIL(
                         error, ECF_INVALID,
                         "%s has %zu points %g m apart along %c, and the box of %s is %g m long%s",
                         path, axis->count, axis->spacing, 'x' + d, box->name, box->length[d],
                         box->kind[d] == ECF_SIDE_BOUNDED
                             ? ", with a point on each face or half a cell from each"
                             : "");
    const size_t hole = find_hole(axis);
    if (hole < axis->count)
        return ECF_FAIL(
            error, ECF_INVALID,
            "%s seems to lack points between %c = %g and %g m. If it is whole, give each "
            "point a weight",
            path, 'x' + d, axis->nodes[hole], axis->nodes[hole + 1]);
    if (!weigh_stretched(axis, box, d, weights, rule))
        return ECF_FAIL(error, ECF_INVALID,
                        "the points of %s run from %c = %g to %g m, and do not fill the box of %s, "
                        "which is %g m long. If they are whole, give each a weight",
                        path, 'x' + d, axis->nodes[0], axis->nodes[axis->count - 1], box->name,
                        box->length[d]);
    return ECF_OK;
}
