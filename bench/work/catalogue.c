#include "bench/work/benchmark.h"

#include "base/isa.h"
#include "base/plugin.h"
#include "base/processors.h"
#include "flux/flux.h"

#include <ctype.h>
#include <fnmatch.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    ecf_catalogue *catalogue;
    const ecf_bench_plugins *plugins;
    const ecf_bench_group *group;
    const char *series; /* of the benchmarks added next */
    bool full;
} builder;

static const char *const conservative_fluxes[] = {"ec", "ec-dg", "ec-nodal"};

/* Adds a run of the solver, which the caller may change into something else. */
ECF_PRINTF(3, 4)
static ecf_benchmark *add(builder *build, const char *label, const char *settings, ...)
{
    ecf_catalogue *const catalogue = build->catalogue;
    build->full |= catalogue->count == ECF_BENCHMARKS_MAX;
    ecf_benchmark *const item = &catalogue->items[build->full ? 0 : catalogue->count++];
    *item = (ecf_benchmark){.group = build->group, .kind = &ecf_bench_solver};
    snprintf(item->series, sizeof item->series, "%s", build->series);
    snprintf(item->label, sizeof item->label, "%s", label);
    snprintf(item->name, sizeof item->name, "%s/%s%s%.63s", build->group->name, build->series,
             *build->series ? "/" : "", label);

    va_list arguments;
    va_start(arguments, settings);
    vsnprintf(item->settings, sizeof item->settings, settings, arguments);
    va_end(arguments);
    return item;
}

typedef struct {
    char text[32];
} label_text;

static label_text number_label(int number)
{
    label_text label;
    snprintf(label.text, sizeof label.text, "%d", number);
    return label;
}

/* "user:" and the file's name, without what a pattern or a line of the protocol would trip on. */
static label_text plugin_label(const char *path)
{
    label_text label;
    snprintf(label.text, sizeof label.text, "user:%s", ecf_plugin_name(path));
    for (char *c = label.text + strlen("user:"); *c; c++)
        if (!isalnum((unsigned char)*c) && !strchr(".-", *c))
            *c = '_';
    return label;
}

/* ---- The groups ------------------------------------------------------------------------------ */

static void add_one_and_all_threads(builder *build, const ecf_bench_kind *kind,
                                    const char *settings)
{
    ecf_benchmark *const one = add(build, "one-thread", "%s threads=1", settings);
    one->kind = kind;
    one->baseline = true;
    add(build, "all-threads", "%s threads=%d", settings, ecf_threads_granted(0))->kind = kind;
}

static void fill_machine(builder *build)
{
    build->series = "flops";
    add_one_and_all_threads(build, &ecf_bench_flops, "");
    build->series = "bandwidth";
    add_one_and_all_threads(build, &ecf_bench_bandwidth, "");
}

static void fill_flux(builder *build)
{
    const char *name, *summary;
    for (size_t i = 0; ecf_flux_describe(i, &name, &summary); i++) {
        const int stem = (int)strlen(name) - 1;
        if (name[stem] != 'N') {
            add(build, name, "flux=%s", name)->baseline = strcmp(name, "ec") == 0;
            continue;
        }
        for (int terms = strcmp(name, "keepN") == 0; terms <= 2; terms++) { /* keep0 is keep */
            label_text member;
            snprintf(member.text, sizeof member.text, "%.*s%d", stem, name, terms);
            add(build, member.text, "flux=%s", member.text);
        }
    }
    for (int i = ECF_MASS_ARITHMETIC + 1; i < ECF_MASS_FLUX_COUNT; i++) {
        const char *const mass_flux = ecf_mass_flux_name((ecf_mass_flux)i);
        label_text label;
        snprintf(label.text, sizeof label.text, "ec-%s", mass_flux);
        add(build, label.text, "mass-flux=%s", mass_flux);
    }
    const char *const plugin = build->plugins->flux;
    if (plugin)
        add(build, plugin_label(plugin).text, "%s", "")->plugins.flux = plugin;
}

