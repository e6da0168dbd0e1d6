/* The parameters of a case, which [design] sections of type number declare. Such a design is either
 * a numeric key of the case, or a named constant that expressions may use. */
#pragma once

#include "io/case/document.h"
#include "model/case.h"

typedef enum { DESIGN_BUMPS, DESIGN_BOX, DESIGN_NUMBER } DesignType;

/* Also refuses the keys that a design of this type does not take. */
Status design_read_type(const Section *section, DesignType *type, Error *error);

/* Lists the parameters, and marks the entries that are parameters or that use them. The `values` of
 * a design that has a key are moved into that key. */
Status parameters_read(Pool *pool, Document *document, Parameters *parameters, Error *error);

/* After parameters_read: the entry that holds the values of a design, or null. */
const Entry *design_values_entry(const Document *document, const Section *design);

/* Fails if a parameter stands in a real fluid's constants, which a dataset stores as they are. */
Status parameters_check_real_fluid(const Document *document, Error *error);

/* Gives the text of a case with the values that its design variables have now. */
Status case_current_text(Pool *pool, const Case *setup, const char **text, Error *error);
