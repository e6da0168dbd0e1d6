/* The table of a case file's sections and keys. */
#pragma once

#include "io/case/document.h"
#include "model/case.h"

#include <stdio.h>

typedef enum {
    VALUE_WORD,
    VALUE_NUMBERS, /* any count of them: see entry_numbers */
    VALUE_NUMBER,
    VALUE_POSITIVE,
    VALUE_COUNT,
    VALUE_POINT,   /* a number for each axis */
    VALUE_RATE,    /* a formula of u and t */
    VALUE_FORMULA, /* of x, y, z and t, as are the kinds below */
    VALUE_VECTOR,  /* one for each axis */
    VALUE_LIST,    /* one for each equation */
} ValueKind;

typedef enum {
    FOR_FLOW = 1,
    FOR_SCALAR = 2,
    FOR_ODE = 4,
    FOR_MESH = FOR_FLOW | FOR_SCALAR,
    FOR_U = FOR_SCALAR | FOR_ODE,
    FOR_ALL = FOR_MESH | FOR_ODE,
} KeyScope;

enum { NOT_PRESCRIBED = -1 };

struct Key {
    const char *sections; /* separated by spaces */
    const char *name;
    ValueKind kind;
    KeyScope scope;
    int slot;                 /* the first prescribed slot that the key fills, or NOT_PRESCRIBED */
    const char *help;         /* null for the type of a boundary, whose help lists the types */
    const char *default_text; /* the default, in words; or empty */
};

extern const Key case_keys[];
extern const int case_key_count;

/* Fails on the first section or key that the table lacks. */
Status keys_identify(Document *document, Error *error);

/* Some pairs of keys are alternative ways to say one thing. Of such a pair, a key that has been set
 * replaces a key from the file; any other two are refused. */
Status keys_resolve_alternatives(Document *document, Error *error);

/* Whether these equations use the key. */
bool key_applies(const Key *key, const Equations *equations);

/* Parses every value, with the named constants at their first values. Fails on a key that these
 * equations do not use. */
Status keys_parse(Document *document, const Equations *equations, int dim, Parameters parameters,
                  Error *error);

/* The named constants that an entry's expressions may use. */
FormulaConstants entry_constants(const Entry *entry, Parameters parameters);

/* Parses a list of plain numbers, separated by commas. */
Status entry_numbers(Pool *pool, const Entry *entry, int *count, double **numbers, Error *error);

/* After keys_parse: the value of a numeric key, or `otherwise` if the key is absent. */
double section_number(const Section *section, const char *name, double otherwise);

/* Reads a number above zero. Gives 0 for `auto`, and if the key is absent. */
Status section_number_or_auto(const Section *section, const char *name, double *number,
                              Error *error);

/* Leaves the count as it is if the key is absent. */
Status section_count(const Section *section, const char *name, int least, int most, int *count,
                     Error *error);

/* The position of a key's value among `words`, which are separated by |. If absent, 0. */
Status section_choice(const Section *section, const char *name, const char *words, int *choice,
                      Error *error);

/* Print all keys: for the help, and as a tab-separated table. */
void keys_print(FILE *stream);
void keys_tabulate(FILE *stream);
