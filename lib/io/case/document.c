/* Reading, changing and writing INI text. */
#include "io/case/document.h"

#include "base/text.h"

#include <ctype.h>
#include <ini.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_SECTIONS = 10000, MAX_ENTRIES = 200 };

typedef struct {
    Document *document;
    char *rest, *value; /* the text after the current line, and that line's value */
    int line, section;
    Status status;
    Error *error;
} Parser;

static char *lower_case(char *text)
{
    for (char *c = text; *c; c++)
        *c = (char)tolower((unsigned char)*c);
    return text;
}

static char *unquote(char *text)
{
    text = text_trim(text);
    size_t length = strlen(text);
    if (length < 2 || !strchr("\"'", *text) || text[length - 1] != *text)
        return text;
    text[length - 1] = '\0';
    return text_trim(text + 1);
}

static int find_section(const Document *document, const char *kind, const char *name,
                        int (*compare)(const char *, const char *))
{
    for (int k = 0; k < document->count; k++)
        if (!strcmp(document->sections[k].kind, kind) && !compare(document->sections[k].name, name))
            return k;
    return -1;
}

static int add_section(Document *document, const char *kind, const char *name, const char *location)
{
    *APPEND(document->pool, document->sections, document->count) =
        (Section){.kind = kind, .name = name, .location = location};
    return document->count - 1;
}

const Section *document_section(const Document *document, const char *kind)
{
    static const Section empty;
    int k = find_section(document, kind, "", strcmp);
    return k < 0 ? &empty : &document->sections[k];
}

const Entry *section_entry(const Section *section, const char *name)
{
    for (int k = 0; k < section->count; k++)
        if (!strcmp(section->entries[k].name, name))
            return &section->entries[k];
    return NULL;
}

const char *section_location(const Section *section, const char *name)
{
    const Entry *entry = section_entry(section, name);
    return entry ? entry->location : section->location;
}

static const char *location_of(const Parser *parser)
{
    return pool_format(parser->document->pool, "%s:%d", parser->document->name, parser->line);
}

/* The first `mark` that is followed by nothing but a comment, or null. */
static char *find_closing(const char *text, char mark)
{
    char *close = strchr(text, mark);
    while (close && !strchr(";#", close[1 + strspn(close + 1, " \t")]))
        close = strchr(close + 1, mark);
    return close;
}

/* A comment starts at any ; or at a # after a space, but not inside a quoted value. */
static void cut_comment(char *line)
{
    char *value = line + strcspn(line, "=:;");
    value += *value && *value != ';' ? 1 + strspn(value + 1, " \t") : 0;
    char *close = *value && strchr("\"'", *value) ? find_closing(value + 1, *value) : NULL;
    for (char *c = close ? close + 1 : line; *c; c++)
        if (*c == ';' || (*c == '#' && (close || c == line || isspace((unsigned char)c[-1])))) {
            *c = '\0';
            return;
        }
}

static Status open_section(Parser *parser, const char *line)
{
    Document *document = parser->document;
    const char *close = find_closing(line, ']');
    if (!close)
        return FAIL(parser->error,
                    "%s: a section's header must end with ], and stand on a line of its own",
                    location_of(parser));
    if (document->count == MAX_SECTIONS)
        return FAIL(parser->error, "%s: more than %d sections; is this a case file?",
                    location_of(parser), MAX_SECTIONS);
    char *kind = text_trim(pool_format(document->pool, "%.*s", (int)(close - line - 1), line + 1));
    char *name = kind + strcspn(kind, " \t");
    if (*name)
        *name++ = '\0';
    name = unquote(name);
    parser->section = find_section(document, lower_case(kind), name, strcmp);
    if (parser->section < 0)
        parser->section = add_section(document, kind, name, location_of(parser));
    return STATUS_OK;
}

/* Feeds inih a line as far as its = or :, since inih's buffer holds only 200 bytes. Headers are
 * kept from inih, because it cuts long ones short and does not report a section that is empty; and
 * so are comments, because it would see them inside quotes. */
static char *next_line(char *buffer, int size, void *context)
{
    Parser *parser = context;
    if (!parser->rest || parser->status != STATUS_OK)
        return NULL;
    char *line = strsep(&parser->rest, "\n");
    line += strspn(line, " \t\f\v\r");
    parser->line++;
    if (*line == '[') {
        parser->status = open_section(parser, line);
        *line = '\0';
    }
    cut_comment(line);
    int length = (int)strcspn(line, "=:"), room = size - 3;
    parser->value = line + length + (line[length] != '\0');
    snprintf(buffer, (size_t)size, "%.*s%.1s", length < room ? length : room, line, line + length);
    return buffer;
}

static int take_entry(void *context, const char *no_section, const char *key, const char *no_value)
{
    (void)no_section, (void)no_value;
    Parser *parser = context;
    Pool *pool = parser->document->pool;
    Entry entry = {.name = lower_case(pool_format(pool, "%s", key)),
                   .text = unquote(parser->value),
                   .location = location_of(parser)};
    Section *section = parser->section < 0 ? NULL : &parser->document->sections[parser->section];
    const Entry *earlier = section ? section_entry(section, entry.name) : NULL;
    if (!section)
        parser->status =
            FAIL(parser->error,
                 "%s: '%.100s' stands before any section; put a header such as [flow] above it",
                 entry.location, key);
    else if (earlier)
        parser->status = FAIL(parser->error, "%s: '%.100s' is given twice, also at %s; remove one",
                              entry.location, key, earlier->location);
    else if (section->count == MAX_ENTRIES)
        parser->status =
            FAIL(parser->error, "%s: more than %d keys in a section; is this a case file?",
                 entry.location, MAX_ENTRIES);
    else
        *APPEND(pool, section->entries, section->count) = entry;
    return parser->status == STATUS_OK;
}

