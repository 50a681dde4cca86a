/* The exact sum of a row. Adding and then subtracting a large power of two rounds every term to one
 * grid, on which they add without error. What is left of the terms goes round again. */
#include "solver/simd/workspace.h"

_Static_assert(ROW_WIDTH <= 512, "the sum of a row must stay well below the splitter");

/* 2¹² times the power of two at or below x. */
static double splitter_for(double x)
{
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    bits &= UINT64_C(0x7ff) << 52;
    memcpy(&x, &bits, sizeof x);
    return 4096 * x;
}

/* Returns the largest remainder. */
static double add_leading_parts(ecf_exact_sum *sum, double *terms, ptrdiff_t end, double splitter)
{
    vec total = vset(0), largest = vset(0);
    for (ptrdiff_t i = 0; i < end; i += ECF_LANES) {
        const vec term = vload(terms + i), leading = (term + splitter) - splitter;
        total += leading;
        vstore(terms + i, term - leading);
        largest = vmax(vabs(term - leading), largest);
    }
    double part = 0;
    for (int lane = 0; lane < ECF_LANES; lane++)
        part += total[lane];
    ecf_exact_sum_add(sum, part);
    return vlargest(largest);
}

static void sum_row(ecf_exact_sum *sum, double *terms, ptrdiff_t count)
{
    const ptrdiff_t end = vround_up(count);
    for (ptrdiff_t i = count; i < end; i++)
        terms[i] = 0;
    vec sizes = vset(0);
    for (ptrdiff_t i = 0; i < end; i += ECF_LANES)
        sizes = vmax(vabs(vload(terms + i)), sizes);

    /* A NaN is not seen by vmax, but reaches the sum through the first round. */
    double largest = vlargest(sizes);
    do
        largest = add_leading_parts(sum, terms, end, splitter_for(largest));
    while (largest > 0);
}

void ECF_SIMD(ecf_sum_weighted)(const ecf_workspace *work, ecf_exact_sum *sum, double *terms,
                                ecf_line line, double factor)
{
    const ecf_layout *const layout = work->layout;
    for (int d = 0; d < layout->dims; d++)
        if (d != line.along)
            factor *= ecf_metric_at(&layout->metric[d], ECF_METRIC_WEIGHT, line.first[d]);
    if (factor != 1 || ecf_geometry_is_bounded(&layout->geometry, line.along))
        for (ptrdiff_t i = 0; i < work->narrow.end; i += ECF_LANES)
            vstore(terms + i, vload(terms + i) * (factor * metric_lanes(layout, ECF_METRIC_WEIGHT,
                                                                        line.along, &line, i)));
    sum_row(sum, terms, work->narrow.count);
}
