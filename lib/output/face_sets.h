/* The outer faces that a quantity is taken over, divided by row and by station. */
#pragma once

#include "model/case.h"

/* A quantity of one boundary has only the first. The last is decided by the sign of the flow. */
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

/* Of a group; or of all walls, if its name is null. */
Status face_sets_of_boundary(Pool *pool, const Case *setup, const char *name, FaceSets *face_sets,
                             Error *error);

/* Of "FROM,TO"; of the two ends of "ROW"; or of those of the case, if the text is null. */
Status face_sets_of_stations(Pool *pool, const Case *setup, const char *text, FaceSets *face_sets,
                             Error *error);

/* The row that has them all, or NONE. */
int face_sets_row(const FaceSets *face_sets);

/* Whether they are all walls and planes of symmetry. */
bool face_sets_are_closed(const Case *setup, const FaceSets *face_sets);

bool face_sets_are_equal(const FaceSets *a, const FaceSets *b);
