#include "verify/gates/watch.h"

enum {
    REMEMBERED = 24
};

/* A kernel asks for each state of a pair once a lane, so the latest states are kept. */
struct ecf_watch {
    ecf_gas stand_in;
    ecf_watch *self; /* `evaluate` is given a const gas */
    const ecf_gas *gas;
    ecf_point latest[REMEMBERED];
    size_t count;
    bool saw_nan;
};

static const ecf_point *recall(ecf_watch *watch, double rho, double T)
{
    for (size_t age = 1; age <= REMEMBERED && age <= watch->count; age++) {
        const ecf_point *const old = &watch->latest[(watch->count - age) % REMEMBERED];
        if (old->rho == rho && old->T == T)
            return old;
    }
    ecf_point *const newest = &watch->latest[watch->count++ % REMEMBERED];
    *newest = ecf_gas_point(watch->gas, rho, T);
    return newest;
}

static void evaluate(const ecf_gas *gas, size_t n, const double *rho, const double *T,
                     const ecf_properties *out)
{
    ecf_watch *const watch = ((const ecf_watch *)gas)->self;
    double *const results[] = {out->p, out->e, out->s, out->cv, out->dp_drho, out->dp_dT};
    for (size_t i = 0; i < n; i++) {
        const ecf_point *const at = recall(watch, rho[i], T[i]);
        const double values[] = {at->p, at->e, at->s, at->cv, at->dp_drho, at->dp_dT};
        for (size_t k = 0; k < ECF_COUNT(results); k++)
            if (results[k])
                results[k][i] = values[k];
        /* To ask for a state that is itself NaN or negative is the caller's fault. */
        watch->saw_nan |= rho[i] > 0 && T[i] > 0 && !ecf_point_is_finite(at);
    }
}

ecf_status ecf_watch_gas(ecf_check *check, ecf_watch **watch, ecf_error *error)
{
    ecf_watch *const made = *watch = ecf_check_allocate(check, 1, sizeof *made);
    if (!made)
        return ECF_FAIL_MEMORY(error);
    *made = (ecf_watch){.stand_in = *check->gas, .self = made, .gas = check->gas};
    made->stand_in.evaluate = evaluate;
    if (!check->gas->cubic)
        check->gas = &made->stand_in;
    return ECF_OK;
}

const ecf_gas *ecf_watched_gas(const ecf_watch *watch)
{
    return watch->gas;
}

bool ecf_watch_saw_nan(ecf_watch *watch)
{
    const bool saw_nan = watch->saw_nan;
    watch->saw_nan = false;
    return saw_nan;
}
