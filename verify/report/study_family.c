/* What the paper proves of its whole family of fluxes, put to the test. */
#include "verify/report/study.h"

#include "flux/flux.h"
#include "settings/case_file.h"

#include <float.h>
#include <math.h>

/* Above jumps of 1 K the quotient of ec loses about four digits to cancellation. */
static const double LEAST_JUMP = 1, SAME_FLUX = 1e-11;
static const double FEW_ULP = 8 * DBL_EPSILON;

static const ecf_request pairs = {.measurement = &ecf_measure_pairs};

typedef struct {
    double entropy, totals, energy_from_entropy;
} drifts;

static void write_row(ecf_report *report, const char *mass_flux, drifts *largest)
{
    drifts row = {0};
    for (int gas = 0; gas < ECF_STUDY_GASES; gas++) {
        const char *const words =
            ECF_STUDY_TEXT(report, "%s eos=%s flux=ec mass-flux=%s", ecf_shear_layer_words[gas],
                           ecf_study_gases[gas], mass_flux);
        const ecf_result *const run = ecf_study_run(report, "%s", words);
        row.entropy = ecf_larger(row.entropy, ecf_drift_of(run));
        row.totals = ecf_larger(row.totals, ecf_totals_drift(run));
        row.energy_from_entropy = ecf_larger(
            row.energy_from_entropy,
            ecf_history_peak(ecf_study_run(report, "%s evolve=entropy", words), "energy_drift"));
    }
    ecf_page_cell_code(report->page, mass_flux);
    ecf_page_cell_number(report->page, row.entropy, 2);
    ecf_page_cell_number(report->page, row.totals, 2);
    ecf_page_cell_number(report->page, row.energy_from_entropy, 2);
    largest->entropy = ecf_larger(largest->entropy, row.entropy);
    largest->totals = ecf_larger(largest->totals, row.totals);
    largest->energy_from_entropy =
        ecf_larger(largest->energy_from_entropy, row.energy_from_entropy);
}

static const ecf_result *perfect_gas_pairs(ecf_report *report, const char *flux_words)
{
    static const char perfect_gas[] =
        "[run]\ncase = uniform\neos = ideal\n"
        "[fluid]\nname = perfect\nmolar_mass = 0.028\ncritical_temperature = 126\n"
        "critical_pressure = 3.4e6\nacentric_factor = 0\ncp_over_r = 3.5\n";
    ecf_settings settings = {0};
    ecf_error error;
    ecf_status status = ecf_case_file_parse(perfect_gas, "the perfect gas", &settings, &error);
    if (status == ECF_OK)
        status = ecf_settings_set_all(&settings, &error, "%s", flux_words);
    ecf_results_note_status(report->results, status, &error);
    return ecf_results_get(report->results, &settings, pairs);
}

static double largest_difference(const ecf_result *first, const ecf_result *second, const char *key)
{
    const ecf_values jump = ecf_result_array(first, "pairs", "temperature_jump");
    const ecf_values a = ecf_result_array(first, "pairs", key);
    const ecf_values b = ecf_result_array(second, "pairs", key);
    if (a.count != jump.count || b.count != jump.count)
        return NAN;
    size_t count = 0;
    for (; count < jump.count && jump.at[count] >= LEAST_JUMP; count++)
        a.at[count] = a.at[count] / b.at[count] - 1;
    return ecf_largest((ecf_values){count, a.at});
}

static void test_pair_claims(ecf_report *report)
{
    const ecf_result *const run = ecf_study_ask(report, pairs, "case=uniform eos=pr-paper flux=ec");
    const double residual = ecf_largest(ecf_result_array(run, "pairs", "momentum_residual"));
    ecf_study_claim(report, "EC preserves kinetic energy.", ecf_holds_if(residual < FEW_ULP),
                    "On a sweep of pairs its momentum flux has the preserving form to a relative "
                    "%s.",
                    ECF_ROUNDED(residual));

    const ecf_result *const ec = perfect_gas_pairs(report, "flux=ec mass-flux=log");
    const ecf_result *const ranocha = perfect_gas_pairs(report, "flux=ranocha");
    const double difference = ecf_larger(largest_difference(ec, ranocha, "mass"),
                                         largest_difference(ec, ranocha, "energy_carried"));
    ecf_study_claim(report, "For a perfect gas and a logarithmic mass flux, EC is Ranocha's flux.",
                    ecf_holds_if(difference < SAME_FLUX),
                    "At jumps of 1 to 30 K they differ by at most a relative %s.",
                    ECF_ROUNDED(difference));
}

static void write_study(ecf_report *report)
{
    ecf_page_paragraph(report->page,
                       "The paper leaves the mass flux free, and derives a local entropy flux with "
                       "which ρs can be advanced in place of ρE. The shear layer is run with each "
                       "mass flux, in both forms.");
    ecf_page_table(report->page, "The largest drifts of ec in the shear layer, over both gases.",
                   "Mass flux|>Entropy|>Mass, momentum or energy|>Energy, when ρs is advanced");
    drifts largest = {0};
    for (int mass_flux = 0; mass_flux < ECF_MASS_FLUX_COUNT; mass_flux++)
        write_row(report, ecf_mass_flux_name((ecf_mass_flux)mass_flux), &largest);
    ecf_page_code(report->page, ecf_study_command(report, NULL));

    ecf_study_claim(report, "The mass flux is free: any choice conserves entropy.",
                    ecf_holds_if(largest.entropy < ECF_ROUND_OFF_DRIFT),
                    "With four mass fluxes the shear layer drifts by at most %s.",
                    ECF_ROUNDED(largest.entropy));
    ecf_study_claim(report, "Mass, momentum and total energy are conserved too.",
                    ecf_holds_if(largest.totals < ECF_ROUND_OFF_DRIFT),
                    "In those runs they drift by at most %s.", ECF_ROUNDED(largest.totals));
    ecf_study_claim(
        report, "Entropy has a local flux, and advancing ρs with it conserves total energy.",
        ecf_holds_if(largest.energy_from_entropy < ECF_ROUND_OFF_DRIFT),
        "The energy then drifts by at most %s.", ECF_ROUNDED(largest.energy_from_entropy));
    test_pair_claims(report);
}

const ecf_study ecf_family_study = {"family", "The free mass flux and the entropy form",
                                    write_study};