/* The reference equations have a group of their own: with ec-dg they take microseconds a point. */
static void fill_gas(builder *build)
{
    const char *const plugin = build->plugins->eos;
    for (size_t f = 0; f < ECF_COUNT(conservative_fluxes); f++) {
        const char *const flux = build->series = conservative_fluxes[f];
        const char *eos, *summary;
        for (size_t i = 0; ecf_eos_describe(i, &eos, &summary); i++)
            if (strcmp(eos, ECF_REFERENCE_EOS) != 0)
                add(build, eos, "cells=32 flux=%s eos=%s", flux, eos)->baseline =
                    strcmp(eos, "pr") == 0;
        if (plugin)
            add(build, plugin_label(plugin).text, "cells=32 flux=%s", flux)->plugins.eos = plugin;
    }
}

static void fill_reference(builder *build)
{
    add(build, "pr-ec-dg", "flux=ec-dg")->baseline = true;
    add(build, "pr", "flux=ec-nodal");
    const ecf_fluid *fluid;
    for (size_t i = 0; (fluid = ecf_fluid_at(i)); i++)
        add(build, fluid->name, "flux=ec-nodal eos=reference fluid=%s", fluid->name);
}

static void fill_order(builder *build)
{
    for (size_t f = 0; f < ECF_COUNT(conservative_fluxes); f++) {
        const char *const flux = build->series = conservative_fluxes[f];
        for (int order = 2; order <= 8; order += 2)
            add(build, number_label(order).text, "cells=32 flux=%s order=%d", flux, order)
                ->baseline = order == 6;
    }
}

static void fill_stepping(builder *build)
{
    static const char *const integrators[] = {"rk4", "rk3"};
    for (size_t i = 0; i < ECF_COUNT(integrators); i++) {
        const char *const name = build->series = integrators[i];
        add(build, "energy", "cells=32 flux=ec-dg integrator=%s", name)->baseline = true;
        add(build, "relaxation", "cells=32 flux=ec-dg integrator=%s relaxation=true", name);
        add(build, "entropy", "cells=32 flux=ec-dg integrator=%s evolve=entropy", name);
    }
}

static void add_dissipations(builder *build, const char *series, const char *settings)
{
    static const char *const names[] = {"none", "upwind", "shock"};
    build->series = series;
    for (size_t i = 0; i < ECF_COUNT(names); i++)
        add(build, names[i], "%s dissipation=%s", settings, names[i])->baseline = i == 0;
}

/* The sensor finds nothing in the yardstick. The tube is mild enough, and its step short enough, to
 * last through the samples with no dissipation too. */
static void fill_dissipation(builder *build)
{
    add_dissipations(build, "ec", "flux=ec");
    add_dissipations(build, "ec-dg", "flux=ec-dg");
    add_dissipations(
        build, "tube",
        "case=shock-tube flux=ec-dg cells=200 cfl=0.1 right-density=0.3 right-pressure=3e4");
}

static void fill_faces(builder *build)
{
    add(build, "periodic", "flux=ec-dg")->baseline = true;
    for (int axis = 'x'; axis <= 'z'; axis++)
        add(build, (char[]){(char)axis, '\0'}, "flux=ec-dg boundary-%c=slip stretch-%c=1", axis,
            axis);
    add(build, "all",
        "flux=ec-dg boundary-x=slip boundary-y=slip boundary-z=slip stretch-x=1 stretch-y=1 "
        "stretch-z=1");
}

#define VISCOUS "reynolds=1600 transport="
#define CONSTANT_LAW "constant prandtl=0.71"

static void fill_viscous(builder *build)
{
    build->series = "pr";
    add(build, "inviscid", "flux=ec-dg")->baseline = true;
    add(build, "constant", "flux=ec-dg " VISCOUS CONSTANT_LAW);
    add(build, "sutherland", "flux=ec-dg " VISCOUS "sutherland prandtl=0.71");
    add(build, "chung", "flux=ec-dg " VISCOUS "chung");
    build->series = "nitrogen";
    add(build, "inviscid", "flux=ec-nodal eos=reference")->baseline = true;
    add(build, "reference", "flux=ec-nodal eos=reference " VISCOUS "reference");
}

