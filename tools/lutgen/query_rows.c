/* Parsing the rows of a query: its header, its separator and its numbers. */
#include "query_rows.h"

#include "base/file.h"
#include "base/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_FIELDS = 256, MAX_TITLE_LINES = 100 };

/* What a header says about the rows under it. */
typedef struct {
    char separator;   /* a space stands for any white space */
    bool is_comment;  /* the header is written as a comment */
    int count;        /* of fields; 0 until a header is found */
    int positions[2]; /* of the prescribed properties among the fields */
} Layout;

typedef struct {
    int count;
    char *items[MAX_FIELDS];
} Fields;

static char *unquote(char *field)
{
    size_t length = strlen(field = text_trim(field));
    if (length < 2 || !strchr("\"'", *field) || field[length - 1] != *field)
        return field;
    field[length - 1] = '\0';
    return text_trim(field + 1);
}

/* Splits a line in place, at separators outside quotes and brackets. A unit in brackets stays
 * with the name before it, and empty fields at the end are dropped. */
static void split(char *line, char separator, Fields *fields)
{
    fields->count = 0;
    for (char *at = line, *end; at && fields->count < MAX_FIELDS;) {
        int depth = 0;
        bool is_quoted = false;
        at += separator == ' ' ? strspn(at, " \t") : 0;
        for (end = at; *end; end++) {
            is_quoted ^= *end == '"';
            depth += (*end == '[' || *end == '(') - (*end == ']' || *end == ')');
            const char *next = end + strspn(end, " \t");
            if (!depth && !is_quoted &&
                (separator == ' ' ? next > end && *next != '[' && *next != '(' : *end == separator))
                break;
        }
        char *rest = *end ? end + 1 : NULL;
        *end = '\0';
        fields->items[fields->count++] = unquote(at);
        at = rest;
    }
    while (fields->count && !*fields->items[fields->count - 1])
        fields->count--;
}

static char find_separator(const char *line)
{
    for (const char *c = ";\t,"; *c; c++)
        if (strchr(line, *c))
            return *c;
    return ' ';
}

/* Returns the property that a header's field names, or PROPERTY_COUNT if it names none that can
 * be prescribed. */
static Property find_property(const char *field, bool t_is_time)
{
    size_t length = strcspn(field, "[(");
    while (length && isspace((unsigned char)field[length - 1]))
        length--;
    if (t_is_time && length == 1 && *field == 't')
        return PROPERTY_COUNT;
    for (Property k = 0; k <= PROPERTY_S; k++) {
        const char *names[] = {property_columns[k].name, property_columns[k].meaning,
                               k == PROPERTY_RHO ? "\u03c1" : ""};
        for (int n = 0; n < LENGTH(names); n++)
            if (length && length == strlen(names[n]) && !strncasecmp(field, names[n], length))
                return k;
    }
    return PROPERTY_COUNT;
}

/* Finds the first `width` columns whose properties can be prescribed. Returns false if there are
 * fewer. */
static bool find_columns(const Fields *fields, int width, bool t_is_time, Layout *layout,
                         QueryRows *rows)
{
    int found = 0;
    for (int k = 0; k < fields->count && found < width; k++) {
        rows->prescribed[found] = find_property(fields->items[k], t_is_time);
        layout->positions[found] = k;
        found += rows->prescribed[found] < PROPERTY_COUNT;
    }
    return found == width;
}

/* Only letters and digits are compared, so that any way to write a quotient or a power passes. */
static Status check_unit(const char *field, Property property, Error *error)
{
    static const char energy[] = "||jkg|jkg1|m2s2|ms|";
    static const char *const spellings[] = {[PROPERTY_T] = "||k|kelvin|",
                                            [PROPERTY_RHO] = "||kgm3|kgm|",
                                            [PROPERTY_P] = "||pa|pascal|nm2|nm|",
                                            [PROPERTY_E] = energy,
                                            [PROPERTY_H] = energy,
                                            [PROPERTY_S] = "||jkgk|jkg1k1|jkkg|jk1kg1|"};
    char unit[32] = "|";
    size_t length = 1;
    for (const char *c = field + strcspn(field, "[("); *c && length + 2 < sizeof unit; c++)
        if (isalnum((unsigned char)*c))
            unit[length++] = (char)tolower((unsigned char)*c);
    unit[length] = '|';
    return strstr(spellings[property], unit) ? STATUS_OK
                                             : FAIL(error, "'%.60s' is not in SI; convert it to %s",
                                                    field, property_columns[property].units);
}

/* Whether a number is like 101,325, where the comma may mark thousands or decimals. */
static bool is_ambiguous(const char *field)
{
    static const char digits[] = "0123456789";
    field += *field == '-';
    size_t whole = strspn(field, digits);
    return whole && whole <= 3 && *field != '0' && field[whole] == ',' &&
           strspn(field + whole + 1, digits) == 3 && !field[whole + 4];
}

