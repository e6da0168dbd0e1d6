/* Factors that are in double precision throughout. */
#include "linear/fronts.h"

typedef double Real;
typedef double Stored;
#define REAL_BYTES 8

#include "linear/simd/eliminate.h"
#include "linear/simd/substitute.h"

const FrontKernels UNIT_NAME(full_) = {sizeof(Real), sizeof(Stored), eliminate, forward, backward};