static void fill_isa(builder *build)
{
    for (size_t f = 0; f < ECF_COUNT(conservative_fluxes); f++) {
        const char *const flux = build->series = conservative_fluxes[f];
        for (ecf_isa isa = ECF_ISA_BASELINE; isa < ECF_ISA_COUNT; isa++) {
            if (!ecf_isa_available(isa))
                continue;
            ecf_benchmark *const item = add(build, ecf_isa_name(isa), "cells=32 flux=%s", flux);
            item->isa = ecf_isa_name(isa);
            item->baseline = isa == ECF_ISA_BASELINE;
        }
    }
}

static void fill_plain(builder *build)
{
    static const char *const fluxes[] = {"ec", "keep"};
    for (size_t f = 0; f < ECF_COUNT(fluxes); f++) {
        const char *const flux = build->series = fluxes[f];
        add(build, "tuned", "flux=%s cells=32", flux)->baseline = true;
        add(build, "plain", "flux=%s cells=32", flux)->kind = &ecf_bench_plain;
    }
}

static void fill_size(builder *build)
{
    static const int sizes[] = {16, 32, 64, 128, 192};
    for (size_t i = 0; i < ECF_COUNT(sizes); i++)
        add(build, number_label(sizes[i]).text, "cells=%d", sizes[i])->baseline = sizes[i] == 64;
}

/* 1, 2, 4... and all the threads that OpenMP would use. */
static void fill_threads(builder *build)
{
    static const char *const sizes[] = {"64", "96"};
    const int most = ecf_threads_granted(0);
    for (size_t i = 0; i < ECF_COUNT(sizes); i++) {
        build->series = sizes[i];
        for (int power = 1; power < 2 * most; power *= 2) {
            const int threads = power < most ? power : most;
            add(build, number_label(threads).text, "cells=%s threads=%d", sizes[i], threads)
                ->baseline = threads == 1;
        }
    }
}

static void fill_small(builder *build)
{
    static const char *const sizes[] = {"40", "1024", "16384"};
    for (size_t i = 0; i < ECF_COUNT(sizes); i++) {
        char settings[64];
        snprintf(settings, sizeof settings, "case=density-wave cells=%s", sizes[i]);
        build->series = sizes[i];
        add_one_and_all_threads(build, &ecf_bench_solver, settings);
    }
}

static void add_inversions(builder *build, const char *series, const char *plugin)
{
    static const char *const labels[] = {
        [ECF_RHO_T] = "rho-T", [ECF_RHO_P] = "rho-p", [ECF_RHO_E] = "rho-e", [ECF_RHO_S] = "rho-s",
        [ECF_P_T] = "p-T",     [ECF_P_S] = "p-s",     [ECF_H_S] = "h-s",     [ECF_P_H] = "p-h"};
    build->series = series;
    for (size_t i = 0; i < ECF_COUNT(labels); i++) {
        ecf_benchmark *const item = add(build, labels[i], "%s", "");
        item->kind = &ecf_bench_inversion;
        item->inputs = (ecf_state_inputs)i;
        item->baseline = i == ECF_RHO_T;
        item->plugins.eos = plugin;
    }
    build->series = "";
}

static void fill_inversion(builder *build)
{
    add_inversions(build, "pr", NULL);
    if (build->plugins->eos)
        add_inversions(build, plugin_label(build->plugins->eos).text, build->plugins->eos);
}

/* Short samples, one for each part of the solver that a change could slow. */
static void fill_quick(builder *build)
{
    add(build, "ec", "cells=32");
    add(build, "ec-dg", "cells=32 flux=ec-dg");
    add(build, "ranocha", "cells=32 flux=ranocha");
    add(build, "keep", "cells=32 flux=keep eos=vdw order=4 integrator=rk3");
    add(build, "relaxation", "cells=32 flux=ec-dg order=4 relaxation=true");
    add(build, "walls", "cells=32 flux=ec-dg boundary-x=slip boundary-y=slip stretch-y=1");
    add(build, "viscous", "cells=32 flux=ec-dg " VISCOUS CONSTANT_LAW);
    add(build, "threads", "cells=32 threads=2");
    add(build, "1-d", "case=density-wave cells=40");
    add(build, "yardstick", "%s", "");
    ecf_benchmark *const inversion = add(build, "inversion", "%s", "");
    inversion->kind = &ecf_bench_inversion;
    inversion->inputs = ECF_RHO_P;
}

