/* A gas in a table: p, e and s, bilinear in ln ρ and ln T, and NaN outside. A solver would read the
 * table from a file. This one is filled from the gas of virial.c, with nitrogen's constants.
 *
 * Each property is interpolated by itself, so the three are consistent only to the table's
 * accuracy, which is 2e-4. Declare it:
 *
 *     cc -O2 -shared -fPIC $(pkg-config --cflags ecflux) tabulated.c -o tabulated.so -lm
 *     ecflux-verify --eos ./tabulated.so --accuracy 2e-4
 */
#include <ecflux_plugin.h>

#include <math.h>

enum {
    DENSITIES = 768,
    TEMPERATURES = 128
};

static const double R = 296.8, Tc = 126.192, rho_c = 313.3;
static const double lowest_rho = 5, highest_rho = 1000, lowest_T = 80, highest_T = 640;

typedef struct {
    double p, e, s;
} entry;

static entry table[TEMPERATURES][DENSITIES];

static entry virial_gas(double rho, double T)
{
    const double delta = rho / rho_c, tau = Tc / T;
    return (entry){
        .p = rho * R * T * (1 - (tau + tau * tau) / 2 * delta + delta * delta / 3),
        .e = R * T * (2.5 - (tau / 2 + tau * tau) * delta),
        .s = R * (17.5 - log(delta * tau * tau * sqrt(tau)) - (tau * tau / 2 + delta / 6) * delta),
    };
}

/* Runs once, when the plug-in is loaded, so the calls that follow only read. */
__attribute__((constructor)) static void fill_table(void)
{
    for (int i = 0; i < DENSITIES; i++) {
        const double rho = lowest_rho * pow(highest_rho / lowest_rho, i / (DENSITIES - 1.0));
        for (int j = 0; j < TEMPERATURES; j++)
            table[j][i] =
                virial_gas(rho, lowest_T * pow(highest_T / lowest_T, j / (TEMPERATURES - 1.0)));
    }
}

int ecf_plugin_version(void)
{
    return ECF_PLUGIN_VERSION;
}

void ecf_plugin_set_fluid(ecf_plugin_fluid *fluid)
{
    fluid->gas_constant = R;
    fluid->critical_temperature = Tc;
    fluid->critical_density = rho_c;
    fluid->critical_pressure = rho_c * R * Tc / 3;
}

static entry between(entry a, entry b, double share)
{
    return (entry){a.p + share * (b.p - a.p), a.e + share * (b.e - a.e), a.s + share * (b.s - a.s)};
}

static entry look_up(double rho, double T)
{
    const double x = (DENSITIES - 1) * log(rho / lowest_rho) / log(highest_rho / lowest_rho);
    const double y = (TEMPERATURES - 1) * log(T / lowest_T) / log(highest_T / lowest_T);
    if (!(x >= 0 && x < DENSITIES - 1 && y >= 0 && y < TEMPERATURES - 1))
        return (entry){NAN, NAN, NAN};
    const int i = (int)x, j = (int)y;
    return between(between(table[j][i], table[j][i + 1], x - i),
                   between(table[j + 1][i], table[j + 1][i + 1], x - i), y - j);
}

void ecf_plugin_properties(const ecf_plugin_fluid *fluid, size_t n, const double *rho,
                           const double *T, double *p, double *e, double *s)
{
    (void)fluid;
    for (size_t i = 0; i < n; i++) {
        const entry found = look_up(rho[i], T[i]);
        p[i] = found.p;
        e[i] = found.e;
        s[i] = found.s;
    }
}
