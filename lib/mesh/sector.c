/* Copying a passage, and joining each copy to the one before. */
#include "mesh/sector.h"

#include <string.h>

/* The sector's numbers for one copy of the passage's nodes, elements and faces; NONE for those that
 * the copy lacks. */
typedef struct {
    int *nodes, *elements, *faces;
} Copy;

static int *numbers(Pool *pool, int count, bool own)
{
    int *list = NEW(pool, int, count);
    for (int k = 0; k < count; k++)
        list[k] = own ? k : NONE;
    return list;
}

static Copy copy_new(Pool *pool, const Mesh *passage, bool is_first)
{
    return (Copy){numbers(pool, passage->node_count, is_first),
                  numbers(pool, passage->element_count, is_first),
                  numbers(pool, passage->face_count, is_first)};
}

static void *enlarged(Pool *pool, const void *items, int64_t count, int copies, size_t size)
{
    return items ? memcpy(pool_allocate(pool, (size_t)count * copies, size), items, count * size)
                 : NULL;
}

/* A sector that holds one passage, with room for `max_copies`. */
static Mesh *allocate_sector(Pool *pool, const Mesh *p, int max_copies)
{
    Mesh *s = pool_copy(pool, p, 1, sizeof *p);
    s->passage = p;
    s->nodes = enlarged(pool, p->nodes, p->node_count, max_copies, sizeof *p->nodes);
    s->baseline = enlarged(pool, p->baseline, p->node_count, max_copies, sizeof *p->nodes);
    s->shapes = enlarged(pool, p->shapes, p->element_count, max_copies, sizeof *p->shapes);
    s->tags = enlarged(pool, p->tags, p->element_count, max_copies, sizeof *p->tags);
    s->node_start =
        enlarged(pool, p->node_start, p->element_count + 1, max_copies, sizeof *p->node_start);
    s->element_nodes =
        enlarged(pool, p->element_nodes, p->node_start[p->element_count], max_copies, sizeof(int));
    s->faces = enlarged(pool, p->faces, p->face_count, max_copies, sizeof *p->faces);
    s->origins = NEW(pool, Origin, (size_t)p->element_count * max_copies);
    for (int e = 0; e < p->element_count; e++)
        s->origins[e].element = e;
    return s;
}

static int copy_node(Mesh *s, const Copy *copy, int node, PeriodicTransform transform)
{
    if (copy->nodes[node] != NONE)
        return copy->nodes[node];
    double(*fields[])[3] = {s->nodes, s->baseline};
    for (int k = 0; k < LENGTH(fields) && fields[k]; k++)
        transform_point(transform, fields[k][node], fields[k][s->node_count]);
    return copy->nodes[node] = s->node_count++;
}

static void copy_elements(Mesh *s, const Repetition *r, int number, const Copy *copy)
{
    const Mesh *p = s->passage;
    for (const int *e = r->elements.members; e < r->elements.members + r->elements.count; e++) {
        int own = copy->elements[*e] = s->element_count++;
        s->shapes[own] = p->shapes[*e];
        s->tags[own] = p->tags[*e];
        s->origins[own] = (Origin){*e, number};
        s->node_start[own + 1] = s->node_start[own];
        for (int64_t k = p->node_start[*e]; k < p->node_start[*e + 1]; k++)
            s->element_nodes[s->node_start[own + 1]++] =
                copy_node(s, copy, p->element_nodes[k], transform_scaled(r->pitch, number));
    }
}

