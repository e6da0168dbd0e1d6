/* Passing the shape of a solution on to a new case file. */
#pragma once

#include "io/case/document.h"
#include "model/case.h"

/* Makes a case file keep the shape of an earlier case, wherever it gives no values of its own. */
Status document_inherit_shape(Document *document, const Case *earlier, Error *error);
