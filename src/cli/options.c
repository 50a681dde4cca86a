/* Options are matched whole. getopt_long would take any unique prefix, so that each new option
 * could break somebody's script. */
#include "cli/options.h"

#include "base/build_info.h"
#include "cli/help.h"
#include "settings/case_file.h"
#include "text/number.h"
#include "thermo/units.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* ---- Parsing --------------------------------------------------------------------------------- */

/* The words that are left. The value after an option's = counts as one of them. */
typedef struct {
    char **next, **end;
    const char *attached;
} word_list;

static ecf_status take_value(word_list *words, const char *name, const char **value,
                             ecf_error *error)
{
    if (words->attached)
        *value = words->attached;
    else if (words->next < words->end && strncmp(*words->next, "--", 2) != 0)
        *value = *words->next++;
    else
        *value = "";
    return **value ? ECF_OK : ECF_FAIL(error, ECF_INVALID, "--%s needs a value", name);
}

static ecf_status refuse_value(const word_list *words, const char *name, ecf_error *error)
{
    return words->attached ? ECF_FAIL(error, ECF_INVALID, "--%s takes no value", name) : ECF_OK;
}

static ecf_status refuse_option(const ecf_command *command, const char *dashes, const char *name,
                                ecf_error *error)
{
    ecf_suggestion suggestion = {.typed = name};
    for (const ecf_option *option = command->options; option && option->name; option++)
        ecf_suggestion_offer(&suggestion, option->name);
    ecf_keys_offer(command->settings & ~(unsigned)ECF_KEYS_CASE, &suggestion);
    ecf_suggestion_offer(&suggestion, "json");
    ecf_suggestion_offer(&suggestion, "help");
    ecf_suggestion_offer(&suggestion, "version");
    return ECF_FAIL(error, ECF_INVALID,
                    "unknown option '%s%s'; the nearest known is '--%s', and --help lists them all",
                    dashes, name, suggestion.nearest);
}

/* If the last --only alone counted, a green result could leave out checks that were asked for. */
static ecf_status add_patterns(ecf_arguments *arguments, const char **value, ecf_error *error)
{
    const size_t length = strlen(arguments->patterns), room = sizeof arguments->patterns - length;
    if ((size_t)snprintf(arguments->patterns + length, room, "%s%s", length ? "," : "", *value) >=
        room)
        return ECF_FAIL(error, ECF_INVALID, "--only: the list is too long");
    *value = arguments->patterns;
    return ECF_OK;
}

static ecf_status parse_own(ecf_arguments *arguments, const ecf_option *option, word_list *words,
                            ecf_error *error)
{
    const char **const value = &arguments->values[option - arguments->command->options];
    if (option->value) {
        ECF_TRY(take_value(words, option->name, value, error));
        if (strcmp(option->name, "waive") == 0) {
            if (arguments->waiver_count == ECF_COUNT(arguments->waivers))
                return ECF_FAIL(error, ECF_INVALID, "--waive is given too many times");
            arguments->waivers[arguments->waiver_count++] = *value;
        }
        return strcmp(option->name, "only") == 0 ? add_patterns(arguments, value, error) : ECF_OK;
    }
    *value = "";
    return refuse_value(words, option->name, error);
}

static ecf_status parse_setting(ecf_arguments *arguments, const char *name, word_list *words,
                                ecf_error *error)
{
    const ecf_command *const command = arguments->command;
    const ecf_key *const negated = strncmp(name, "no-", 3) == 0 ? ecf_key_find(name + 3) : NULL;
    if (negated && negated->kind == ECF_KEY_FLAG && ecf_command_takes(command, negated)) {
        ECF_TRY(refuse_value(words, name, error));
        return ecf_settings_set(&arguments->settings, negated->name, "false", error);
    }

    const ecf_key *const key = ecf_key_find(name);
    if (key ? !ecf_command_takes(command, key)
            : !((command->settings & (ECF_KEYS_SOLVER | ECF_KEYS_PARAMETERS)) &&
                ecf_parameter_find(name)))
        return refuse_option(command, "--", name, error);
    if (key && key->rival && ecf_settings_has(&arguments->settings, key->rival))
        return ECF_FAIL(error, ECF_INVALID, "give --%s or --%s, not both", key->rival, key->name);
    const char *value = "true";
    if (!key || key->kind != ECF_KEY_FLAG || words->attached)
        ECF_TRY(take_value(words, name, &value, error));
    return ecf_settings_set(&arguments->settings, name, value, error);
}

