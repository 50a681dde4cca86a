/* The CSV tables of this folder, which mk/embed.awk compiles into the program. A member is named
 * as its column, and README.md gives each table's origin. */
#ifndef ECF_REFERENCE_TABLES_H
#define ECF_REFERENCE_TABLES_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    const char *fluid, *eos;
    double rho, T, p, e, s, cv, cp, c;
} ecf_states_row;

/* Molar units. An empty cell is NaN. */
typedef struct {
    const char *eos;
    double molar_volume, enthalpy, entropy, cv;
} ecf_departures_row;

typedef struct {
    const char *fluid, *eos, *flux;
    double energy_offset, rho_l, u_l, T_l, rho_r, u_r, T_r;
    double mass, momentum, energy, internal_energy;
} ecf_fluxes_row;

typedef ecf_fluxes_row ecf_nodal_fluxes_row;

typedef struct {
    const char *eos, *flux;
    int order;
    int64_t cells[3];
    double dt, end_time, error_rho_e;
} ecf_density_wave_row;

typedef struct {
    const char *flux;
    int order;
    double pressure_error;
} ecf_transcritical_wave_row;

typedef struct {
    const char *flow; /* the column "case" */
    const char *eos, *flux;
    int order;
    int64_t cells[3];
    double dt, end_time, kinetic_energy, temperature_rms, entropy_drift;
} ecf_flows_row;

typedef struct {
    const char *fluid, *phase;
    double rho, T, p, e, s, cv, cp, c;
} ecf_reference_gases_row;

/* `state` is "rho" or "p", which is then `given`; or "liquid" or "vapour", for a saturated one. */
typedef struct {
    const char *fluid, *state;
    double T, given;
    const char *quantity;
    double value, last_digit;
} ecf_check_values_row;

typedef struct {
    const char *name, *fluid, *eos;
    double left_density, left_speed, left_pressure, right_density, right_speed, right_pressure;
    double end_time, star_pressure, star_speed, star_density_left, star_density_right;
    const char *left_wave, *right_wave;
} ecf_shock_tubes_row;

/* The weight of node i if j = i, and else Q_ij. */
typedef struct {
    int order, i, j;
    double value;
} ecf_closures_row;

typedef struct {
    const char *fluid;
    double rho, T, viscosity, conductivity;
} ecf_transport_row;

typedef ecf_transport_row ecf_chung_row;

typedef struct {
    const char *fluid;
    double rho, T;
    const char *quantity; /* "viscosity" or "conductivity" */
    double value, last_digit;
} ecf_transport_check_values_row;

typedef struct {
    const char *transport;
    double transport_scale, pressure, lower_temperature, upper_temperature, speed, force;
    double u_middle, T_middle, shear_y_low, shear_y_high, heat_y_low, heat_y_high;
} ecf_channels_row;

typedef struct {
    const char *transport;
    double transport_scale, density, temperature, mach;
    double rho_behind, u_behind, T_behind, T_middle, thickness;
} ecf_viscous_shocks_row;

/* Each table ends with a row of zeros, whose texts are NULL. */
extern const ecf_closures_row ecf_closures_table[];
extern const ecf_reference_gases_row ecf_reference_gases_table[];
extern const ecf_check_values_row ecf_check_values_table[];
extern const ecf_states_row ecf_states_table[];
extern const ecf_departures_row ecf_departures_table[];
extern const ecf_fluxes_row ecf_fluxes_table[];
extern const ecf_nodal_fluxes_row ecf_nodal_fluxes_table[];
extern const ecf_density_wave_row ecf_density_wave_table[];
extern const ecf_transcritical_wave_row ecf_transcritical_wave_table[];
extern const ecf_flows_row ecf_flows_table[];
extern const ecf_shock_tubes_row ecf_shock_tubes_table[];
extern const ecf_transport_row ecf_transport_table[];
extern const ecf_chung_row ecf_chung_table[];
extern const ecf_transport_check_values_row ecf_transport_check_values_table[];
extern const ecf_channels_row ecf_channels_table[];
extern const ecf_viscous_shocks_row ecf_viscous_shocks_table[];

/* Every quarter of a unit of time from 0. It ends with a row of zeros. */
typedef struct {
    double t, kinetic_energy, dissipation, enstrophy;
} ecf_taylor_green_1600_row;

extern const ecf_taylor_green_1600_row ecf_taylor_green_1600_table[];

#endif
