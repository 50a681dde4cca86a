/* Where the ticks of an axis go, and how wide their labels are. */
#include "reports/figure_parts.h"

#include <math.h>

int ecf_letters_in(const char *text)
{
    int letters = 0;
    for (; text && *text; text++)
        letters += ((unsigned char)*text & 0xC0) != 0x80;
    return letters;
}

double ecf_tick_step(ecf_range range, int most)
{
    const double least = (range.max - range.min) / most, power = pow(10, floor(log10(least)));
    return power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
}

static void add_tick(ecf_ticks *ticks, ecf_range range, double value)
{
    if (value >= range.min && value <= range.max && ticks->count < ECF_COUNT(ticks->at))
        ticks->at[ticks->count++] = value == 0 ? 0 : value; /* never −0 */
}

static void add_powers(ecf_ticks *ticks, ecf_range range, int most)
{
    const int step = (int)ceil((log10(range.max) - log10(range.min)) / (most + 1));
    for (int power = step * (int)floor(log10(range.min) / step); power <= log10(range.max) + 1;
         power += step)
        add_tick(ticks, range, pow(10, power));
}

/* `factors` ends with a zero. */
static void add_multiples(ecf_ticks *ticks, ecf_range range, const double *factors)
{
    for (int power = (int)floor(log10(range.min)); power <= log10(range.max); power++)
        for (const double *factor = factors; *factor > 0; factor++)
            add_tick(ticks, range, *factor * pow(10, power));
}

/* Gives the significant digits that the labels need. */
static int add_even_steps(ecf_ticks *ticks, ecf_range range, int most)
{
    const double step = ecf_tick_step(range, most);
    for (int i = 0; i <= most + 1; i++)
        add_tick(ticks, range, (floor(range.min / step) + i) * step);
    return (int)ceil(log10(fmax(fabs(range.min), fabs(range.max)) / step)) + 1;
}

static int letters_of_number(double value, int digits)
{
    return snprintf(NULL, 0, "%.*g", digits, value) + (value != 0 && fabs(value) < 1e-4);
}

ecf_ticks ecf_axis_ticks(const ecf_axis *axis, ecf_range range, int most)
{
    static const double sparse[] = {1, 2, 5, 0}, dense[] = {1, 1.5, 2, 3, 4, 5, 7, 0};
    ecf_ticks ticks = {0};
    int digits = 6;
    for (size_t i = 0; i < axis->tick_count; i++)
        ticks.letters =
            (int)fmax(ticks.letters, axis->tick_names ? ecf_letters_in(axis->tick_names[i])
                                                      : letters_of_number(axis->ticks[i], digits));
    if (axis->tick_count > 0)
        return ticks;

    const double decades = axis->log ? log10(range.max) - log10(range.min) : 0;
    if (decades > 2.2) {
        ticks = (ecf_ticks){.format = "10^{%T}", .letters = 5};
        add_powers(&ticks, range, most);
        return ticks;
    }
    if (decades > 0.45)
        add_multiples(&ticks, range, decades > 1 ? sparse : dense);
    else
        digits = (int)fmax(digits, add_even_steps(&ticks, range, most));
    snprintf(ticks.format, sizeof ticks.format, "%%.%dh", digits);
    for (size_t i = 0; i < ticks.count; i++)
        ticks.letters = (int)fmax(ticks.letters, letters_of_number(ticks.at[i], digits));
    return ticks;
}
