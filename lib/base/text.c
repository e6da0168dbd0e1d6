/* Decoding, splitting and matching of text. */
#include "base/text.h"

#include <ctype.h>
#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

char *text_normalize(char *text)
{
    static const char *const replacements[][2] = {
        {"\r\n", "\n"},   {"\r", "\n"},    {"\ufeff", ""},  {"\u200b", ""},
        {"\u00a0", " "},  {"\u202f", " "}, {"\u2212", "-"}, {"\u201c", "\""},
        {"\u201d", "\""}, {"\u2018", "'"}, {"\u2019", "'"}, {"\x1a", ""},
    };
    char *out = text;
    for (const char *in = text; *in;) {
        int k = 0;
        while (k < LENGTH(replacements) &&
               strncmp(in, replacements[k][0], strlen(replacements[k][0])) != 0)
            k++;
        if (k == LENGTH(replacements)) {
            *out++ = *in++;
            continue;
        }
        in += strlen(replacements[k][0]);
        if (*replacements[k][1])
            *out++ = *replacements[k][1];
    }
    *out = '\0';
    return text;
}

Status text_decode(Pool *pool, const char *bytes, size_t size, char **text, Error *error)
{
    if (memchr(bytes, '\0', size))
        return text_refuse_encoding(error);
    *text = text_normalize(memcpy(NEW(pool, char, size + 1), bytes, size));
    return STATUS_OK;
}

Status text_check_name(const char *name, Error *error)
{
    json_t *string = json_string(name); /* jansson takes valid UTF-8 only */
    if (!string)
        return FAIL(error, "the name '%.100s' is not UTF-8; rename it, or save the file as UTF-8",
                    name);
    json_decref(string);
    return STATUS_OK;
}

char *text_trim(char *text)
{
    while (isspace((unsigned char)*text))
        text++;
    for (size_t n = strlen(text); n && isspace((unsigned char)text[n - 1]); n--)
        text[n - 1] = '\0';
    return text;
}

int text_split(Pool *pool, const char *text, char separator, char ***parts)
{
    int count = 0, depth = 0;
    char *start = pool_format(pool, "%s", text);
    *parts = NULL;
    for (char *c = start;; c++) {
        bool last = !*c;
        depth += (*c == '(') - (*c == ')');
        if (!last && (*c != separator || depth > 0))
            continue;
        *c = '\0';
        *APPEND(pool, *parts, count) = text_trim(start);
        if (last)
            return count;
        start = c + 1;
    }
}

bool text_ends_with(const char *text, const char *ending)
{
    size_t length = strlen(text), ending_length = strlen(ending);
    return length >= ending_length && !strcasecmp(text + length - ending_length, ending);
}

Position text_position(int dim, const double x[])
{
    Position position;
    int used = 0;
    for (int d = 0; d < dim; d++)
        used += snprintf(position.text + used, sizeof position.text - (size_t)used, "%s%.6g%s",
                         d ? ", " : "(", x[d], d == dim - 1 ? ")" : "");
    return position;
}

enum { MAX_COMPARED = 63, FAR = MAX_COMPARED + 1 };

