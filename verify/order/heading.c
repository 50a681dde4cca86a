#include "verify/order/heading.h"

#include "text/table/markup.h"
#include "text/text.h"

#include <string.h>

/* A heading in lower case, as words with one space before and after each. */
typedef struct {
    char text[256];
} words;

static words words_of(const char *heading, size_t length)
{
    words result = {" "};
    char *out = result.text + 1;
    for (size_t i = 0; i < length && i < sizeof result.text - 3; i++) {
        if (heading[i] == '^')
            continue;
        if (!strchr(" \t_-.,:()[]{}$\\#\"'", heading[i]))
            *out++ = heading[i];
        else if (out[-1] != ' ')
            *out++ = ' ';
    }
    if (out[-1] != ' ')
        *out = ' ';
    ecf_text_lower(result.text);
    return result;
}

/* Whether one of the phrases "a|b c|d" is among the words or, if `alone`, is all of them. */
static bool has(const words *heading, const char *phrases, bool alone)
{
    while (*phrases) {
        const size_t length = strcspn(phrases, "|");
        char phrase[32];
        snprintf(phrase, sizeof phrase, " %.*s ", (int)length, phrases);
        if (alone ? strcmp(heading->text, phrase) == 0 : strstr(heading->text, phrase) != NULL)
            return true;
        phrases += length + (phrases[length] == '|');
    }
    return false;
}

static ecf_heading grid_measure(const words *all, const words *without_unit)
{
    if (has(all, "dof|dofs|ndof|ndofs|unknowns|total cells|total elements|total points", false))
        return ECF_HEADING_TOTAL;
    if (has(all, "dt|\u0394t|delta t|time step|timestep", false))
        return ECF_HEADING_STEP;
    if (has(without_unit, "h|h max|hmax|h min|hmin", true) ||
        has(all,
            "dx|dy|dz|\u0394x|delta x|spacing|cell size|mesh size|element size|step size|"
            "cell width|mesh width",
            false))
        return ECF_HEADING_SPACING;
    if (has(without_unit, "n|nx|ny|nz|nx1|nx2|nx3|n x|1/h|grid size", true) ||
        has(all, "cells|ncells|ncell|cell count|elements|nelem|points|npoints|nodes|intervals",
            false))
        return ECF_HEADING_CELLS;
    return ECF_HEADING_UNKNOWN;
}

static ecf_heading other_heading(const words *all, const words *without_unit)
{
    if (has(all, "level|levels|lvl|refinements", false) ||
        has(without_unit, "refinement|cycle", true))
        return ECF_HEADING_LEVEL;
    if (has(without_unit, "time|index|id|run|steps|ncycle|cfl|date|degree|wall", true) ||
        has(all,
            "cpu|wall time|wall clock|walltime|runtime|run time|elapsed|seconds|iterations|memory",
            false))
        return ECF_HEADING_ASIDE;
    if (has(without_unit, "u|v|w|p|e|t|s|mass|scalar", true) || strstr(all->text, " rho") ||
        has(all, "\u03c1|density|pressure|velocity|momentum|mom|energy|temperature|entropy", false))
        return ECF_HEADING_FIELD;
    return ECF_HEADING_UNKNOWN;
}

ecf_heading ecf_heading_read(const char *heading)
{
    const ecf_plain_text plain = ecf_markup_strip(heading);
    const char *const text = plain.text;
    const words all = words_of(text, strlen(text));
    const words without_unit = words_of(text, strcspn(text, "(["));

    /* "order 4" and "4th order" head the errors of a scheme, and "order L2" their orders. */
    const bool names_scheme =
        has(&all,
            "order 1|order 2|order 3|order 4|order 5|order 6|order 7|order 8|1st|2nd|3rd|"
            "4th|5th|6th|7th|8th|first|second|third|fourth|fifth|sixth|eighth|high|low",
            false);
    if (has(&all, "largest max/l1", true)) /* Athena++'s ratio of two norms */
        return ECF_HEADING_ORDER;
    if (has(&all, "order|orders|rate|rates|eoc|slope|ratio", false))
        return names_scheme || has(&all, "rate error|ratio error|slope error", false)
                   ? ECF_HEADING_ERROR
                   : ECF_HEADING_ORDER;
    if (strstr(all.text, "err") ||
        has(&all, "norm|l1|l2|l 1|l 2|linf|linfty|l inf|l infty|l\u221e|h1|rms|rmse|residual",
            false))
        return ECF_HEADING_ERROR;

    const ecf_heading measure = grid_measure(&all, &without_unit);
    return measure != ECF_HEADING_UNKNOWN ? measure : other_heading(&all, &without_unit);
}

bool ecf_heading_may_be_quantity(const char *heading)
{
    const ecf_plain_text plain = ecf_markup_strip(heading);
    const words all = words_of(plain.text, strlen(plain.text));
    for (const char *rest = all.text; rest[1]; rest = strchr(rest + 1, ' ')) {
        const words one = words_of(rest, 1 + strcspn(rest + 1, " "));
        if (!has(&one,
                 "order|orders|rate|rates|eoc|slope|ratio|of|in|conv|convergence|observed|"
                 "experimental|"
                 "estimated|measured|local|reduction|norm|l|l1|l2|linf|linfty|inf|infty|l\u221e|h1|"
                 "1|2|"
                 "largest|max/l1|log2",
                 true))
            return true;
    }
    return false;
}
