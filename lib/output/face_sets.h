/* The outer faces that a quantity is taken over, divided by row and by station. */
#pragma once

#include "model/case.h"

/* A quantity of one boundary has only STATION_ENTRY. STATION_EITHER is decided by the sign of the
 * mass flow. */
typedef enum { STATION_ENTRY, STATION_EXIT, STATION_EITHER } Station;

typedef struct {
    Group faces;
    int row;
    Station station;
} FaceSet;

typedef struct {
    int count;
    FaceSet *items;
} FaceSets;

/* The faces of a named group; or of all walls, if the name is null. */
Status face_sets_of_boundary(Pool *pool, const Case *setup, const char *name, FaceSets *face_sets,
                             Error *error);

/* The faces of two stations. The text is "FROM,TO", or "ROW" for the two ends of a row, or null for
 * the ends of the case. */
Status face_sets_of_stations(Pool *pool, const Case *setup, const char *text, FaceSets *face_sets,
                             Error *error);

/* The row in which all the sets lie, or NONE. */
int face_sets_row(const FaceSets *face_sets);

/* Whether all the faces are walls or planes of symmetry, which no flow crosses. */
bool face_sets_are_closed(const Case *setup, const FaceSets *face_sets);

bool face_sets_are_equal(const FaceSets *a, const FaceSets *b);
