/* The equations of seams, as a list of linear links between their Fourier coefficients in time.
 *
 * A sweep over the elements leaves on a seam its numerical flux f, or an inlet's or outlet's own
 * equations. The links add to that. With x the trace, F its convective flux, W its wave variables,
 * a prime for the other side, and the matrices of physics/point.h:
 *
 *   a side that lags, or a mortar     f + P f' - S (x - P x')
 *   a wave that both rows resolve     f + f' - (A / S)(F + F') - (S - A A / S) T (W - W')
 *   any other wave at an interface    f - F + A T (the part of W that enters)
 *   a wave at an inlet or outlet      its equations, without the part of W that leaves
 *   an outlet in radial equilibrium   its equations, with the pressure that the swirl adds
 *
 * P projects, and has the phase lag. The sum of two sides' equations is that of their fluxes, which
 * makes each kind conservative. A mixing plane is an interface on which only the mean is shared.
 * docs/blade-rows.md has the reasons. */
#pragma once

#include "hdg/coupling.h"
#include "interface/circumferential_modes.h"
#include "interface/mortar.h"

/* Those from the convection on are the results of a model's crossing. */
typedef enum {
    INTERFACE_FLUX,
    INTERFACE_TRACE,
    INTERFACE_CONVECTION,
    INTERFACE_CHARACTERISTICS,
    INTERFACE_SWIRL,
    INTERFACE_FIELDS
} InterfaceField;
enum { DERIVED_FIELDS = INTERFACE_FIELDS - INTERFACE_CONVECTION };

/* Adds a matrix times a field of the source to the equations of the seam that has the link. In
 * space it is a mortar, one wave, or else the identity. */
typedef struct {
    int line, source_harmonic; /* 0 for the mean, else 1 + the place in the row's set */
    bool is_conjugate;         /* the source's frequency is negative */
    int source;
    InterfaceField field;
    int operator_index; /* NONE for the identity */
    double factor, wavenumber;
    const Mortar *mortar;
    CircumferentialMode wave; /* its tests are the source's */
} CouplingTerm;

static inline bool coupling_term_is_local(const CouplingTerm *term)
{
    return !term->mortar && !term->wave.count;
}

/* A seam in time, and what it is tied to. */
typedef struct {
    CoupledBoundary seam;
    const TimeGrid *time_grid;
    int offset;         /* of its field, among those of all seams */
    int partner;        /* with which it shares a mean state; itself if none */
    RealPoint midpoint; /* its middle, on the meridian, for the rules */
    double radius;      /* of the track there */
    double complex *analysis,
        *synthesis; /* [lines][instants]: a signal is Re sum c exp(i omega t) */
    int link_count;
    CouplingTerm *links;
    Mortar *sliding;     /* a march moves it; null if waves link the sides */
    double displacement; /* how far a march has moved its partner along the track */
} InterfaceCondition;

typedef struct {
    CharacteristicOperator characteristic;
    int condition;
} InterfaceOperator;

struct InterfaceConditions {
    const Space *space;
    const TimeGrid *time_grid;
    int count, operator_count, width; /* the last is that of a field on all seams */
    InterfaceCondition *items;
    InterfaceOperator *operators;
    Group *flux_cells; /* [rows]: the elements whose fluxes the links of each take */
    Pool *motion_pool;
    double *known_term; /* a field that a march adds to the equations: see echoes.h */
};

/* Null if there are none. A moment of a spectral case has none, since they are laws of its waves.
 */
InterfaceConditions *interface_conditions_new(Pool *pool, const Space *space,
                                              const TimeGrid *time_grid);

/* Follows a change of a march's time. */
void interface_conditions_move(const InterfaceConditions *interfaces);
