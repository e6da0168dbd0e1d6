/* The start-up stages: a sequence of easier problems, each of which gives the first state of the
 * next, and the last of which is the case's own. continuation.c solves them. */
#pragma once

#include "driver/simplified_model.h"
#include "io/dataset/dataset.h"

enum { MAX_STARTUP_STAGES = 32 };

typedef struct {
    int order, harmonics; /* the latter counts the members of any set of frequencies */
} Resolution;

/* All that start-up needs to know of a case. */
typedef struct {
    Resolution resolution;
    bool is_flow, is_turbulent, has_robust_closure, captures_shocks;
    bool is_compressor;     /* a blade row moves, and the pressure rises */
    bool is_impulsive;      /* [initial] is uniform, and the case has an inlet or captures shocks */
    bool has_harmonics;     /* the frequencies are the first multiples of one */
    bool has_fixed_instant; /* so every stage needs all the frequencies */
} StartupTraits;

/* The rows of the table in startup.c. */
typedef enum {
    STARTUP_ORDER_ZERO,
    STARTUP_SLIP_WALLS,
    STARTUP_ROBUST_MODEL,
    STARTUP_STEADY,
    STARTUP_COARSE,
    STARTUP_FINAL,
} StartupKind;

typedef struct {
    StartupKind kind;
    Resolution resolution;
    Simplifications model;
    bool adds_boundary_layers; /* to its first state, which was solved with slip walls */
    double first_cfl;
    double reduction; /* its goal is this times its first residual, or the tolerance if larger */
    int max_steps;
} StartupStage;

StartupTraits startup_traits(const Case *setup);

/* The stages from a state that has come so far, and their count. The last stage, and no other, is
 * STARTUP_FINAL. */
int startup_plan(const StartupTraits *traits, ContinuationProgress start,
                 StartupStage stages[MAX_STARTUP_STAGES]);
