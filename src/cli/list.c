/* ecflux list. The text is drawn from the JSON object, so the two cannot differ. */
#include "cli/commands.h"
#include "cli/help.h"
#include "flux/flux.h"
#include "text/json.h"
#include "text/number.h"
#include "thermo/fluid_file.h"
#include "transport/transport.h"

static json_t *add_item(json_t *list, const char *name, const char *summary)
{
    json_t *const item = json_pack("{ss ss}", "name", name, "summary", summary);
    return json_array_append_new(list, item) == 0 ? item : NULL;
}

static json_t *list_cases(void)
{
    json_t *const list = json_array();
    const ecf_case *definition;
    for (size_t c = 0; (definition = ecf_case_at(c)); c++) {
        json_t *const parameters = json_array();
        for (size_t i = 0; i < definition->parameter_count; i++) {
            const ecf_case_parameter *const parameter = &definition->parameters[i];
            json_t *const item = add_item(parameters, parameter->name, parameter->summary);
            ecf_json_set_text(item, "unit", parameter->unit);
            ecf_json_set_number(item, "default", parameter->nitrogen_default);
        }
        json_t *const item = add_item(list, definition->name, definition->summary);
        json_object_set_new(item, "exact", json_boolean(definition->exact));
        json_object_set_new(item, "parameters", parameters);
    }
    return list;
}

static json_t *list_fluids(void)
{
    json_t *const list = json_array();
    const ecf_fluid *fluid;
    for (size_t i = 0; (fluid = ecf_fluid_at(i)); i++) {
        char summary[128];
        snprintf(summary, sizeof summary, "%s, critical at %s K and %s Pa", fluid->formula,
                 ecf_number_format(fluid->critical_temperature).text,
                 ecf_number_format(fluid->critical_pressure).text);
        json_t *const item = add_item(list, fluid->name, summary);
        ecf_json_set_text(item, "formula", fluid->formula);
        json_object_update_new(item, ecf_fluid_json(fluid));
        json_object_del(item, "terms");
    }
    return list;
}

static json_t *list_described(bool (*describe)(size_t, const char **, const char **))
{
    json_t *const list = json_array();
    const char *name, *summary;
    for (size_t i = 0; describe(i, &name, &summary); i++)
        add_item(list, name, summary);
    return list;
}

static json_t *list_transport_laws(void)
{
    json_t *const list = json_array();
    const ecf_transport_law *law;
    for (size_t i = 0; (law = ecf_transport_law_at(i)); i++)
        add_item(list, law->name, law->summary);
    return list;
}

static void print_parameter(const json_t *parameter)
{
    const char *const unit = ecf_json_get_text(parameter, "unit");
    char term[128], text[512];
    snprintf(term, sizeof term, "  --%s", ecf_json_get_text(parameter, "name"));
    snprintf(text, sizeof text, "%s [%g%s%s]", ecf_json_get_text(parameter, "summary"),
             ecf_json_get_number(parameter, "default"), *unit ? " " : "", unit);
    ecf_help_row(term, text);
}

static void print_list(const char *heading, const json_t *list)
{
    puts(heading);
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *const item = json_array_get(list, i);
        ecf_help_row(ecf_json_get_text(item, "name"), ecf_json_get_text(item, "summary"));
        const json_t *const parameters = json_object_get(item, "parameters");
        for (size_t j = 0; j < json_array_size(parameters); j++)
            print_parameter(json_array_get(parameters, j));
    }
}

static int run(const ecf_arguments *arguments)
{
    json_t *const all =
        json_pack("{so so so so so}", "cases", list_cases(), "fluids", list_fluids(),
                  "equations_of_state", list_described(ecf_eos_describe), "fluxes",
                  list_described(ecf_flux_describe), "transport_laws", list_transport_laws());
    ecf_error error;
    if (arguments->json || !all)
        return ecf_command_exit(arguments, ecf_command_print(arguments, all, &error), &error);
    print_list("Cases, with their parameters [and the defaults for nitrogen]:",
               json_object_get(all, "cases"));
    print_list("\nFluids (--fluid, which also takes a fluid file):",
               json_object_get(all, "fluids"));
    print_list("\nEquations of state (--eos, which also takes a plug-in):",
               json_object_get(all, "equations_of_state"));
    print_list("\nFluxes (--flux, which also takes a plug-in):", json_object_get(all, "fluxes"));
    print_list("\nTransport laws (--transport, which also takes none or a plug-in):",
               json_object_get(all, "transport_laws"));
    json_decref(all);
    return ECF_EXIT_SUCCESS;
}

int ecf_cli_list(int argc, char **argv)
{
    static const ecf_command command = {
        .name = "ecflux list",
        .summary = "List the cases with their parameters, the fluids, the equations of state, "
                   "the fluxes and the transport laws.",
        .examples = "ecflux list\necflux list --json\n",
        .run = run,
    };
    return ecf_command_main(&command, argc, argv);
}
