/* A gas along an isobar, through the temperatures at which it turns from liquid-like to gas-like.
 */
#include "verify/studies/measure.h"

#include "text/json.h"

enum {
    STATES = 601 /* 0.001 Tc apart, which resolves the peak of cp from 1.1 pc up */
};

static const double COLDEST = 0.8, HOTTEST = 1.4; /* over the critical temperature */

static ecf_status sweep(const ecf_gas *gas, double p, json_t *values, ecf_error *error)
{
    double T[STATES], rho[STATES], c[STATES], cp[STATES];
    for (int i = 0; i < STATES; i++) {
        T[i] = gas->critical_temperature * (COLDEST + (HOTTEST - COLDEST) * i / (STATES - 1));
        ecf_state state;
        ECF_TRY(ecf_gas_state(gas, ECF_P_T, p, T[i], &state, error));
        rho[i] = state.rho;
        c[i] = state.c;
        cp[i] = state.cp;
    }
    json_object_set_new(values, "isobar",
                        json_pack("{so so so so}", "T", ecf_json_numbers(T, STATES), "rho",
                                  ecf_json_numbers(rho, STATES), "c", ecf_json_numbers(c, STATES),
                                  "cp", ecf_json_numbers(cp, STATES)));
    json_object_set_new(values, "finished", json_true());
    return ECF_OK;
}

static ecf_status take(const ecf_settings *settings, const ecf_monitor *monitor, json_t *values,
                       ecf_error *error)
{
    (void)monitor;
    ecf_setup *setup;
    ECF_TRY(ecf_setup_create(settings, &setup, error));
    size_t pressure;
    ecf_status status =
        ecf_case_find_parameter(setup->flow->definition, "pressure", &pressure, error);
    if (status == ECF_OK)
        status = sweep(setup->gas, setup->flow->parameters[pressure], values, error);
    ecf_setup_free(setup);
    return status;
}

static double work(const ecf_setup *setup)
{
    (void)setup;
    return 100 * STATES;
}

const ecf_measurement ecf_measure_isobar = {"isobar", take, work};
