/* Case files, from their encoding to the typed problem and the check of its forcing. */
#include "fuzz.h"

#include "io/case/keys.h"
#include "io/case/read.h"
#include "model/warnings.h"

#include <string.h>

Status fuzz_read(Pool *pool, const Bytes *input, Error *error)
{
    char *text;
    Document document;
    Case *setup;
    TRY(text_decode(pool, input->data, input->size, &text, error));
    TRY(document_parse(pool, input->name, text, &document, error));
    TRY(keys_identify(&document, error));
    const Dataset *source =
        strstr(text, "partner") ? fuzz_fixture(0, "rows.nc") : fuzz_fixture(1, "box.nc");
    TRY(case_read(pool, &document, source->mesh,
                  (RestartContext){.folder = "", .read_table = dataset_read_table}, &setup, error));
    TRY(case_check_forcing(setup, error));
    case_give_warnings(setup);
    return STATUS_OK;
}
