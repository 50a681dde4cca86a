#include "cli/help.h"

#include <string.h>

enum {
    WIDTH = 80,
    TEXT_COLUMN = 28
};

const ecf_option *ecf_command_option(const ecf_command *command, const char *name)
{
    for (const ecf_option *option = command->options; option && option->name; option++)
        if (strcmp(option->name, name) == 0)
            return option;
    return NULL;
}

bool ecf_command_takes(const ecf_command *command, const ecf_key *key)
{
    return (key->group & command->settings & ~(unsigned)ECF_KEYS_CASE) &&
           !ecf_command_option(command, key->name);
}

/* Starts at column `indent`, and leaves an empty line between paragraphs. */
static void print_wrapped(const char *text, int indent)
{
    int column = indent;
    while (*text) {
        const int length = (int)strcspn(text, " \n");
        if (column > indent && column + 1 + length > WIDTH)
            column = printf("\n%*s", indent, "") - 1;
        column += printf("%s%.*s", column > indent ? " " : "", length, text);
        text += length + (int)strspn(text + length, " ");
        if (*text == '\n' && *(text += strspn(text, "\n")))
            column = printf("\n\n%*s", indent, "") - 2;
    }
    putchar('\n');
}

void ecf_help_row(const char *term, const char *text)
{
    const int column = printf("  %s", term);
    if (column + 2 > TEXT_COLUMN)
        printf("\n%*s", TEXT_COLUMN, "");
    else
        printf("%*s", TEXT_COLUMN - column, "");
    print_wrapped(text, TEXT_COLUMN);
}

static void print_option(const char *name, const char *value, const char *help)
{
    char term[128];
    snprintf(term, sizeof term, "--%s%s%s", name, value ? " " : "", value ? value : "");
    ecf_help_row(term, help);
}

static void print_options(const ecf_command *command)
{
    puts("\nOptions:");
    for (const ecf_option *option = command->options; option && option->name; option++)
        print_option(option->name, option->value, option->help);
    const bool has_case = command->settings & (ECF_KEYS_SOLVER | ECF_KEYS_PARAMETERS);
    const ecf_key *key;
    for (size_t i = 0; (key = ecf_key_at(i)); i++)
        if (key->help && ecf_command_takes(command, key) && (has_case || !key->needs_case))
            print_option(key->name, key->placeholder,
                         !has_case && key->help_without_case ? key->help_without_case : key->help);
    if (has_case)
        print_option("PARAMETER", "VALUE",
                     "A parameter of the case, such as --speed. 'ecflux list' gives them all.");
    if (command->run)
        print_option("json", NULL, "Print one JSON object on standard output.");
    print_option("help", NULL, "Print this help.");
    print_option("version", NULL, "Print the version and the commit.");
}

static void print_usage(const ecf_command *command)
{
    if (command->run)
        printf("Usage: %s%s%s [OPTIONS]\n", command->name, command->operands ? " " : "",
               command->operands ? command->operands : "");
    if (command->subcommands)
        printf("%s %s COMMAND [ARGUMENTS]\n", command->run ? "      " : "Usage:", command->name);
}

static void print_subcommands(const ecf_command *command)
{
    puts("\nCommands:");
    for (const ecf_subcommand *sub = command->subcommands; sub->name; sub++)
        ecf_help_row(sub->name, sub->summary);
    printf("\nEach command has its own help: %s COMMAND --help\n", command->name);
}

static void print_examples(const char *examples)
{
    puts("\nExamples:");
    while (*examples) {
        const size_t length = strcspn(examples, "\n");
        printf("  %.*s\n", (int)length, examples);
        examples += length + strspn(examples + length, "\n");
    }
}

void ecf_help_print(const ecf_command *command)
{
    print_usage(command);
    putchar('\n');
    print_wrapped(command->summary, 0);
    if (command->description) {
        putchar('\n');
        print_wrapped(command->description, 0);
    }
    if (command->subcommands)
        print_subcommands(command);
    print_options(command);
    if (command->examples)
        print_examples(command->examples);
    puts("\nExit status:");
    print_wrapped("0 success; 1 a gate failed or a regression was found; 2 bad usage or input; 3 a "
                  "run broke down or could not write.",
                  0);
}