static void add_copy(Mesh *s, const Repetition *r, int number, const Copy *before, const Copy *copy)
{
    const Mesh *p = s->passage;
    int own[MAX_FACE_NODES], images[MAX_FACE_NODES];
    for (const FacePair *pair = r->pairs; pair < r->pairs + r->pair_count; pair++) {
        copy->faces[pair->face] = before->faces[pair->image];
        for (int n = periodic_pair_nodes(p, *pair, own, images); n--;)
            copy->nodes[own[n]] = before->nodes[images[n]];
    }
    copy_elements(s, r, number, copy);
    for (int f = 0; f < p->face_count; f++) {
        Face face = p->faces[f];
        for (int k = 0; k < 2 && face.element[k] != NONE; k++)
            face.element[k] = copy->elements[face.element[k]];
        if (face.element[0] == NONE)
            continue;
        if (copy->faces[f] == NONE) {
            s->faces[copy->faces[f] = s->face_count++] = face;
        } else {
            s->faces[copy->faces[f]].element[1] = face.element[0];
            s->faces[copy->faces[f]].side[1] = face.side[0];
        }
    }
}

static void gather(Pool *pool, const Mesh *s, const Group *original, bool of_faces,
                   const Copy *copy, Group *group)
{
    for (const int *k = original->members; k < original->members + original->count; k++) {
        int member = (of_faces ? copy->faces : copy->elements)[*k];
        if (member != NONE &&
            (!of_faces || mesh_face_is_outer(s, member) == mesh_face_is_outer(s->passage, *k)))
            *APPEND(pool, group->members, group->count) = member;
    }
}

static Groups repeat_groups(Pool *pool, const Mesh *s, Groups originals, const bool numbered[],
                            int max_copies, const Copy copies[])
{
    Groups groups = {0};
    for (const Group *original = originals.items; original < originals.items + originals.count;
         original++) {
        Group all = {original->name, .number = original->number};
        for (int c = 0; c < max_copies; c++)
            gather(pool, s, original, numbered, &copies[c], &all);
        *APPEND(pool, groups.items, groups.count) = all;
    }
    for (int g = 0; numbered && g < originals.count; g++)
        for (int c = 0; c < max_copies && numbered[g]; c++) {
            Group one = {pool_format(pool, "%s.%d", originals.items[g].name, c + 1), .number = 0};
            gather(pool, s, &originals.items[g], true, &copies[c], &one);
            if (one.count)
                *APPEND(pool, groups.items, groups.count) = one;
        }
    return groups;
}

Status sector_new(Pool *pool, const Mesh *passage, int count, const Repetition repetitions[],
                  const bool numbered[], const Mesh **sector, Error *error)
{
    SCRATCH_POOL(scratch);
    int max_copies = 1;
    for (int r = 0; r < count; r++)
        max_copies = repetitions[r].count > max_copies ? repetitions[r].count : max_copies;
    if ((double)max_copies * (double)passage->node_start[passage->element_count] > 1e9)
        return FAIL(error, "%d passages of %d elements are too many; take a smaller sector",
                    max_copies, passage->element_count);
    Mesh *s = allocate_sector(pool, passage, max_copies);
    Copy *copies = NEW(scratch, Copy, max_copies);
    for (int c = 0; c < max_copies; c++)
        copies[c] = copy_new(scratch, passage, c == 0);
    for (const Repetition *r = repetitions; r < repetitions + count; r++) {
        /* Two rows may touch at a node, so each row numbers its own copies. */
        SCRATCH_POOL(own);
        Copy before = copies[0];
        for (int c = 1; c < r->count; c++) {
            Copy copy = copy_new(own, passage, false);
            add_copy(s, r, c, &before, &copy);
            for (int e = 0; e < passage->element_count; e++)
                copies[c].elements[e] =
                    copy.elements[e] != NONE ? copy.elements[e] : copies[c].elements[e];
            for (int f = 0; f < passage->face_count; f++)
                copies[c].faces[f] = copy.faces[f] != NONE ? copy.faces[f] : copies[c].faces[f];
            before = copy;
        }
    }
    s->zones = repeat_groups(pool, s, passage->zones, NULL, max_copies, copies);
    s->boundaries = repeat_groups(pool, s, passage->boundaries, numbered, max_copies, copies);
    *sector = s;
    return mesh_index_faces(pool, s, error);
}
