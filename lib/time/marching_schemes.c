/* The DIRK schemes are the L-stable ones of Alexander (1977). */
#include "time/marching_schemes.h"

#include <math.h>
#include <stddef.h>

#define G2 (1 - M_SQRT1_2)
#define G3 0.43586652150845899942 /* the root of 6 g^3 - 18 g^2 + 9 g - 1 that is A-stable */

// clang-format off
const MarchingScheme marching_schemes[] = {
    {"bdf1", 1, 0, {{1}}},
    {"bdf2", 1, 1, {{1}}},
    {"dirk22", 2, 0, {{G2},
                      {1 - G2, G2}}},
    {"dirk33", 3, 0, {{G3},
                      {(1 - G3) / 2, G3},
                      {-(6 * G3 * G3 - 16 * G3 + 1) / 4, (6 * G3 * G3 - 20 * G3 + 5) / 4, G3}}},
    {NULL},
};
// clang-format on