static const struct {
    ecf_bench_group group;
    void (*fill)(builder *build);
} groups[] = {
    {{"machine", "Floating-point peak and memory bandwidth", 2, 7}, fill_machine},
    {{"flux", "Fluxes", 2, 3}, fill_flux},
    {{"gas", "Equations of state, at 32³", 2, 5}, fill_gas},
    {{"reference", "Reference equations, with ec-nodal", 2, 3}, fill_reference},
    {{"order", "Orders, at 32³", 2, 5}, fill_order},
    {{"stepping", "Relaxation and the entropy form, with ec-dg at 32³", 3, 5}, fill_stepping},
    {{"dissipation", "Dissipation, on the yardstick and in a shock tube", 2, 4}, fill_dissipation},
    {{"faces", "Slip walls with stretching, with ec-dg", 2, 4}, fill_faces},
    {{"viscous", "Transport laws, at Re 1600", 2, 3}, fill_viscous},
    {{"isa", "Instruction sets, at 32³", 2, 5}, fill_isa},
    {{"plain", "The plain solver, at 32³", 2, 3}, fill_plain},
    {{"size", "Grid sizes, in cells a side", 1, 4}, fill_size},
    {{"threads", "Grids of 64³ and 96³, by threads", 2, 4}, fill_threads},
    {{"small", "Small 1-D runs, by cells", 3, 7}, fill_small},
    {{"inversion", "State inversion", 3, 5}, fill_inversion},
    {{"quick", "The regression tracker's set", 3, 3}, fill_quick},
};

/* ---- Choosing from them ---------------------------------------------------------------------- */

bool ecf_benchmark_matches(const char *name, const char *only)
{
    for (const char *rest = only; rest; rest = strchr(rest, ',')) {
        rest += *rest == ',';
        char pattern[256];
        snprintf(pattern, sizeof pattern, "%.*s", (int)strcspn(rest, ","), rest);
        if (fnmatch(pattern, name, FNM_LEADING_DIR) == 0)
            return true;
    }
    return !only;
}

static ecf_status fill(ecf_catalogue *catalogue, const ecf_bench_plugins *plugins, const char *only,
                       ecf_error *error)
{
    builder build = {.catalogue = catalogue, .plugins = plugins};
    for (size_t g = 0; g < ECF_COUNT(groups); g++) {
        build.group = &groups[g].group;
        build.series = "";
        groups[g].fill(&build);
    }
    if (build.full)
        return ECF_FAIL(error, ECF_INVALID, "the catalogue has outgrown ECF_BENCHMARKS_MAX");

    size_t kept = 0;
    for (size_t i = 0; i < catalogue->count; i++)
        if (ecf_benchmark_matches(catalogue->items[i].name, only))
            catalogue->items[kept++] = catalogue->items[i];
    catalogue->count = kept;
    if (kept > 0)
        return ECF_OK;
    ecf_error_set(error, "no benchmark matches '%s'. --list names them; the groups are:", only);
    for (size_t g = 0; g < ECF_COUNT(groups); g++)
        ecf_error_append(error, " %s", groups[g].group.name);
    return ECF_INVALID;
}

ecf_status ecf_catalogue_create(const ecf_bench_plugins *plugins, const char *only,
                                ecf_catalogue **catalogue, ecf_error *error)
{
    *catalogue = calloc(1, sizeof **catalogue);
    if (!*catalogue)
        return ECF_FAIL_MEMORY(error);
    const ecf_status status = fill(*catalogue, plugins, only, error);
    if (status != ECF_OK) {
        free(*catalogue);
        *catalogue = NULL;
    }
    return status;
}
