/* The public face of the cases. */
#include "base/format.h"
#include "cases/cases.h"
#include "ecflux_exact.h"
#include "text/number.h"

#include <stdlib.h>
#include <string.h>

struct ecf_exact {
    ecf_flow *flow;
};

static ecf_status read_words(const ecf_case *definition, char *words, double *values,
                             ecf_error *error)
{
    for (char *word; (word = strsep(&words, " \t\n"));) {
        if (!*word)
            continue;
        const char *const name = strsep(&word, "=");
        size_t index;
        if (!word)
            return ECF_FAIL(error, ECF_INVALID, "'%.200s' is not of the form name=value", name);
        ECF_TRY(ecf_case_find_parameter(definition, name, &index, error));
        if (!isnan(values[index]))
            return ECF_FAIL(error, ECF_INVALID, "%s is given twice", name);
        if (ecf_number_parse(word, &values[index], error) != ECF_OK) {
            ecf_error_prepend(error, "%s: ", name);
            return ECF_INVALID;
        }
    }
    return ECF_OK;
}

static ecf_status read_faces(const char *text, ecf_chosen_faces faces[3], ecf_error *error)
{
    ecf_string copy = ecf_format("%s", text ? text : "");
    for (char *words = copy.text, *word; (word = strsep(&words, " \t\n"));) {
        if (!*word)
            continue;
        const int d = word[0] - 'x';
        if (d < 0 || d > 2 || word[1] != '=')
            return ECF_FAIL(error, ECF_INVALID,
                            "boundaries: '%.200s' is not of the form y=KIND or y=LOW,HIGH", word);
        if (faces[d].given)
            return ECF_FAIL(error, ECF_INVALID, "boundaries: %c is given twice", word[0]);
        ECF_TRY(ecf_faces_parse(word + 2, &faces[d], error));
    }
    return ECF_OK;
}

static ecf_status create_flow(const ecf_exact_spec *spec, ecf_flow **flow, ecf_error *error)
{
    const ecf_case *definition;
    ECF_TRY(ecf_case_find(spec->name, &definition, error));
    double values[ECF_CASE_PARAMETERS_MAX];
    for (size_t i = 0; i < ECF_COUNT(values); i++)
        values[i] = NAN;
    char *const words = strdup(spec->parameters ? spec->parameters : "");
    if (!words)
        return ECF_FAIL_MEMORY(error);
    const ecf_status status = read_words(definition, words, values, error);
    free(words);
    ECF_TRY(status);
    ecf_flow_spec chosen = {
        .gas = spec->gas, .dims = spec->dims, .parameters = values, .transport = spec->transport};
    ECF_TRY(read_faces(spec->boundaries, chosen.faces, error));
    if (chosen.dims == 0)
        chosen.dims = ecf_case_least_dims(definition, chosen.faces);
    return ecf_flow_make(definition, &chosen, flow, error);
}

ecf_status ecf_exact_create(const ecf_exact_spec *spec, ecf_exact **exact, ecf_error *error)
{
    if (exact)
        *exact = NULL;
    if (!spec || !exact || !spec->name || !spec->gas)
        return ECF_FAIL(error, ECF_INVALID, "ecf_exact_create needs the name of a case, and a gas");
    ECF_TRY(ECF_CHECK_RESERVED(spec, error));
    ecf_flow *flow;
    ECF_TRY(create_flow(spec, &flow, error));
    *exact = malloc(sizeof **exact);
    if (!*exact) {
        ecf_flow_free(flow);
        return ECF_FAIL_MEMORY(error);
    }
    (*exact)->flow = flow;
    return ECF_OK;
}

void ecf_exact_free(ecf_exact *exact)
{
    if (exact)
        ecf_flow_free(exact->flow);
    free(exact);
}

static ecf_status point_at(const ecf_exact *exact, const double *const axes[3], size_t index,
                           const void *result, double x[3], ecf_error *error)
{
    if (!exact || !result)
        return ECF_FAIL(error, ECF_INVALID, "the solution or the array for its values is NULL");
    for (int d = 0; d < 3; d++) {
        if (d < exact->flow->dims && !axes[d])
            return ECF_FAIL(error, ECF_INVALID, "this %s is %d-D, so the points need %c",
                            exact->flow->definition->name, exact->flow->dims, 'x' + d);
        x[d] = d < exact->flow->dims ? axes[d][index] : 0;
    }
    return ECF_OK;
}

ecf_status ecf_exact_states(const ecf_exact *exact, double time, size_t count, const double *x,
                            const double *y, const double *z, ecf_exact_state *states,
                            ecf_error *error)
{
    for (size_t i = 0; i < count; i++) {
        double at[3];
        ecf_node node;
        ECF_TRY(point_at(exact, (const double *const[]){x, y, z}, i, states, at, error));
        ECF_TRY(ecf_flow_state(exact->flow, at, time, &node, error));
        const ecf_point point = ecf_gas_point(exact->flow->gas, node.rho, node.T);
        states[i] = (ecf_exact_state){node.rho, {0}, node.T, point.p, point.e, point.s};
        memcpy(states[i].velocity, node.velocity, sizeof node.velocity);
    }
    return ECF_OK;
}

ecf_status ecf_exact_sources(const ecf_exact *exact, double time, size_t count, const double *x,
                             const double *y, const double *z, ecf_conserved *sources,
                             ecf_error *error)
{
    for (size_t i = 0; i < count; i++) {
        double at[3];
        ECF_TRY(point_at(exact, (const double *const[]){x, y, z}, i, sources, at, error));
        ECF_TRY(ecf_flow_forcing(exact->flow, at, time, &sources[i], error));
    }
    return ECF_OK;
}

ecf_status ecf_exact_value(const ecf_exact *exact, const char *name, double *value,
                           ecf_error *error)
{
    if (!exact || !name || !value)
        return ECF_FAIL(error, ECF_INVALID, "ecf_exact_value was given a NULL argument");
    ecf_case_value known[ECF_CASE_VALUES_MAX];
    const size_t count = ecf_flow_values(exact->flow, known);
    for (size_t i = 0; i < count; i++)
        if (strcmp(name, known[i].name) == 0) {
            *value = known[i].value;
            return ECF_OK;
        }
    ecf_error_set(error, "this %s has no value '%.200s'; it has%s", exact->flow->definition->name,
                  name, count ? ":" : " none");
    for (size_t i = 0; i < count; i++)
        ecf_error_append(error, "%s %s", i ? "," : "", known[i].name);
    return ECF_INVALID;
}

ecf_status ecf_gas_states(const ecf_gas *gas, ecf_state_inputs inputs, size_t count,
                          const double *first, const double *second, ecf_state *states,
                          ecf_error *error)
{
    if (count > 0 && !(gas && first && second && states))
        return ECF_FAIL(error, ECF_INVALID, "ecf_gas_states was given a NULL argument");
    for (size_t i = 0; i < count; i++)
        ECF_TRY(ecf_gas_state(gas, inputs, first[i], second[i], &states[i], error));
    return ECF_OK;
}

ecf_status ecf_transport_states(const ecf_transport *transport, size_t count, const double *rho,
                                const double *T, ecf_transport_properties *properties,
                                ecf_error *error)
{
    if (!transport)
        return ECF_FAIL(error, ECF_INVALID, "there is no transport law to evaluate");
    if (count > 0 && !(rho && T && properties))
        return ECF_FAIL(error, ECF_INVALID, "ecf_transport_states was given a NULL argument");
    for (size_t i = 0; i < count; i++)
        ECF_TRY(ecf_transport_state(transport, rho[i], T[i], &properties[i], error));
    return ECF_OK;
}