static bool same_letter(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

static int smaller(int a, int b)
{
    return a < b ? a : b;
}

/* The Damerau-Levenshtein distance: the fewest insertions, deletions, replacements and swaps of
 * neighbours that turn the first `height` letters of a into the first `width` letters of b. */
static int edit_distance(const char *a, int height, const char *b, int width)
{
    int d[MAX_COMPARED + 1][MAX_COMPARED + 1] = {{0}};
    for (int j = 0; j <= width; j++)
        d[0][j] = j;
    for (int i = 1; i <= height; i++) {
        d[i][0] = i;
        for (int j = 1; j <= width; j++) {
            d[i][j] = smaller(d[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]),
                              1 + smaller(d[i - 1][j], d[i][j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                d[i][j] = smaller(d[i][j], d[i - 2][j - 2] + 1);
        }
    }
    return d[height][width];
}

/* The edit distance of two names that are close, or else FAR. They are close if at most a third of
 * the letters differ, or if one abbreviates the other in four letters or more. Leading words that
 * they share, such as "plot " or "--", count for nothing. */
static int distance_if_close(const char *a, const char *b)
{
    size_t shared = 0;
    for (size_t k = 0; a[k] && same_letter(a[k], b[k]); k++)
        if (strchr(" -_.", a[k]))
            shared = k + 1;
    a += shared;
    b += shared;
    int height = (int)strnlen(a, MAX_COMPARED);
    int width = (int)strnlen(b, MAX_COMPARED);
    int shorter = smaller(height, width);
    int longer = height + width - shorter;
    int distance = edit_distance(a, height, b, width);
    bool abbreviates = shorter >= 4 && !strncasecmp(a, b, (size_t)shorter);
    return abbreviates || 3 * distance <= longer ? distance : FAR;
}

bool name_search_offer(NameSearch *search, const char *candidate)
{
    if (!strcasecmp(search->wanted, candidate))
        return true;
    int distance = distance_if_close(search->wanted, candidate);
    if (distance < (search->closest ? search->distance : FAR)) {
        search->closest = candidate;
        search->distance = distance;
    }
    size_t used = strlen(search->all);
    snprintf(search->all + used, sizeof search->all - used, "%s%s", used ? ", " : "", candidate);
    return false;
}

Suggestion name_search_suggestion(const NameSearch *search)
{
    Suggestion suggestion = {""};
    if (search->closest)
        snprintf(suggestion.text, sizeof suggestion.text, "did you mean '%.100s'? ",
                 search->closest);
    return suggestion;
}

Status name_search_fail(const NameSearch *search, const char *kind, Error *error)
{
    if (!*search->all)
        return FAIL(error, "unknown %s '%.100s'; there is none here", kind, search->wanted);
    if (!search->closest)
        return FAIL(error, "unknown %s '%.100s' (valid: %s)", kind, search->wanted, search->all);
    return FAIL(error, "unknown %s '%.100s'; %s(valid: %s)", kind, search->wanted,
                name_search_suggestion(search).text, search->all);
}

Status text_choose(Pool *pool, const char *word, const char *choices, int *choice, Error *error)
{
    char **words;
    NameSearch search = {.wanted = word};
    for (int k = 0, count = text_split(pool, choices, '|', &words); k < count; k++)
        if (name_search_offer(&search, words[k])) {
            *choice = k;
            return STATUS_OK;
        }
    return name_search_fail(&search, "value", error);
}

size_t text_name_length(const char *text)
{
    size_t length = 0;
    while (isalpha((unsigned char)text[length]) || text[length] == '_' ||
           (length && isdigit((unsigned char)text[length])))
        length++;
    return length;
}

const char *text_substitute(Pool *pool, const char *text, const char *name, double value)
{
    const char *done = NULL, *rest = text;
    for (const char *c = text; *c;) {
        size_t length = text_name_length(c);
        bool is_exponent = c > text && (isdigit((unsigned char)c[-1]) || c[-1] == '.');
        if (!is_exponent && length == strlen(name) && !strncasecmp(c, name, length)) {
            done =
                pool_format(pool, "%s%.*s(%.17g)", done ? done : "", (int)(c - rest), rest, value);
            rest = c + length;
        }
        c += length ? length : 1;
    }
    return done ? pool_format(pool, "%s%s", done, rest) : NULL;
}

const char *text_numbers(Pool *pool, int count, const double values[])
{
    enum { WIDTH = 32 };
    char *text = NEW(pool, char, WIDTH *count + 1), *end = text;
    for (int k = 0; k < count; k++) {
        end = stpcpy(end, k ? ", " : "");
        int digits = 15, length;
        do
            length = snprintf(end, WIDTH - 2, "%.*g", digits++, values[k]);
        while (digits <= 17 && strtod(end, NULL) != values[k]);
        end += length;
    }
    return text;
}
