/* The resolved settings of a case: the values that it took for the keys that it leaves out.
 *
 * A dataset stores the settings beside the case, and applies them when it is read. So a later
 * change of a default does not change what a stored solution means. Defaults that are rules, such
 * as "the free stream's", are part of the format and are not listed. */
#pragma once

#include "io/case/document.h"
#include "model/case.h"

/* The settings of a dataset of format 6, which stored none: the defaults that have changed since.
 */
extern const char SETTINGS_OF_FORMAT_6[];

/* Returns the settings of a case, as INI text. */
const char *settings_resolve(Pool *pool, const Document *document, const Case *setup);

/* Gives a document those settings of `text` that it lacks and that its equations use. */
Status settings_apply(Document *document, const char *text, const Equations *equations,
                      Error *error);
