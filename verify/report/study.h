/* A study is one section of the report: a function that asks for runs (see results.h), draws them,
 * and notes what it finds for the summary. It must cope with empty results and a NULL page. */
#ifndef ECF_REPORT_STUDY_H
#define ECF_REPORT_STUDY_H

#include "verify/studies/refinement.h"

enum {
    ECF_STUDY_EC,
    ECF_STUDY_EC_DG,
    ECF_STUDY_EC_NODAL,
    ECF_STUDY_FIRST_RIVAL, /* from here on, fluxes that were made for the ideal gas */
    ECF_STUDY_RANOCHA = ECF_STUDY_FIRST_RIVAL,
    ECF_STUDY_AEC0,
    ECF_STUDY_KEEP,
    ECF_STUDY_FLUXES
};

enum {
    ECF_STUDY_GASES = 2,
    ECF_STUDY_ORDERS = 4, /* 2, 4, 6 and 8 */
    ECF_STUDY_GRIDS = 4,
    ECF_MOST_CLAIMS = 32,
    ECF_MOST_CHECKS = 16,
    ECF_MOST_CANDIDATES = 16,
    ECF_MOST_ROUNDS = 5
};

extern const char *const ecf_study_fluxes[ECF_STUDY_FLUXES];
extern const char *const ecf_study_gases[ECF_STUDY_GASES];      /* as --eos takes them */
extern const char *const ecf_study_gas_titles[ECF_STUDY_GASES]; /* as a panel shows them */

/* What the ranking shows of a flux: over both gases unless one is named, and NaN if not measured.
 */
typedef enum {
    ECF_SCORE_WAVE_DRIFT,
    ECF_SCORE_SHEAR_DRIFT,
    ECF_SCORE_VORTEX_DRIFT,
    ECF_SCORE_WAVE_ORDERS, /* how many of the gases times orders reach the design order */
    ECF_SCORE_MANUFACTURED_ORDERS,
    ECF_SCORE_PRESSURE,     /* its largest RMS in the density wave, Pa */
    ECF_SCORE_SURVIVAL_VDW, /* in the shear layer, in t_ref */
    ECF_SCORE_SURVIVAL_PR,
    ECF_SCORE_COST, /* ns a point and stage */
    ECF_SCORE_COUNT
} ecf_score;

typedef enum {
    ECF_CLAIM_DIFFERS,
    ECF_CLAIM_DEPENDS, /* on something that the paper does not state */
    ECF_CLAIM_HOLDS
} ecf_claim_verdict;

static inline ecf_claim_verdict ecf_holds_if(bool condition)
{
    return condition ? ECF_CLAIM_HOLDS : ECF_CLAIM_DIFFERS;
}

typedef struct {
    const char *claim, *measured;
    ecf_claim_verdict verdict;
} ecf_claim;

/* What ecflux itself must show in a study that goes past the paper. */
typedef struct {
    const char *study, *statement, *measured;
    bool passes;
} ecf_study_outcome;

/* What a user may want of a flux: the rows of the guide at the top of the page. */
typedef enum {
    ECF_USE_CUBIC,
    ECF_USE_REFERENCE,
    ECF_USE_PRESSURE,
    ECF_USE_UNRESOLVED,
    ECF_USE_SHOCKS,
    ECF_USE_SPEED,
    ECF_USE_COUNT
} ecf_use;

typedef struct {
    const char *flux;
    ecf_dissipation dissipation;
    int failures;         /* of the use's tests */
    double measure;       /* an error or a cost, so that less is better; NaN bars it */
    const char *measured; /* both, in words */
} ecf_candidate;

typedef struct {
    double scores[ECF_STUDY_FLUXES][ECF_SCORE_COUNT];
    ecf_claim claims[ECF_MOST_CLAIMS];
    size_t claim_count;
    ecf_study_outcome checks[ECF_MOST_CHECKS];
    size_t check_count;
    ecf_candidate candidates[ECF_USE_COUNT][ECF_MOST_CANDIDATES];
    size_t candidate_counts[ECF_USE_COUNT];
} ecf_findings;

typedef struct ecf_report ecf_report;

typedef struct {
    const char *name, *title;
    void (*write)(ecf_report *report);
} ecf_study;

struct ecf_report {
    const ecf_study *study; /* the one at work */
    ecf_results *results;
    ecf_page *page;
    ecf_findings findings;
};

/* The table of studies: NULL past the last. */
const ecf_study *ecf_study_at(size_t index);

