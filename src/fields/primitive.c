#include "fields/primitive.h"

static const ecf_column_set total_energy =
    ECF_COLUMN(ECF_COLUMN_OF_RHO_E) | ECF_COLUMN(ECF_COLUMN_OF_ENERGY);

ecf_column_set ecf_columns_as_primitive(ecf_column_set read)
{
    const ecf_column_set momentum = read & ECF_VECTOR(ECF_COLUMN_OF_RHO_U);
    return (read & ~(momentum | total_energy)) |
           momentum >> (ECF_COLUMN_OF_RHO_U - ECF_COLUMN_OF_U) |
           (read & total_energy ? ECF_COLUMN(ECF_COLUMN_OF_E) : 0);
}

void ecf_values_to_primitive(ecf_column_set read, double values[ECF_FIELD_COLUMNS])
{
    const double rho = values[ECF_COLUMN_OF_RHO];
    double *const u = &values[ECF_COLUMN_OF_U];
    for (int d = 0; d < 3; d++)
        if (read & ECF_COLUMN(ECF_COLUMN_OF_RHO_U + d))
            u[d] = values[ECF_COLUMN_OF_RHO_U + d] / rho;
    if (read & total_energy)
        values[ECF_COLUMN_OF_E] =
            (values[ECF_COLUMN_OF_RHO_E] + values[ECF_COLUMN_OF_ENERGY]) / rho -
            (u[0] * u[0] + u[1] * u[1] + u[2] * u[2]) / 2;
}

ecf_field_column ecf_columns_thermal(ecf_column_set primitive)
{
    return primitive & ECF_COLUMN(ECF_COLUMN_OF_T)   ? ECF_COLUMN_OF_T
           : primitive & ECF_COLUMN(ECF_COLUMN_OF_P) ? ECF_COLUMN_OF_P
                                                     : ECF_COLUMN_OF_E;
}

ecf_status ecf_values_state(const ecf_gas *gas, ecf_column_set primitive,
                            const double values[ECF_FIELD_COLUMNS], ecf_state *state,
                            ecf_error *error)
{
    static const ecf_state_inputs inputs[] = {ECF_RHO_T, ECF_RHO_P, ECF_RHO_E};
    if (!(primitive & ECF_COLUMN(ECF_COLUMN_OF_RHO)))
        return ecf_gas_state(gas, ECF_P_T, values[ECF_COLUMN_OF_P], values[ECF_COLUMN_OF_T], state,
                             error);
    const ecf_field_column thermal = ecf_columns_thermal(primitive);
    return ecf_gas_state(gas, inputs[thermal - ECF_COLUMN_OF_T], values[ECF_COLUMN_OF_RHO],
                         values[thermal], state, error);
}
