#include "verify/gates/instruments/nan_detector.h"

enum {
    REMEMBERED = 24
};

/* A kernel asks for each state of a pair once a lane, so the latest states are kept. */
struct ecf_nan_detector {
    ecf_gas stand_in;
    ecf_nan_detector *self; /* `evaluate` is given a const gas */
    const ecf_gas *gas;
    ecf_point latest[REMEMBERED];
    size_t count;
    bool saw_nan;
};

static const ecf_point *recall(ecf_nan_detector *detector, double rho, double T)
{
    for (size_t age = 1; age <= REMEMBERED && age <= detector->count; age++) {
        const ecf_point *const old = &detector->latest[(detector->count - age) % REMEMBERED];
        if (old->rho == rho && old->T == T)
            return old;
    }
    ecf_point *const newest = &detector->latest[detector->count++ % REMEMBERED];
    *newest = ecf_gas_point(detector->gas, rho, T);
    return newest;
}

static void evaluate(const ecf_gas *gas, size_t n, const double *rho, const double *T,
                     const ecf_properties *out)
{
    ecf_nan_detector *const detector = ((const ecf_nan_detector *)gas)->self;
    double *const results[] = {out->p, out->e, out->s, out->cv, out->dp_drho, out->dp_dT};
    for (size_t i = 0; i < n; i++) {
        const ecf_point *const at = recall(detector, rho[i], T[i]);
        const double values[] = {at->p, at->e, at->s, at->cv, at->dp_drho, at->dp_dT};
        for (size_t k = 0; k < ECF_COUNT(results); k++)
            if (results[k])
                results[k][i] = values[k];
        /* To ask for a state that is itself NaN or negative is the caller's fault. */
        detector->saw_nan |= rho[i] > 0 && T[i] > 0 && !ecf_point_is_finite(at);
    }
}

ecf_status ecf_nan_detector_insert(ecf_check *check, ecf_nan_detector **detector, ecf_error *error)
{
    ecf_nan_detector *const made = *detector = ecf_check_allocate(check, 1, sizeof *made);
    if (!made)
        return ECF_FAIL_MEMORY(error);
    *made = (ecf_nan_detector){.stand_in = *check->gas, .self = made, .gas = check->gas};
    made->stand_in.evaluate = evaluate;
    if (!check->gas->cubic)
        check->gas = &made->stand_in;
    return ECF_OK;
}

const ecf_gas *ecf_nan_detector_gas(const ecf_nan_detector *detector)
{
    return detector->gas;
}

bool ecf_nan_detector_fired(ecf_nan_detector *detector)
{
    const bool saw_nan = detector->saw_nan;
    detector->saw_nan = false;
    return saw_nan;
}
