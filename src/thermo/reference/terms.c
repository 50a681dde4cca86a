#include "thermo/reference/terms.h"

#include "base/error.h"

#include <math.h>

const ecf_term_form *ecf_term_form_of(ecf_term_kind kind)
{
    static const ecf_term_form forms[ECF_TERM_KINDS] = {
        [ECF_TERM_IDEAL_POWER] = {"ideal-power", "n t", 2},
        [ECF_TERM_IDEAL_LOG] = {"ideal-log", "n t", 2},
        [ECF_TERM_EINSTEIN] = {"einstein", "n t c d", 4},
        [ECF_TERM_POWER] = {"power", "n d t l", 4},
        [ECF_TERM_EXPONENTIAL] = {"exponential", "n d t l g m h", 7},
        [ECF_TERM_GAUSSIAN] = {"gaussian", "n d t eta epsilon beta gamma", 7},
        [ECF_TERM_GAO] = {"gao", "n d t eta epsilon beta gamma b", 8},
        [ECF_TERM_CRITICAL] = {"critical", "n a b beta A B C D", 8},
    };
    return &forms[kind];
}

static ecf_status check_whole(const char *symbol, double power, ecf_error *error)
{
    if (power >= 0 && power <= ECF_DENSITY_POWER_MAX && power == floor(power))
        return ECF_OK;
    return ECF_FAIL(error, ECF_INVALID,
                    "%s, a power of the density, must be a whole number from 0 to %d, not %g",
                    symbol, ECF_DENSITY_POWER_MAX, power);
}

static ecf_status require(bool holds, const char *rule, ecf_error *error)
{
    return holds ? ECF_OK : ECF_FAIL(error, ECF_INVALID, "the term needs %s", rule);
}

ecf_status ecf_term_check(const ecf_term *term, ecf_error *error)
{
    for (size_t i = 0; i < ECF_TERM_NUMBERS_MAX; i++)
        ECF_TRY(require(isfinite(term->numbers[i]), "finite numbers", error));
    switch (term->kind) {
    case ECF_TERM_EINSTEIN:
        return require((term->ideal.t > 0 ? term->ideal.d : term->ideal.c) > 0 &&
                           term->ideal.c + term->ideal.d >= 0 && term->ideal.t != 0,
                       "c + d exp(t tau) > 0 at every temperature, and t not 0", error);
    case ECF_TERM_POWER:
    case ECF_TERM_EXPONENTIAL:
        ECF_TRY(check_whole("d", term->power.d, error));
        return check_whole("l", term->power.l, error);
    case ECF_TERM_GAUSSIAN:
    case ECF_TERM_GAO:
        ECF_TRY(check_whole("d", term->bell.d, error));
        return require(term->kind != ECF_TERM_GAO || (term->bell.b > 0 && term->bell.beta >= 0),
                       "b > 0 and beta >= 0", error);
    case ECF_TERM_CRITICAL:
        return require(term->critical.beta > 0 && term->critical.a > 0 && term->critical.B > 0,
                       "a, beta and B above 0", error);
    default:
        return ECF_OK;
    }
}

size_t ecf_terms_count(const ecf_term *terms)
{
    size_t count = 0;
    while (count < ECF_TERMS_MAX && terms[count].kind != ECF_TERM_NONE)
        count++;
    return count;
}

ecf_status ecf_terms_add(ecf_term *terms, ecf_term term, ecf_error *error)
{
    ECF_TRY(ecf_term_check(&term, error));
    const size_t count = ecf_terms_count(terms);
    if (count == ECF_TERMS_MAX)
        return ECF_FAIL(error, ECF_INVALID, "an equation may have %d terms at most", ECF_TERMS_MAX);
    terms[count] = term;
    return ECF_OK;
}
