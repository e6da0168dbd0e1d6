/* A case file as sections and entries, before any of them has a meaning. */
#pragma once

#include "base/formula.h"
#include "physics/point.h"

typedef struct Key Key;

typedef struct {
    const char *name, *text;
    const char *location; /* "case.ini:12", or the option that set it */
    bool is_set;          /* it comes from document_set or document_amend, not from the file */
    bool is_default;      /* it comes from stored settings, and is no part of the text */
    /* Set by parameters_read: */
    bool is_parameter; /* its numbers are parameters, from index `first_parameter` on */
    int first_parameter;
    bool uses_parameters; /* its expressions use a named constant */
    /* Set by keys_parse: */
    const Key *key;
    int count;
    char **parts;                      /* [count]: the text of each value */
    Formula *formulas[MAX_COMPONENTS]; /* [count] */
} Entry;

/* [kind name] */
typedef struct {
    const char *kind, *name, *location;
    int count;
    Entry *entries;
    bool is_default; /* only the stored settings have this section */
} Section;

typedef struct {
    Pool *pool;
    const char *name;
    int count;
    Section *sections;
} Document;

/* Parses INI text. Kinds and keys come out in lower case. */
Status document_parse(Pool *pool, const char *name, const char *text, Document *document,
                      Error *error);

/* Applies "kind.key=value" or "kind.name.key=value". An empty value removes the key. */
Status document_set(Document *document, const char *assignment, Error *error);

/* Applies each entry of an amendment as document_set does. */
Status document_amend(Document *document, const Document *amendment, Error *error);

/* Adds a default entry from a section of another document, unless this document has that key there.
 */
void document_add_default(Document *document, const Section *origin, Entry entry);

/* The entry that "kind.key" or "kind.name.key" names, or null. */
const Entry *document_entry(const Document *document, const char *path);

/* Removes a key, if it is there. */
void document_remove(Document *document, const char *kind, const char *name);
void section_remove(Section *section, const char *name);

/* Writes a document as text that parses to the same document, without its defaults. */
const char *document_text(const Document *document);

/* The section of this kind that has no name; an empty section if there is none. */
const Section *document_section(const Document *document, const char *kind);

/* Null if there is none. The name may have any letter case. */
Section *document_named_section(const Document *document, const char *kind, const char *name);

/* The location of a key, or that of its section if the key is absent. */
const char *section_location(const Section *section, const char *name);

/* Null if the key is absent. */
const Entry *section_entry(const Section *section, const char *name);
