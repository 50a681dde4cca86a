#include "text/table/prose.h"

#include "text/table/cell.h"
#include "text/table/markup.h"
#include "text/text.h"

#include <string.h>

static const char CAPTION_WORDS[] = "table tab. page figure fig. study case test run version";
static const char FAILURE_WORDS[] =
    "diverged diverges crashed crash failed fails unstable aborted killed timeout blew";

typedef struct {
    int words, numbers; /* a mistyped or missing number is a number */
    bool starts_with_number, has_fraction, has_exponent;
    bool starts_as_summary, has_summary, has_caption, has_failure;
} census;

static bool is_among(const char *word, const char *list)
{
    const size_t length = strlen(word);
    for (const char *c = list; c && *c; c += strcspn(c, " "), c += *c == ' ')
        if (strcspn(c, " ") == length && strncasecmp(c, word, length) == 0)
            return true;
    return false;
}

static int count_of(const char *word, const char *characters)
{
    int count = 0;
    for (; *word; word++)
        count += strchr(characters, *word) != NULL;
    return count;
}

/* Numbers that a narrow format has run together, as -0.50-0.25 or 10.0020.00, are neither. */
static bool is_date_or_time(const char *word)
{
    char day[3], month[3], year[5];
    int length = 0;
    if (sscanf(word, "%2[0-9].%2[0-9].%4[0-9]%n", day, month, year, &length) != 3)
        sscanf(word, "%4[0-9].%2[0-9].%2[0-9]%n", year, month, day, &length);
    const bool is_dotted = length >= 8 && !word[length];
    return !word[strspn(word, "0123456789-/.:TZ+")] &&
           (is_dotted || strchr(word, ':') ||
            (count_of(word, "-/") == 2 && !strchr(word, '.') && *word != '-'));
}

/* `word` is in lower case. "8o" is a number, and "l2", "2d" and "4th" are not. */
static bool is_like_number(const char *word)
{
    const int digits = count_of(word, "0123456789");
    const int letters = count_of(word, "abcdefghijklmnopqrstuvwxyz");
    const ecf_cell_kind kind = ecf_cell_read(word).kind;
    if (kind != ECF_CELL_TEXT)
        return kind == ECF_CELL_NUMBER || *word == '#' || strcmp(word, "n/a") == 0;
    return digits > letters ||
           (digits == letters && strchr("0123456789", *word) && !is_among(word, "1d 2d 3d"));
}

static void count_word(census *c, char *word, const char *summary_words)
{
    const bool is_first = c->words + c->numbers == 0, is_date = is_date_or_time(word);
    ecf_text_lower(word);
    if (!is_date && is_like_number(word)) {
        c->numbers++;
        c->starts_with_number |= is_first;
        c->has_fraction |= word[strspn(word, "0123456789")] != '\0';
        c->has_exponent |= strstr(word, "e-") || strstr(word, "d-") || strstr(word, "^-");
    } else if (count_of(word, "!#%&'*+-./<>?@^_~") < (int)strlen(word)) {
        c->words++;
        c->has_summary |= is_among(word, summary_words);
        c->starts_as_summary |= is_first && c->has_summary;
        c->has_caption |= is_among(word, CAPTION_WORDS);
        c->has_failure |= is_among(word, FAILURE_WORDS);
    }
}

static census take_census(const char *line, const char *summary_words)
{
    census c = {0};
    while (*line) {
        const size_t length = strcspn(line, " \t,;|&=\"()[]");
        char word[128];
        snprintf(word, sizeof word, "%.*s", (int)(length - (length && line[length - 1] == ':')),
                 line);
        ecf_plain_text plain = ecf_markup_strip(word);
        if (*plain.text)
            count_word(&c, plain.text, summary_words);
        line += length + (line[length] != '\0');
    }
    return c;
}

bool ecf_line_might_be_data(const char *line, const char *summary_words)
{
    const census c = take_census(line, summary_words);
    if (c.has_failure)
        return true;
    const bool is_summary =
        c.starts_as_summary || (c.has_summary && !c.starts_with_number && !c.has_exponent);
    const bool is_caption = c.has_caption && !c.has_fraction && c.numbers <= c.words;
    if (c.numbers == 0 || is_summary || is_caption)
        return false;
    return c.numbers >= c.words || (c.has_exponent && (c.numbers >= 2 || c.words <= 4));
}

bool ecf_line_is_summary(const char *line, const char *summary_words)
{
    return summary_words && take_census(line, summary_words).starts_as_summary;
}

bool ecf_line_is_numbers(const char *line)
{
    const census c = take_census(line, NULL);
    return c.numbers >= 2 && c.words == 0;
}
