/* A fluid's JSON file, and the saturation line that is traced from it. */
#include "fuzz.h"

Status fuzz_read(Pool *pool, const Bytes *input, Error *error)
{
    Substance *substance;
    return substance_open(pool, input->size % 4 ? LAW_HELMHOLTZ : LAW_PENG_ROBINSON,
                          fuzz_file(input), "", &substance, error);
}