static ecf_status parse_option(ecf_arguments *arguments, const char *word, word_list *words,
                               ecf_error *error)
{
    if (word[1] != '-')
        return refuse_option(arguments->command, "-", word + 1, error);
    const char *const equals = strchr(word, '=');
    char name[ECF_NAME_SIZE];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(word + 2, "="), word + 2);
    words->attached = equals ? equals + 1 : NULL;

    const ecf_option *const own = ecf_command_option(arguments->command, name);
    if (own)
        return parse_own(arguments, own, words, error);
    if (strcmp(name, "json") != 0)
        return parse_setting(arguments, name, words, error);
    arguments->json = true;
    return refuse_value(words, name, error);
}

static ecf_status check_operands(const ecf_arguments *arguments, ecf_error *error)
{
    const ecf_command *const command = arguments->command;
    const bool extra = arguments->operand_count > command->max_operands;
    if (command->subcommands && (extra || !command->run)) {
        if (extra)
            ecf_error_set(error, "unknown command '%s'; ", arguments->operands[0]);
        else
            ecf_error_set(error, "no command was given; ");
        ecf_error_append(error, "a command comes first, and is one of");
        for (const ecf_subcommand *sub = command->subcommands; sub->name; sub++)
            ecf_error_append(error, "%s %s", sub == command->subcommands ? "" : ",", sub->name);
        ecf_error_append(error, " (see --help)");
        return ECF_INVALID;
    }
    if (extra)
        return ECF_FAIL(error, ECF_INVALID, "unexpected argument '%s'",
                        arguments->operands[command->max_operands]);
    if (arguments->operand_count < command->min_operands)
        return ECF_FAIL(error, ECF_INVALID, "it needs %s (see --help)", command->operands);
    return ECF_OK;
}

static ecf_status parse(ecf_arguments *arguments, word_list words, ecf_error *error)
{
    bool options_ended = false;
    while (words.next < words.end) {
        char *const word = *words.next++;
        if (options_ended || word[0] != '-' || word[1] == '\0') {
            arguments->operands[arguments->operand_count++] = word;
            if (arguments->command->subcommands && arguments->command->max_operands == 0)
                break; /* a mistyped command, whose options would only hide that */
        } else if (strcmp(word, "--") == 0) {
            options_ended = true;
        } else {
            ECF_TRY(parse_option(arguments, word, &words, error));
        }
    }
    return check_operands(arguments, error);
}

/* ---- Running --------------------------------------------------------------------------------- */

static bool has_word(int argc, char **argv, const char *word)
{
    for (int i = 1; i < argc && strcmp(argv[i], "--") != 0; i++)
        if (strcmp(argv[i], word) == 0)
            return true;
    return false;
}

static const ecf_subcommand *find_subcommand(const ecf_command *command, const char *name)
{
    for (const ecf_subcommand *sub = command->subcommands; sub && sub->name; sub++)
        if (strcmp(sub->name, name) == 0)
            return sub;
    return NULL;
}

static int print_version(const ecf_command *command, bool json)
{
    const int length = (int)strcspn(command->name, " ");
    if (!json) {
        printf("%.*s %s (commit %.12s%s)\n", length, command->name, ecf_version(), ecf_build.commit,
               ecf_build.dirty ? ", modified" : "");
        return ECF_EXIT_SUCCESS;
    }
    const ecf_arguments arguments = {.command = command, .json = true};
    json_t *const object =
        json_pack("{ss# ss ss sb}", "program", command->name, length, "version", ecf_version(),
                  "commit", ecf_build.commit, "dirty", ecf_build.dirty);
    ecf_error error;
    return ecf_command_exit(&arguments, ecf_command_print(&arguments, object, &error), &error);
}

static void warn_of_units(const ecf_arguments *arguments, const ecf_settings *settings)
{
    ecf_string notice;
    if (settings->has_fluid_data && ecf_fluid_unit_notice(&settings->fluid_data, &notice))
        ecf_command_note(arguments, ecf_format("%s: %s", settings->fluid, notice.text).text);
}

