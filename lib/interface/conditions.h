/* Interface conditions: the equations of coupled boundaries, as lists of coupling terms between
 * their Fourier coefficients in time.
 *
 * Assembly over the elements leaves on a coupled boundary its numerical flux f, or an inlet's or
 * outlet's own equations. The coupling terms add to that. Let x be the trace, F its convective
 * flux, and W its primitive variables (entropy, velocity and pressure), in which waves are split
 * along the characteristics. A prime marks the other side, and A, S and T are the characteristic
 * operators of lib/physics: the flux Jacobian, the stabilisation, and the change from W to
 * conserved variables.
 *
 *     a phase lag, or a mortar          f + P f' - S (x - P x')
 *     a wave that both rows resolve     f + f' - (A / S)(F + F') - (S - A A / S) T (W - W')
 *     any other wave at an interface    f - F + A T (the part of W that enters)
 *     a wave at an inlet or outlet      its equations, without the part of W that leaves
 *     an outlet in radial equilibrium   its equations, with the pressure that the swirl adds
 *
 * P is the L2 projection from the other side, times the phase lag. The sum of two sides' equations
 * is the sum of their fluxes, which makes each kind conservative. phase_lag.c, row_interface.c,
 * nonreflecting.c and radial_equilibrium.c list the terms. */
#pragma once

#include "hdg/coupling.h"
#include "interface/circumferential_modes.h"
#include "interface/mortar.h"

/* The fields that a coupling term can take: f, x, F, W, and the radial pressure gradient of the
 * swirl. The last three are the derived fields, which a kernel computes from the trace. */
typedef enum {
    INTERFACE_FLUX,
    INTERFACE_TRACE,
    INTERFACE_CONVECTIVE_FLUX,
    INTERFACE_PRIMITIVES,
    INTERFACE_SWIRL,
    INTERFACE_FIELDS
} InterfaceField;
enum { DERIVED_FIELDS = INTERFACE_FIELDS - INTERFACE_CONVECTIVE_FLUX };

/* Adds a matrix times a field of the source boundary to the equations of the boundary that owns the
 * term. In space the term acts through a mortar, or on the modes of one wavenumber, or else as the
 * identity. */
typedef struct {
    int harmonic,
        source_harmonic; /* 0 for the mean, else 1 + the index in the row's frequency set */
    bool is_conjugate;   /* the source's frequency is negative */
    int source;          /* the condition whose field is taken */
    InterfaceField field;
    int operator_index; /* the matrix is factor times this operator; NONE for the identity */
    double factor, wavenumber;
    const Mortar *mortar;
    CircumferentialMode wave; /* with the source's test functions */
} CouplingTerm;

/* Whether the term stays within each face. */
static inline bool coupling_term_is_local(const CouplingTerm *term)
{
    return !term->mortar && !term->wave.count;
}

/* The equations of one coupled boundary. */
typedef struct {
    CoupledBoundary boundary;
    const TimeGrid *time_grid;
    int offset;         /* of its part of a field on all coupled boundaries */
    int partner;        /* the condition that shares its mean state; itself if none */
    RealPoint midpoint; /* on the meridian; the operators are evaluated there */
    double radius;      /* of the midpoint: a pitchwise coordinate times it is a length */
    /* Fourier transforms, [harmonics][instants]. A signal is Re sum c exp(i omega t). */
    double complex *analysis, *synthesis;
    int term_count;
    CouplingTerm *terms;
    Mortar *sliding_mortar; /* a march moves it; null if circumferential modes couple the sides */
    double displacement;    /* how far a march has moved the partner in the pitchwise direction */
} InterfaceCondition;

typedef struct {
    CharacteristicOperator characteristic;
    int condition; /* at whose mean state the operator is evaluated */
} InterfaceOperator;

struct InterfaceConditions {
    const Space *space;
    const TimeGrid *time_grid;
    int count, operator_count, width; /* `width` is the length of a field at one instant */
    InterfaceCondition *items;
    InterfaceOperator *operators;
    Group *flux_cells; /* [rows]: the cells whose fluxes each row's terms take */
    Pool *motion_pool;
    double *known_term; /* a field that a march adds: see time_domain_nonreflecting.h */
};

/* Returns null if there are no conditions. A single instant of a spectral case has none, since they
 * relate its Fourier coefficients. */
InterfaceConditions *interface_conditions_new(Pool *pool, const Space *space,
                                              const TimeGrid *time_grid);

/* Follows a change of a march's time. */
void interface_conditions_move(const InterfaceConditions *interfaces);
