/* The kernels of factors that are computed in double precision and stored in single. */
#include "linear/fronts.h"

typedef double Real;
typedef float Stored;
#define REAL_BYTES 8

#include "linear/simd/eliminate.h"
#include "linear/simd/substitute.h"

const FrontKernels UNIT_NAME(single_) = {sizeof(Real), sizeof(Stored), eliminate, forward,
                                         backward};