Status document_parse(Pool *pool, const char *name, const char *text, Document *document,
                      Error *error)
{
    *document = (Document){.pool = pool, .name = name};
    Parser parser = {document, pool_format(pool, "%s", text), .section = -1, .error = error};
    int bad_line = ini_parse_stream(next_line, &parser, take_entry, &parser);
    if (bad_line && (parser.status == STATUS_OK || bad_line < parser.line))
        return FAIL(error, "%s:%d: expected 'key = value', a [section], or a comment after ;", name,
                    bad_line);
    return parser.status;
}

typedef struct {
    const char *kind, *name, *key;
} Path;

/* Splits "kind.key" or "kind.name.key" in place. */
static bool split_path(char *text, Path *path)
{
    char *name = strchr(text, '.'), *key = strrchr(text, '.');
    if (!name || !key)
        return false;
    *name = *key = '\0';
    *path = (Path){lower_case(text_trim(text)), name == key ? name : unquote(name + 1),
                   lower_case(text_trim(key + 1))};
    return true;
}

static Section *find_or_add_section(Document *document, const char *kind, const char *name,
                                    const char *location)
{
    Section *section = document_named_section(document, kind, name);
    if (section)
        return section;
    int k = add_section(document, kind, name, location);
    return &document->sections[k];
}

static Status override(Document *document, Section *section, Entry entry, Error *error)
{
    int at = 0;
    while (at < section->count && strcmp(section->entries[at].name, entry.name) != 0)
        at++;
    entry.is_set = true;
    if (at == section->count && !*entry.text)
        return FAIL(error, "%s: the value is empty, and there is no such key to remove",
                    entry.location);
    if (at == section->count)
        *APPEND(document->pool, section->entries, section->count) = entry;
    else
        section->entries[at] = *entry.text ? entry : section->entries[--section->count];
    return STATUS_OK;
}

Status document_set(Document *document, const char *assignment, Error *error)
{
    Pool *pool = document->pool;
    char *text = text_normalize(pool_format(pool, "%s", assignment)), *value = strchr(text, '=');
    Path path;
    if (value)
        *value++ = '\0';
    if (!value || !split_path(text, &path) || strchr(assignment, '\n'))
        return FAIL_AS(STATUS_USAGE, error,
                       "-s %s: expected section.key=value, as in -s flow.mach=0.3", assignment);
    Entry entry = {path.key, unquote(value),
                   .location = pool_format(pool, "-s %.200s", assignment)};
    return override(document, find_or_add_section(document, path.kind, path.name, entry.location),
                    entry, error);
}

Status document_amend(Document *document, const Document *amendment, Error *error)
{
    for (const Section *s = amendment->sections; s < amendment->sections + amendment->count; s++) {
        Section *section = find_or_add_section(document, s->kind, s->name, s->location);
        for (int k = 0; k < s->count; k++)
            TRY(override(document, section, s->entries[k], error));
    }
    return STATUS_OK;
}

void document_add_default(Document *document, const Section *origin, Entry entry)
{
    bool is_new = !document_named_section(document, origin->kind, origin->name);
    Section *section = find_or_add_section(document, origin->kind, origin->name, origin->location);
    section->is_default |= is_new;
    entry.is_default = true;
    if (!section_entry(section, entry.name))
        *APPEND(document->pool, section->entries, section->count) = entry;
}

Section *document_named_section(const Document *document, const char *kind, const char *name)
{
    int k = find_section(document, kind, name, strcmp);
    k = k >= 0 ? k : find_section(document, kind, name, strcasecmp);
    return k < 0 ? NULL : &document->sections[k];
}

const Entry *document_entry(const Document *document, const char *path)
{
    SCRATCH_POOL(scratch);
    Path parts;
    if (!split_path(pool_format(scratch, "%s", path), &parts))
        return NULL;
    const Section *section = document_named_section(document, parts.kind, parts.name);
    return section ? section_entry(section, parts.key) : NULL;
}

void section_remove(Section *section, const char *name)
{
    const Entry *entry = section ? section_entry(section, name) : NULL;
    if (!entry)
        return;
    for (int at = (int)(entry - section->entries) + 1; at < section->count; at++)
        section->entries[at - 1] = section->entries[at];
    section->count--;
}

void document_remove(Document *document, const char *kind, const char *name)
{
    section_remove(document_named_section(document, kind, ""), name);
}

const char *document_text(const Document *document)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    for (int k = 0; stream && k < document->count; k++) {
        const Section *section = &document->sections[k];
        if (section->is_default)
            continue;
        fprintf(stream, "[%s%s%s]\n", section->kind, *section->name ? " " : "", section->name);
        for (int n = 0; n < section->count; n++) {
            const Entry *entry = &section->entries[n];
            if (entry->is_default)
                continue;
            fprintf(stream, strpbrk(entry->text, ";#") ? "%s = \"%s\"\n" : "%s = %s\n", entry->name,
                    entry->text);
        }
    }
    if (stream)
        fclose(stream);
    const char *copy = pool_format(document->pool, "%s", text ? text : "");
    free(text);
    return copy;
}
