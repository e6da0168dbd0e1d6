/* The [time] section. */
#pragma once

#include "io/case/values.h"

Status time_read(const ValueReader *reader, const Section *section, Error *error);
