/* The values of states in a dataset's file, which is the same on any number of ranks. Every rank
 * reads it and keeps its own points, and the first writes it, a few instants at a time. */
#include "io/dataset/parts.h"

#include <string.h>

enum { BATCH = 1 << 20 }; /* numbers */

/* The elements or the faces of a divided state. */
typedef struct {
    const Mesh *mesh;
    const State *state;
    bool on_faces;
} Layout;

static int piece_count(Layout l)
{
    return l.on_faces ? l.mesh->face_count : l.mesh->element_count;
}

static int piece_points(Layout l, int k)
{
    return lattice_count(l.on_faces ? mesh_face_shape(l.mesh, k) : l.mesh->shapes[k],
                         l.state->order);
}

static int piece_owner(Layout l, int k)
{
    return l.state->partition->owners[l.on_faces ? l.mesh->faces[k].element[0] : k];
}

Axis samples_axis(const Mesh *mesh, const State *state, bool on_faces)
{
    Layout layout = {mesh, state, on_faces};
    Axis axis = {on_faces ? "face_point" : "element_point", 0};
    for (int k = 0; k < piece_count(layout); k++)
        axis.length += piece_points(layout, k);
    return axis;
}

/* Between whole rows and the parts of those ranks that are not null, each [rows][its points]. */
static void deal(Layout l, int rows, bool to_whole, double whole[], double *parts[])
{
    for (int n = 0; n < rows; n++)
        for (int k = 0; k < piece_count(l); k++) {
            double **part = &parts[piece_owner(l, k)];
            int points = piece_points(l, k);
            if (*part) {
                memcpy(to_whole ? whole : *part, to_whole ? *part : whole, points * sizeof *whole);
                *part += points;
            }
            whole += points;
        }
}

static void put_rows(Store *store, Array array, Layout l, size_t first, int rows, double own[])
{
    SCRATCH_POOL(scratch);
    const Communicator *comm = l.state->partition->comm;
    Message *messages = NEW(scratch, Message, comm->size + 1);
    for (int k = 0; k < piece_count(l); k++)
        messages[1 + piece_owner(l, k)].bytes += sizeof *own * rows * piece_points(l, k);
    messages[0] = (Message){0, true, own, messages[1 + comm->rank].bytes};
    if (comm->rank) {
        ranks_pass(comm, 1, messages);
        return;
    }
    double **parts = NEW(scratch, double *, comm->size);
    size_t bytes = 0;
    for (int r = 0; r < comm->size; bytes += messages[++r].bytes) {
        messages[1 + r].rank = r;
        messages[1 + r].data = parts[r] = pool_reserve(scratch, messages[1 + r].bytes, 1);
    }
    ranks_pass(comm, comm->size + 1, messages);
    double *whole = pool_reserve(scratch, bytes, 1);
    deal(l, rows, true, whole, parts);
    store_put_rows(store, array, first, (size_t)rows, whole);
}

static void get_rows(Store *store, Array array, Layout l, size_t first, int rows, int64_t points,
                     double own[])
{
    SCRATCH_POOL(scratch);
    const Communicator *comm = l.state->partition->comm;
    double **parts = NEW(scratch, double *, comm->size),
           *whole = NEW(scratch, double, rows *points);
    parts[comm->rank] = own;
    store_get_rows(store, array, first, (size_t)rows, whole);
    deal(l, rows, false, whole, parts);
}

void samples_move(Store *store, Array array, const Mesh *mesh, int count,
                  const State *const states[], int component, bool on_faces, bool puts)
{
    int instants = states[0]->time_grid->count;
    int64_t points = array.axes[array.axes[2].name ? 2 : 1].length;
    int batch = states[0]->partition ? 1 + (int)(BATCH / points) : instants;
    if (puts)
        store_define(store, array);
    for (int j = 0; j < count; j++)
        for (int n = 0; n < instants; n += batch) {
            const State *state = states[j];
            Layout layout = {mesh, state, on_faces};
            double *own =
                state_values(state, on_faces ? &state->faces : &state->elements, component, n);
            size_t first = (size_t)j * instants + n;
            int rows = instants - n < batch ? instants - n : batch;
            if (state->partition && puts)
                put_rows(store, array, layout, first, rows, own);
            else if (state->partition)
                get_rows(store, array, layout, first, rows, points, own);
            else if (puts)
                store_put_rows(store, array, first, (size_t)rows, own);
            else
                store_get_rows(store, array, first, (size_t)rows, own);
        }
}
