/* The point values of a field in a dataset's file, which is the same on any number of ranks.
 * Every rank reads all values and keeps its own points. To write, the root gathers the values of
 * a few instants at a time. */
#include "io/dataset/file_format.h"

#include <string.h>

/* About this many values are gathered or read at a time. */
enum { BATCH_VALUES = 1 << 20 };

/* The mesh entities of a field: either the elements or the faces. */
typedef struct {
    const Mesh *mesh;
    const State *state;
    bool on_faces;
} Layout;

static int entity_count(Layout layout)
{
    return layout.on_faces ? layout.mesh->face_count : layout.mesh->element_count;
}

static int entity_points(Layout layout, int k)
{
    return lattice_count(layout.on_faces ? mesh_face_shape(layout.mesh, k) : layout.mesh->shapes[k],
                         layout.state->order);
}

static int entity_owner(Layout layout, int k)
{
    return layout.state->partition->owners[layout.on_faces ? layout.mesh->faces[k].element[0] : k];
}

NetcdfDimension field_dimension(const Mesh *mesh, const State *state, bool on_faces)
{
    Layout layout = {mesh, state, on_faces};
    NetcdfDimension axis = {on_faces ? "face_point" : "element_point", 0};
    for (int k = 0; k < entity_count(layout); k++)
        axis.length += entity_points(layout, k);
    return axis;
}

/* Copies between `whole`, which is [rows][all points], and parts[rank], which is [rows][the
 * rank's points]. Null parts are skipped, and the pointers in `parts` are advanced. */
static void copy_parts(Layout layout, int rows, bool to_whole, double whole[], double *parts[])
{
    for (int n = 0; n < rows; n++)
        for (int k = 0; k < entity_count(layout); k++) {
            double **part = &parts[entity_owner(layout, k)];
            int points = entity_points(layout, k);
            if (*part) {
                memcpy(to_whole ? whole : *part, to_whole ? *part : whole, points * sizeof *whole);
                *part += points;
            }
            whole += points;
        }
}

/* Gathers rows on the root, which writes them. messages[0] sends this rank's values, and on the
 * root messages[1 + r] receives the values of rank r. */
static void gather_and_write(NetcdfFile *file, NetcdfVariable array, Layout layout, size_t first,
                             int rows, double own[])
{
    SCRATCH_POOL(scratch);
    const Communicator *comm = layout.state->partition->comm;
    Message *messages = NEW(scratch, Message, comm->size + 1);
    for (int k = 0; k < entity_count(layout); k++)
        messages[1 + entity_owner(layout, k)].bytes +=
            sizeof *own * rows * entity_points(layout, k);
    messages[0] = (Message){0, true, own, messages[1 + comm->rank].bytes};
    if (comm->rank) {
        ranks_exchange(comm, 1, messages);
        return;
    }
    double **parts = NEW(scratch, double *, comm->size);
    size_t bytes = 0;
    for (int r = 0; r < comm->size; r++) {
        bytes += messages[1 + r].bytes;
        messages[1 + r].rank = r;
        messages[1 + r].data = parts[r] = pool_reserve(scratch, messages[1 + r].bytes, 1);
    }
    ranks_exchange(comm, comm->size + 1, messages);
    double *whole = pool_reserve(scratch, bytes, 1);
    copy_parts(layout, rows, true, whole, parts);
    netcdf_write_rows(file, array, first, (size_t)rows, whole);
}

static void read_own_points(NetcdfFile *file, NetcdfVariable array, Layout layout, size_t first,
                            int rows, int64_t points, double own[])
{
    SCRATCH_POOL(scratch);
    const Communicator *comm = layout.state->partition->comm;
    double **parts = NEW(scratch, double *, comm->size);
    double *whole = NEW(scratch, double, (rows * points));
    parts[comm->rank] = own;
    netcdf_read_rows(file, array, first, (size_t)rows, whole);
    copy_parts(layout, rows, false, whole, parts);
}

void field_transfer(NetcdfFile *file, NetcdfVariable array, const Mesh *mesh, int count,
                    const State *const states[], int component, bool on_faces,
                    IoDirection direction)
{
    bool is_writing = direction == TO_FILE;
    int instants = states[0]->time_grid->count;
    int64_t points = array.dimensions[array.dimensions[2].name ? 2 : 1].length;
    if (is_writing) {
        file->keeps_empty = true; /* a point has no traces */
        netcdf_define(file, array);
        file->keeps_empty = false;
    }
    if (!points)
        return;
    int batch = states[0]->partition ? 1 + (int)(BATCH_VALUES / points) : instants;
    for (int j = 0; j < count; j++)
        for (int n = 0; n < instants; n += batch) {
            const State *state = states[j];
            Layout layout = {mesh, state, on_faces};
            double *own =
                state_values(state, on_faces ? &state->faces : &state->elements, component, n);
            size_t first = (size_t)j * instants + n;
            int rows = instants - n < batch ? instants - n : batch;
            if (state->partition && is_writing)
                gather_and_write(file, array, layout, first, rows, own);
            else if (state->partition)
                read_own_points(file, array, layout, first, rows, points, own);
            else if (is_writing)
                netcdf_write_rows(file, array, first, (size_t)rows, own);
            else
                netcdf_read_rows(file, array, first, (size_t)rows, own);
        }
}