static bool parse_number(char *field, char separator, double *value)
{
    for (char *c = field; *c; c++)
        if (*c == ',' && separator != ',' && c > field)
            *c = '.'; /* a decimal comma */
        else if (*c == 'D' || *c == 'd')
            *c = 'e'; /* Fortran's exponent */
    char *end;
    *value = strtod(field, &end);
    return end > field && !*end && isfinite(*value) && !strpbrk(field, "xX");
}

/* A spreadsheet's failed cell, such as #N/A or #DIV/0!, starts a row and not a comment. */
static bool is_comment(const char *line)
{
    line += strspn(line, " \t");
    if (*line != '#')
        return false;
    size_t length = strspn(++line, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
    return strncmp(line, "N/A", 3) != 0 && !(length && line[length] && strchr("!?", line[length]));
}

/* Leaves the layout's count at 0 unless the line is a header. */
static Status read_header(char *line, int width, Layout *layout, QueryRows *rows, Error *error)
{
    Fields fields;
    *layout = (Layout){.separator = find_separator(line), .is_comment = is_comment(line)};
    line += strspn(line, "# ");
    split(line, layout->separator, &fields);
    if (!find_columns(&fields, width, true, layout, rows) &&
        !find_columns(&fields, width, false, layout, rows))
        return STATUS_OK;
    for (int k = 0; k < width; k++)
        TRY(check_unit(fields.items[layout->positions[k]], rows->prescribed[k], error));
    layout->count = fields.count;
    return STATUS_OK;
}

/* Under a header with tabs, a row without tabs may be separated by spaces. */
static Status read_row(char *line, int width, const Layout *layout, QueryRow *row, Error *error)
{
    Fields fields;
    char separator = layout->separator == '\t' && !strchr(line, '\t') ? ' ' : layout->separator;
    split(line, separator, &fields);
    if (fields.count > layout->count || fields.count <= layout->positions[width - 1] ||
        (separator == ' ' && fields.count < layout->count))
        return FAIL(error,
                    "it has %d value%s, and the header names %d; separate them as the header does",
                    fields.count, fields.count == 1 ? "" : "s", layout->count);
    for (int k = 0; k < width; k++) {
        char *field = fields.items[layout->positions[k]], shown[64];
        snprintf(shown, sizeof shown, "%s", field);
        if (separator != ';' && is_ambiguous(field))
            return FAIL(error,
                        "the comma in '%s' may mark thousands or decimals; leave it out, "
                        "or write a point",
                        shown);
        if (!parse_number(field, separator, &row->values[k]))
            return FAIL(
                error,
                "'%s' is not a number; write it in digits, without a unit or a thousands separator",
                shown);
    }
    return STATUS_OK;
}

/* A title may name properties too, and then the true header follows it. */
static bool is_another_header(Pool *pool, const char *line, int width)
{
    Layout layout;
    Status status =
        read_header(pool_format(pool, "%s", line), width, &layout, &(QueryRows){0}, &(Error){{0}});
    return status != STATUS_OK || layout.count;
}

Status rows_read(Pool *pool, const char *path, int width, QueryRows *rows, Error *error)
{
    SCRATCH_POOL(scratch);
    Bytes file;
    char *text;
    TRY(file_read(scratch, path, 1 << 28, &file, error));
    *rows = (QueryRows){.name = pool_format(pool, "%s", file.name)};
    if (text_decode(scratch, file.data, file.size, &text, error) != STATUS_OK)
        return FAIL_AT(error, "%s", file.name);
    Layout layout = {0};
    for (int number = 1; text && (layout.count || number <= MAX_TITLE_LINES); number++) {
        char *line = text_normalize(strsep(&text, "\n"));
        Status status = STATUS_OK;
        if (!line[strspn(line, " \t,;")])
            continue;
        if (!layout.count || (!rows->count && is_comment(line) <= layout.is_comment &&
                              is_another_header(scratch, line, width)))
            status = read_header(line, width, &layout, rows, error);
        else if (!is_comment(line)) {
            QueryRow *row = APPEND(pool, rows->items, rows->count);
            row->line = number;
            status = read_row(line, width, &layout, row, error);
        }
        if (status != STATUS_OK)
            return FAIL_AT(error, "%s:%d", file.name, number);
    }
    return layout.count ? STATUS_OK
                        : FAIL(error, "%s: no header names %s; begin with a line such as '%s'",
                               file.name, width > 1 ? "two of T, rho, p, e, h and s" : "T or p",
                               width > 1 ? "p T" : "T");
}
