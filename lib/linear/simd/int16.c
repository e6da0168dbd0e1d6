/* The kernels of factors that are computed in single precision and stored as 16-bit integers. */
#include "linear/fronts.h"

typedef float Real;
typedef int16_t Stored;
#define REAL_BYTES 4

#include "linear/simd/eliminate.h"
#include "linear/simd/substitute.h"

const FrontKernels UNIT_NAME(int16_) = {sizeof(Real), sizeof(Stored), eliminate, forward, backward};
