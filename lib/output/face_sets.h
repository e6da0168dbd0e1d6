/* The outer faces that a quantity is taken over, divided by row and by station. */
#pragma once

#include "model/case.h"

/* A quantity of one boundary has only the first. The last is decided by the sign of the flow. */
typedef enum { STATION_ENTRY, STATION_EXIT, STATION_EITHER } Station;

typedef struct {
    Group faces;
    int row;
    Station station;
} Piece;

typedef struct {
    int count;
    Piece *items;
} Pieces;

/* Of a group; or of all walls, if its name is null. */
Status pieces_of_boundary(Pool *pool, const Case *setup, const char *name, Pieces *pieces,
                          Error *error);

/* Of "FROM,TO"; of the two ends of "ROW"; or of those of the case, if the text is null. */
Status pieces_of_stations(Pool *pool, const Case *setup, const char *text, Pieces *pieces,
                          Error *error);

/* The row that has them all, or NONE. */
int pieces_row(const Pieces *pieces);

/* Whether they are all walls and planes of symmetry. */
bool pieces_are_shut(const Case *setup, const Pieces *pieces);

bool pieces_are_equal(const Pieces *a, const Pieces *b);
