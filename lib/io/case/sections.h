/* The steps of case_build that have files of their own. */
#pragma once

#include "io/case/keys.h"
#include "io/case/read.h"
#include "model/case.h"
#include "model/rows.h"
#include "time/spectral_lines.h"

/* Air, in SI. Sutherland's constants are those of the U.S. Standard Atmosphere. */
static const double AIR_GAMMA = 1.4, AIR_GAS_CONSTANT = 287.058, AIR_PRANDTL = 0.72;
static const double AIR_TEMPERATURE = 288.15, AIR_SUTHERLAND = 110.4,
                    AIR_SUTHERLAND_FACTOR = 1.458e-6;

/* The values that a case took for the keys that it leaves out, as INI text. */
const char *settings_resolve(Pool *pool, const Document *document, const Case *setup);

/* Gives a document those of such values that it lacks and that its equations use. */
Status settings_apply(Document *document, const char *text, const Equations *model, Error *error);

/* Whether any moves past another. */
bool rows_slide(const Case *setup);

/* The frequencies at which the blades of its neighbours pass a row. */
Frequencies spectra_passing(Pool *pool, const Case *setup, int row);

/* The frequencies of each row, and those at which a march is analysed. */
Status spectra_read(Pool *pool, const Section *time, Case *setup, Frequencies **sets, Error *error);
Status spectra_read_march(Pool *pool, const Section *time, const Case *setup, Frequencies *set,
                          Error *error);

/* Sets the timeline of the spectral scheme. */
Status time_grids_read(Pool *pool, const Section *time, Instants known, Case *setup, Error *error);

/* Sets the timeline, and the march if there is one. */
Status time_read(Pool *pool, const Section *time, Instants known, Case *setup, Error *error);
void time_give_warnings(const Section *time, const Case *setup);

/* Lengths that agree to this share count as equal. */
static const double PITCH_TOLERANCE = 1e-6;

/* Sets the rows: all of the mesh, or if it `splits` each connected part. */
void zones_divide(Pool *pool, Case *setup, bool splits);

/* The same, with their sections, pitches and speeds. */
Status zones_read(Pool *pool, const Document *document, Case *setup, Error *error);

/* Sets their sequence, once the free stream is known. */
void zones_order(Case *setup);

/* Within zones_read: sets the track, and the rows' pitches and speeds along it. */
Status periodicities_read(Case *setup, Error *error);

/* Gives the axis to the expressions and the boundaries; and later, to the free stream. */
Status annulus_read(Pool *pool, const Document *document, Case *setup, Error *error);
Status annulus_complete(Pool *pool, const Document *document, Case *setup, Error *error);

/* Warns of a pitch or a wave that does not go a whole number of times round. */
void annulus_give_warnings(const Case *setup);

bool pair_is_pitchwise(const Case *setup, const FacePair *pair);

/* Gives each interface its planes and rows, and fails unless its sides meet. */
Status planes_check_interfaces(Case *setup, Error *error);

/* After the waves: refuses what the time scheme cannot do, and opens inlets and outlets. */
Status planes_complete(Pool *pool, Case *setup, Error *error);

/* One given value, as a row feels it. Round an axis, a component of a vector is taken on the
 * meridian, so that a steady swirl is steady and the same at every angle. */
typedef struct {
    const Case *setup;
    const Row *row;
    const PrescribedData *prescribed_data;
    int slot;
} Reading;

/* At a place in the row's frame. */
double reading_at(const Reading *reading, const double x[3], double time);

bool reading_depends_on_place(const Reading *reading);

/* The size that its round-off is a share of. */
double reading_size(const Reading *reading, const double x[3]);

/* The lines of all that forces a row, in its frame. The wavenumber is NaN for a motion, and for
 * a value that is the same everywhere. Returns their count. */
int forcing_waves(Pool *pool, const Case *setup, int row, Wave **waves);

/* The lines of the motions and given values that a row sees, each formula's in turn. */
Lines forcing_lines(Pool *pool, const Case *setup, int row);

/* Sets each row's waves. */
Status waves_assign(Pool *pool, Case *setup, Error *error);

/* Warns of waves that a row has no room for, or that a march's steps miss. */
void waves_give_warnings(const Case *setup);

/* Warns of given values that do not fit the pitch. */
void wrapping_give_warnings(const Case *setup);
void facets_give_warnings(const Case *setup);

/* Warns of a table() that the mesh never reaches. */
void tables_give_warnings(const Document *document, const Case *setup);

/* The mesh with each row's passages; null if each has one. */
Status sectors_repeat(Pool *pool, const Case *setup, const Mesh **sector, Error *error);

/* Gives each blade of a sector its own motion. */
Status sectors_spread_motions(Pool *pool, Case *setup, Error *error);

/* Gives every outer face one boundary, or one partner: periodic, or across an interface. */
Status boundaries_read(Pool *pool, const Document *document, Case *setup, Error *error);

/* Adds a gust to the values that are given everywhere; and later, refuses what it cannot go with.
 */
void gust_read(const Section *section, Case *setup);
Status gust_check(const Case *setup, Error *error);

/* Puts the values of the designs that are numbers into the keys and expressions that they stand
 * for.
 */
Status numbers_apply(Document *document, Error *error);

/* The entry that has the values of such a design, after that. */
const Entry *numbers_entry(const Document *document, const Section *design);

/* Fails if a number stands in a real fluid's constants, which a dataset keeps as they are. */
Status numbers_check_fluid(const Document *document, const Case *setup, Error *error);

typedef enum { DESIGN_BUMPS, DESIGN_BOX, DESIGN_NUMBER } DesignType;
Status design_read_type(const Section *section, DesignType *type, Error *error);

/* Sets the designs, their variables and the goal. */
Status designs_read(Pool *pool, const Document *document, Case *setup, Error *error);

Status fluid_read(Pool *pool, Document *document, const RestartContext *known, Physics *physics,
                  Error *error);

/* Sets the free stream and viscosity of a flow, and completes every state from them. */
Status stream_read(Pool *pool, const Document *document, Case *setup, Error *error);

/* Sets the Mach number that the stabilisation is scaled to, once the free stream is known. */
Status stabilization_read(const Section *space, Case *setup, Error *error);

/* Within that: the turbulence of the free stream, and of every state and inlet. */
Status turbulence_read(Pool *pool, const Section *flow, Case *setup, Error *error);

/* Sets the speed and scale of the scalar equation, from the size of its data. */
Status scalar_read(const Document *document, Case *setup, Error *error);

void ode_find_scales(Case *setup);

/* Each given value over the nodes of a boundary, or of the mesh if that is null, and over time. The
 * mean of a march that has no period is that at its start. In an annulus all is taken to the
 * meridian first, and the mean has a position and a normal too. */
typedef struct {
    RealPoint mean;
    double largest[PRESCRIBED_COUNT]; /* in magnitude */
} BoundaryMeans;

/* Its mean is an inlet's flow, expanded without loss to the outlet's pressure or until it is sonic.
 */
Status stream_of_duct(const Document *document, const Case *setup, BoundaryMeans *stream,
                      Error *error);

Status boundary_means_find(const Case *setup, const PrescribedData *prescribed_data,
                           const Group *boundary, BoundaryMeans *survey, Error *error);

/* The mean normal of a boundary in an annulus, on the meridian. */
void boundary_mean_normal(const Case *setup, const Group *boundary, double normal[3]);
