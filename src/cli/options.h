/* The command line of all three programs: options, --help, --version, --json and exit statuses.
 *
 *     int ecf_order_command(int argc, char **argv)
 *     {
 *         static const ecf_command command = {.name = "ecflux-verify order", ..., .run = run};
 *         return ecf_command_main(&command, argc, argv);
 *     }
 *
 * The man pages are made from --help, so a command's texts are its whole reference there. */
#ifndef ECF_CLI_OPTIONS_H
#define ECF_CLI_OPTIONS_H

#include "settings/settings.h"

enum {
    ECF_EXIT_SUCCESS = 0,
    ECF_EXIT_FAILED = 1, /* a gate failed, or a regression was found */
    ECF_EXIT_USAGE = 2,  /* bad usage or input */
    ECF_EXIT_BROKEN = 3  /* a run broke down or could not write */
};

enum {
    ECF_OPTIONS_MAX = 32
};

typedef struct {
    const char *name;  /* without the dashes */
    const char *value; /* its placeholder, such as "DIR"; NULL for a flag */
    const char *help;  /* one paragraph, wrapped when printed */
} ecf_option;

typedef struct {
    const char *name, *summary;
    int (*main)(int argc, char **argv); /* argv[0] is the name */
} ecf_subcommand;

typedef struct ecf_arguments ecf_arguments;

typedef struct {
    const char *name;        /* "ecflux-bench compare" */
    const char *operands;    /* "OLD.json NEW.json", or NULL */
    const char *summary;     /* one sentence */
    const char *description; /* optional; each line is a paragraph, wrapped when printed */
    const char *examples;    /* one command a line; a line that starts with # explains the next */
    int min_operands, max_operands;

    const ecf_option *options;         /* ends with {0}; one named as a setting takes its place */
    unsigned settings;                 /* the ECF_KEYS_ groups that it takes as options too */
    const ecf_subcommand *subcommands; /* ends with {0}; chosen by the first argument */

    /* Returns the exit status. NULL if there are only subcommands. */
    int (*run)(const ecf_arguments *arguments);
} ecf_command;

struct ecf_arguments {
    const ecf_command *command;
    char **operands;
    int operand_count;
    bool json;
    ecf_settings settings;               /* only those on the command line */
    const char *values[ECF_OPTIONS_MAX]; /* of command->options; use the functions below */
    char patterns[4096];                 /* of all --only options */
    const char *waivers[64];             /* of each --waive, in turn */
    size_t waiver_count;
};

/* Answers --help and --version, refuses bad usage, and otherwise runs the command or a
 * subcommand. Returns the exit status, which is 3 if standard output could not be written. */
int ecf_command_main(const ecf_command *command, int argc, char **argv);

/* The text of one of the command's own options: NULL if it is absent, "" for a flag. */
const char *ecf_option_text(const ecf_arguments *arguments, const char *name);

/* These leave *value alone if the option is absent. */
ecf_status ecf_option_number(const ecf_arguments *arguments, const char *name, double *value,
                             ecf_error *error);
ecf_status ecf_option_integer(const ecf_arguments *arguments, const char *name, int64_t lowest,
                              int64_t highest, int64_t *value, ecf_error *error);

/* An option of the form A,B,C. It has no items if it is absent. */
typedef struct {
    size_t count;
    const char *items[64];
    char storage[ECF_PATH_SIZE];
} ecf_option_list;

ecf_status ecf_option_split(const ecf_arguments *arguments, const char *name, ecf_option_list *list,
                            ecf_error *error);

/* The case or case file in the first operand, if any, under the settings of the command line. */
ecf_status ecf_arguments_case(const ecf_arguments *arguments, ecf_settings *settings,
                              ecf_error *error);

/* 0 for ECF_OK. Otherwise prints "COMMAND: message" to standard error, and returns 2 for
 * ECF_INVALID and 3 for the rest. */
int ecf_command_exit(const ecf_arguments *arguments, ecf_status status, const ecf_error *error);

/* Prints an object to standard output and releases it: as JSON under --json, and otherwise its
 * plain members as aligned "key value" lines. A NULL object counts as out of memory. */
ecf_status ecf_command_print(const ecf_arguments *arguments, json_t *object, ecf_error *error);

typedef struct {
    const char *key;
    double value;
    const char *unit;
} ecf_quantity;

/* Likewise for numbers, whose units are shown unless under --json. */
ecf_status ecf_command_print_quantities(const ecf_arguments *arguments,
                                        const ecf_quantity *quantities, size_t count,
                                        ecf_error *error);

/* Prints "COMMAND: note: message" to standard error. */
void ecf_command_note(const ecf_arguments *arguments, const char *message);

#endif
