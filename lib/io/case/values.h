/* Turning the parsed entries of a section into the typed values of a description. */
#pragma once

#include "io/case/document.h"
#include "model/case.h"

/* A description that is being filled. Each expression that is read is added to its list. */
typedef struct {
    Pool *pool;
    CaseDescription *description;
    int boundary; /* the index of the boundary that is being read, or NONE */
} ValueReader;

/* Null if the key is absent. */
const Expression *read_expression(const ValueReader *reader, const Section *section,
                                  const char *key);

/* For a key that takes a word or a number. Null if the key is absent or is no number. */
const Expression *read_number_if_any(const ValueReader *reader, const Section *section,
                                     const char *key);

VectorExpression read_vector(const ValueReader *reader, const Section *section, const char *key);

/* All keys of the section that prescribe a value. */
PrescribedExpressions read_prescribed(const ValueReader *reader, const Section *section);

/* The keys frequency, harmonics and frequencies. */
Status read_spectrum(const ValueReader *reader, const Section *section,
                     SpectrumDescription *spectrum, Error *error);

/* The count is `least` if the key is absent. */
Status read_count(const Section *section, const char *key, int least, int most, Setting *count,
                  Error *error);

/* The position of the key's value among `words`, which are separated by |. It is 0 if the key is
 * absent. */
Status read_choice(const Section *section, const char *key, const char *words, Setting *choice,
                   Error *error);
