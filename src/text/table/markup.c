#include "text/table/markup.h"

#include "base/error.h"
#include "text/text.h"

#include <stdlib.h>
#include <string.h>

static const char LETTERS[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

/* A command, and how many of its arguments are not content. */
typedef struct {
    const char *name;
    int arguments;
} command;

/* Past the {...} or [...] at `text`, or `text` if it is not closed soon. */
static const char *skip_group(const char *text)
{
    const char open = *text, close = (char)(open == '{' ? '}' : open == '[' ? ']' : ')');
    int depth = 0;
    for (const char *c = text; *c && *c != '&' && c - text < 1000; c++)
        if ((depth += (*c == open) - (*c == close)) == 0)
            return c + 1;
    return text;
}

static const char *skip_arguments(const char *text, int count)
{
    for (;;) {
        const bool is_argument = *text == '[' || (count > 0 && (*text == '{' || *text == '('));
        const char *const end = is_argument ? skip_group(text) : text;
        if (end == text)
            return text;
        count -= *text == '{';
        text = end;
    }
}

/* Past the command at `text` and its arguments if it is one of these, or else `text`. */
static const char *skip_command(const char *text, const command *commands, size_t count)
{
    const size_t length = *text == '\\' ? strspn(text + 1, LETTERS) : 0;
    for (size_t i = 0; i < count && length > 0; i++)
        if (strlen(commands[i].name) == length && strncmp(text + 1, commands[i].name, length) == 0)
            return skip_arguments(text + 1 + length, commands[i].arguments);
    return text;
}

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

/* ---- One cell -------------------------------------------------------------------------------- */

static const char *skip_style(const char *text)
{
    static const command styles[] = {
        {"textbf", 0},   {"mathbf", 0},     {"bf", 0},        {"bfseries", 0},  {"bm", 0},
        {"textit", 0},   {"emph", 0},       {"it", 0},        {"underline", 0}, {"text", 0},
        {"mathrm", 0},   {"textrm", 0},     {"rm", 0},        {"texttt", 0},    {"num", 0},
        {"mathcal", 0},  {"boldsymbol", 0}, {"frac", 0},      {"tfrac", 0},     {"dfrac", 0},
        {"left", 0},     {"right", 0},      {"textcolor", 1}, {"color", 1},     {"phantom", 1},
        {"multirow", 2}, {"cellcolor", 1}};
    static const char *const marks[] = {
        "$",   "{",    "}",   "`",    "\\,",    "\\;",      "\\!",       "\\(",   "\\)",
        "<b>", "</b>", "<i>", "</i>", "</sup>", "<strong>", "</strong>", "<sub>", "</sub>"};
    for (size_t i = 0; i < ECF_COUNT(marks); i++)
        if (*text == *marks[i] && starts_with(text, marks[i]))
            return text + strlen(marks[i]);
    return skip_command(text, styles, ECF_COUNT(styles));
}

/* Copies one character or its replacement, which is never longer. */
static const char *copy_plain(const char *in, char **out)
{
    static const char *const replacements[][2] = {
        {"\\times", "x"}, {"\\cdot", "x"}, {"&times;", "x"}, {"\u00d7", "x"}, {"\u00b7", "x"},
        {"\u22c5", "x"},  {"\u2212", "-"}, {"<sup>", "^"},   {"\\", ""}};
    for (size_t i = 0; i < ECF_COUNT(replacements); i++)
        if (*in == *replacements[i][0] && starts_with(in, replacements[i][0])) {
            *out = stpcpy(*out, replacements[i][1]);
            return in + strlen(replacements[i][0]);
        }
    *(*out)++ = *in;
    return in + 1;
}

ecf_plain_text ecf_markup_strip(const char *cell)
{
    ecf_plain_text plain = {""};
    char *out = plain.text;
    for (const char *in = cell; *in && out < plain.text + sizeof plain.text - 2;) {
        /* Two arguments do not run together: \frac{1}{16} is not 116. */
        if (starts_with(in, "}{") && out > plain.text && strchr("0123456789", out[-1]))
            *out++ = '/';
        const char *const next = skip_style(in);
        in = next != in ? next : copy_plain(in, &out);
    }
    char *start = ecf_text_trim(plain.text);
    size_t length = strlen(start);
    for (; length > 2 && strchr("*_", *start) && start[length - 1] == *start; length -= 2)
        start++;
    memmove(plain.text, start, length);
    plain.text[length] = '\0';
    return plain;
}

/* ---- A whole text ---------------------------------------------------------------------------- */

void ecf_markup_plain_boxes(char *text)
{
    char *out = text;
    for (const char *in = text; *in;) {
        if (in[0] != '\xe2' || (in[1] != '\x94' && in[1] != '\x95')) { /* U+2500 to U+257F */
            *out++ = *in++;
            continue;
        }
        const bool upright =
            starts_with(in, "\u2502") || starts_with(in, "\u2503") || starts_with(in, "\u2551");
        *out++ = upright ? '|' : '-';
        in += 3;
    }
    *out = '\0';
}

bool ecf_markup_is_latex(const char *text)
{
    size_t rows = 0;
    bool has_cells = false;
    for (const char *c = strpbrk(text, "&\\\n"); c; c = strpbrk(c + 1, "&\\\n")) {
        const bool ends_row = starts_with(c, "\\\\");
        rows += has_cells && ends_row;
        has_cells = *c == '&' || (has_cells && *c != '\n' && !ends_row);
    }
    return rows >= 2 || strstr(text, "\\begin{tabular");
}

typedef struct {
    FILE *out;
    bool in_table, in_row;
    bool in_remark; /* the row starts as a comment does, so it must end with its line */
    int late_lines; /* line ends inside the row, which follow it */
    long span;
    size_t length;
    char cell[256]; /* its start, to repeat */
} latex_writer;

static void end_cell(latex_writer *writer)
{
    for (; writer->span > 1; writer->span--)
        fprintf(writer->out, "&%.*s", (int)writer->length, writer->cell);
    writer->length = 0;
}

static void end_row(latex_writer *writer)
{
    end_cell(writer);
    fputc(ECF_ROW_END, writer->out);
    for (; writer->late_lines > 0; writer->late_lines--)
        fputc('\n', writer->out);
    writer->in_row = false;
}

static void put(latex_writer *writer, char c)
{
    if (c == '\n') {
        writer->late_lines++;
        if (!writer->in_table || !writer->in_row || writer->in_remark)
            end_row(writer);
        c = ' ';
    }
    if (c == '&')
        end_cell(writer);
    else if (writer->length < sizeof writer->cell)
        writer->cell[writer->length++] = c;
    if (!writer->in_row)
        writer->in_remark = strchr("#!/", c);
    writer->in_row |= c != ' ' && c != '\t';
    fputc(c, writer->out);
}

/* Acts on the command at `text` if it lays out the table, and returns what follows. */
static const char *follow_layout(latex_writer *writer, const char *text)
{
    static const command layout[] = {
        {"hline", 0},       {"toprule", 0},       {"midrule", 0},   {"bottomrule", 0},
        {"cline", 1},       {"cmidrule", 1},      {"hhline", 1},    {"addlinespace", 0},
        {"noalign", 1},     {"rowcolor", 1},      {"centering", 0}, {"caption", 1},
        {"label", 1},       {"begin", 3},         {"end", 1},       {"documentclass", 1},
        {"usepackage", 1},  {"setlength", 2},     {"vspace", 1},    {"renewcommand", 2},
        {"multicolumn", 2}, {"tabularnewline", 0}};
    if (starts_with(text, "\\multicolumn{")) {
        const long span = strtol(strchr(text, '{') + 1, NULL, 10);
        writer->span = span < 100 ? span : 1;
    }
    const bool begins = starts_with(text, "\\begin{tabular") || starts_with(text, "\\begin{array");
    const bool ends = starts_with(text, "\\end{"), breaks = starts_with(text, "\\\\");
    if (begins || ends || breaks || starts_with(text, "\\tabularnewline"))
        end_row(writer);
    writer->in_table = begins || (writer->in_table && !ends);
    return breaks ? skip_arguments(text + 2, 0) : skip_command(text, layout, ECF_COUNT(layout));
}

static const char *write_next(latex_writer *writer, const char *in)
{
    if (*in == '%') {
        const size_t length = strcspn(in, "\n");
        if (!writer->in_row)
            fwrite(in, 1, length, writer->out);
        return in + length;
    }
    const char *const end = *in == '\\' ? follow_layout(writer, in) : in;
    for (const char *c = in; c < end; c++)
        if (*c == '\n')
            put(writer, '\n');
    if (end != in)
        return end;
    if (starts_with(in, "\\&") || starts_with(in, "\\%")) {
        put(writer, '\\');
        put(writer, in[1] == '&' ? '+' : '%');
        return in + 2;
    }
    put(writer, (char)(*in == '~' ? ' ' : *in));
    return in + 1;
}

char *ecf_markup_latex_rows(const char *text)
{
    ecf_text_builder builder;
    if (!ecf_text_begin(&builder))
        return NULL;
    latex_writer writer = {.out = builder.stream};
    while (*text)
        text = write_next(&writer, text);
    end_row(&writer);
    return ecf_text_finish(&builder);
}