/* A run from words such as "case=vortex flux=%s". */
const ecf_result *ecf_study_run(ecf_report *report, const char *format, ...) ECF_PRINTF(2, 3);
const ecf_result *ecf_study_ask(ecf_report *report, ecf_request request, const char *format, ...)
    ECF_PRINTF(3, 4);

/* One of case_files.h, with such words laid over it. */
const ecf_result *ecf_study_file(ecf_report *report, ecf_request request, const char *path,
                                 const char *format, ...) ECF_PRINTF(4, 5);

/* One key of a run that is timed in several rounds, at most ECF_MOST_ROUNDS. */
ecf_spread ecf_study_timing(ecf_report *report, const char *words, const char *key, int rounds);

/* The case in `words` on each grid: for one gas, flux and order, or for all of them. */
typedef struct {
    ecf_refinement of[ECF_STUDY_GASES][ECF_STUDY_ORDERS][ECF_STUDY_FLUXES];
} ecf_refinements;

ecf_refinement ecf_study_ladder(ecf_report *report, const char *words,
                                const int cells[ECF_STUDY_GRIDS], int gas, int flux, int order);
ecf_refinements ecf_study_ladders(ecf_report *report, const char *words,
                                  const int cells[ECF_STUDY_GRIDS]);

/* The entropy-conservative fluxes at every order, with a panel for each gas. */
ecf_figure *ecf_conservative_ladders_figure(const char *name, const ecf_refinements *refinements);

/* Tabulates the observed orders, and counts the design orders that each flux reaches. The second is
 * for a periodic box, and scores each flux by that count. */
void ecf_study_order_table(ecf_report *report, const ecf_refinements *refinements,
                           const char *caption, int passed[ECF_STUDY_FLUXES]);
void ecf_study_orders(ecf_report *report, const ecf_refinements *refinements, ecf_score score);

/* One run of each flux for each gas, which is what most of the paper's figures show. */
typedef struct {
    const ecf_result *of[ECF_STUDY_GASES][ECF_STUDY_FLUXES];
} ecf_lineup;

ecf_lineup ecf_study_lineup(ecf_report *report, const char *const words[ECF_STUDY_GASES]);

/* A panel with every flux for one gas. */
void ecf_plot_lineup(ecf_figure *figure, const ecf_lineup *runs, int gas, const char *title,
                     const ecf_history_plot *quantity);

/* The largest drift of a flux over both gases, and the least of any rival with any gas. */
double ecf_lineup_drift(const ecf_lineup *runs, int flux);
double ecf_lineup_least_rival_drift(const ecf_lineup *runs);

/* Tabulates the runs. The second also scores each flux by its drift. */
void ecf_study_drift_table(ecf_report *report, const ecf_lineup *runs);
void ecf_study_drifts(ecf_report *report, const ecf_lineup *runs, ecf_score score);

/* Notes a claim of the paper, whether it holds here, and the numbers that say so. */
void ecf_study_claim(ecf_report *report, const char *claim, ecf_claim_verdict verdict,
                     const char *format, ...) ECF_PRINTF(4, 5);

/* Notes a check and its numbers, and shows them. One that fails also fails the report. */
void ecf_study_check(ecf_report *report, const char *statement, bool passes, const char *format,
                     ...) ECF_PRINTF(4, 5);

/* Notes a candidate for a use. The text becomes its `measured`. */
void ecf_study_offer(ecf_report *report, ecf_use use, ecf_candidate candidate, const char *format,
                     ...) ECF_PRINTF(4, 5);

/* For a caption: the command of this study, and that of one of its runs (or NULL). */
const char *ecf_study_command(ecf_report *report, const ecf_result *example);

/* A text that lasts as long as the results. */
#define ECF_STUDY_TEXT(report, ...) ecf_pool_format(&(report)->results->pool, __VA_ARGS__)

/* The paper's set-ups, which several studies share. */
extern const char *const ecf_long_wave_words[ECF_STUDY_GASES];
extern const char *const ecf_shear_layer_words[ECF_STUDY_GASES];
#define ECF_PAPER_THRESHOLD "switch-threshold=1e-14" /* for the density wave */

/* How long the shear layer is given to break down, in t_ref. */
#define ECF_SURVIVAL_LIMIT 40.0
#define ECF_SHEAR_LAYER_T_REF (1.0 / 60)
double ecf_survival_of(const ecf_result *run);    /* in t_ref; the limit if it finished */
ecf_pretty_number ecf_survival_text(double time); /* "16.4", or "over 40" */

#endif
