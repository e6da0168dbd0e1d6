/* The easier problems through which a flow is brought to its case's own. */
#pragma once

#include "io/dataset/dataset.h"

enum { MAX_LEVELS = 32 };

typedef struct {
    int order, harmonics;
    bool is_eased, is_blurred; /* see Physics */
    bool takes_layers;         /* since the walls of the level before it slip */
} Level;

/* From a state that has come so far. The last is the case's own. Returns their count. */
int levels_plan(const Case *setup, Progress start, Level levels[MAX_LEVELS]);
