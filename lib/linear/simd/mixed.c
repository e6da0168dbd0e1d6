/* Factors that are worked out in double precision and kept in single. */
#include "linear/fronts.h"

typedef double Real;
typedef float Stored;
#define REAL_BYTES 8

#include "linear/simd/eliminate.h"
#include "linear/simd/substitute.h"

const FrontKernels UNIT_NAME(mixed_) = {sizeof(Real), sizeof(Stored), eliminate, forward, backward};
