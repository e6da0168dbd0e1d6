/* Factors that are worked out in single precision and kept in 16 bits. */
#include "linear/fronts.h"

typedef float Real;
typedef int16_t Stored;
#define REAL_BYTES 4

#include "linear/simd/eliminate.h"
#include "linear/simd/substitute.h"

const FrontKernels UNIT_NAME(rough_) = {sizeof(Real), sizeof(Stored), eliminate, forward, backward};
