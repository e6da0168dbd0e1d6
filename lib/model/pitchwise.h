/* The pitchwise direction of a case, which is straight or goes round the machine axis. */
#pragma once

#include "model/case.h"

/* Sets the case's periodicity, and the pitch and the pitchwise speed of each row. */
Status pitchwise_build(Case *setup, Error *error);