static int parse_and_run(const ecf_command *command, int argc, char **argv)
{
    ecf_arguments arguments = {.command = command,
                               .operands = calloc((size_t)argc + 1, sizeof(char *))};
    ecf_error error;
    if (!arguments.operands)
        return ecf_command_exit(&arguments, ECF_FAIL_MEMORY(&error), &error);
    const ecf_status status = parse(&arguments, (word_list){argv + 1, argv + argc, NULL}, &error);
    if (status == ECF_OK)
        warn_of_units(&arguments, &arguments.settings);
    const int exit_status =
        status == ECF_OK ? command->run(&arguments) : ecf_command_exit(&arguments, status, &error);
    free(arguments.operands);
    return exit_status;
}

int ecf_command_main(const ecf_command *command, int argc, char **argv)
{
    const ecf_subcommand *const sub = argc > 1 ? find_subcommand(command, argv[1]) : NULL;
    if (sub)
        return sub->main(argc - 1, argv + 1);

    int exit_status = ECF_EXIT_SUCCESS;
    if (has_word(argc, argv, "--help") || has_word(argc, argv, "-h"))
        ecf_help_print(command);
    else if (has_word(argc, argv, "--version"))
        exit_status = print_version(command, has_word(argc, argv, "--json"));
    else
        exit_status = parse_and_run(command, argc, argv);

    errno = 0;
    if ((fflush(stdout) == 0 && !ferror(stdout)) || exit_status == ECF_EXIT_BROKEN)
        return exit_status;
    fprintf(stderr, "%s: cannot write to standard output: %s\n", command->name,
            strerror(errno ? errno : EIO));
    return ECF_EXIT_BROKEN;
}

/* ---- The values of options ------------------------------------------------------------------- */

const char *ecf_option_text(const ecf_arguments *arguments, const char *name)
{
    const ecf_option *const option = ecf_command_option(arguments->command, name);
    return option ? arguments->values[option - arguments->command->options] : NULL;
}

static ecf_status name_option(const char *name, ecf_status status, ecf_error *error)
{
    if (status != ECF_OK)
        ecf_error_prepend(error, "--%s: ", name);
    return status;
}

ecf_status ecf_option_number(const ecf_arguments *arguments, const char *name, double *value,
                             ecf_error *error)
{
    const char *const text = ecf_option_text(arguments, name);
    return text ? name_option(name, ecf_number_parse(text, value, error), error) : ECF_OK;
}

ecf_status ecf_option_integer(const ecf_arguments *arguments, const char *name, int64_t lowest,
                              int64_t highest, int64_t *value, ecf_error *error)
{
    const char *const text = ecf_option_text(arguments, name);
    return text ? name_option(name, ecf_integer_parse(text, lowest, highest, value, error), error)
                : ECF_OK;
}

ecf_status ecf_option_split(const ecf_arguments *arguments, const char *name, ecf_option_list *list,
                            ecf_error *error)
{
    const char *const text = ecf_option_text(arguments, name);
    list->count = 0;
    if (!text)
        return ECF_OK;
    if (snprintf(list->storage, sizeof list->storage, "%s", text) >= (int)sizeof list->storage)
        return ECF_FAIL(error, ECF_INVALID, "--%s: the list is too long", name);
    for (char *rest = list->storage; rest; list->count++) {
        if (list->count == ECF_COUNT(list->items))
            return ECF_FAIL(error, ECF_INVALID, "--%s: more than %zu items", name, list->count);
        list->items[list->count] = ecf_text_trim(strsep(&rest, ","));
        if (!*list->items[list->count])
            return ECF_FAIL(error, ECF_INVALID, "--%s: '%.60s' has an empty item", name, text);
    }
    return ECF_OK;
}

ecf_status ecf_arguments_case(const ecf_arguments *arguments, ecf_settings *settings,
                              ecf_error *error)
{
    *settings = (ecf_settings){0};
    if (arguments->operand_count > 0)
        ECF_TRY(ecf_case_load(arguments->operands[0], settings, error));
    if (!ecf_settings_has(&arguments->settings, "fluid"))
        warn_of_units(arguments, settings);
    return ecf_settings_merge(settings, &arguments->settings, error);
}
