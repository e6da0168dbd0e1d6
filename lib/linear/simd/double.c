/* The kernels of factors that are computed and stored in double precision. */
#include "linear/fronts.h"

typedef double Real;
typedef double Stored;
#define REAL_BYTES 8

#include "linear/simd/eliminate.h"
#include "linear/simd/substitute.h"

const FrontKernels UNIT_NAME(double_) = {sizeof(Real), sizeof(Stored), eliminate, forward,
                                         backward};
