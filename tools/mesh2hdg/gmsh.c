/* Reading the sections of a Gmsh MSH file. */
#include "gmsh.h"

#include "element/numbering.h"
#include "gmsh_types.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { INT = 4 }; /* the bytes of an int in a binary file */

typedef struct {
    int64_t tag;
    double x[3];
} Node;

/* A curve, surface or volume of the geometric model. In version 4 an element's groups are those
 * of its entity. */
typedef struct {
    int64_t key; /* see entity_key */
    int group_count, *groups;
} Entity;

typedef struct {
    Scanner scan;
    Pool *pool;
    RawMesh *raw;
    int version; /* the major version */
    int size;    /* the bytes of a count or a tag */
    int node_count, entity_count;
    Node *nodes; /* sorted by tag */
    Entity *entities;
    /* The lattice position of each of Gmsh's nodes, made when an element type is first met. */
    const int *positions[SHAPE_COUNT][MAX_GEOMETRIC_ORDER + 1];
} Reader;

/* Compares two nodes or two entities, by their first member. */
static int compare_tags(const void *a, const void *b)
{
    return (*(const int64_t *)a > *(const int64_t *)b) -
           (*(const int64_t *)a < *(const int64_t *)b);
}

static int64_t entity_key(int64_t dim, int64_t tag)
{
    return 4 * (int64_t)(int32_t)tag + (dim & 3);
}

/* Reads a group's number. A minus sign only reverses the group's elements, and is dropped. */
static int scan_group(Scanner *s)
{
    return (int)llabs(scan_integer(s, INT) % INT32_MAX);
}

/* Version 2 gives its counts as a line of text, in a binary file too. */
static int scan_count_line(Reader *r, int numbers)
{
    bool binary = r->scan.binary;
    r->scan.binary = false;
    int count = scan_count(&r->scan, INT, numbers);
    scan_line(&r->scan, r->pool);
    r->scan.binary = binary;
    return count;
}

static void read_format(Reader *r)
{
    Scanner *s = &r->scan;
    double version = scan_real(s);
    bool binary = scan_integer(s, INT);
    int64_t size = scan_integer(s, INT);
    if (!(version >= 2 && version < 3) && !(version > 4.05 && version < 5))
        scan_fail(s, "MSH version %.1f is not supported; save with gmsh -format msh41", version);
    if (binary && size != 8 && (size != 4 || version < 3))
        scan_fail(s, "numbers of %lld bytes are not supported; save as text", (long long)size);
    if (s->failed)
        return;
    r->version = (int)version;
    r->size = r->version == 2 ? INT : (int)size;
    scan_line(s, r->pool);
    s->binary = binary;
    int64_t one = binary ? scan_integer(s, INT) : 1;
    s->swapped = one != 1;
    if (one != 1 && one != 1 << 24)
        scan_fail(s, "the binary data is damaged, as by a transfer in text mode; write it again");
}

static void read_names(Reader *r)
{
    Scanner *s = &r->scan;
    bool binary = s->binary;
    s->binary = false;
    for (int k = scan_count(s, INT, 3); k-- && !s->failed;) {
        if (r->raw->name_count == 4 * MAX_GROUPS)
            scan_fail(s, "there are more than %d groups of one dimension; join some", MAX_GROUPS);
        RawGroupName *name = APPEND(r->pool, r->raw->names, r->raw->name_count);
        name->dim = (int)scan_integer(s, INT);
        name->number = scan_group(s);
        name->name = scan_name(s, r->pool);
    }
    s->binary = binary;
}

static void skip_integers(Scanner *s, int width, int count)
{
    while (count-- && !s->failed)
        scan_integer(s, width);
}

static void skip_reals(Scanner *s, int count)
{
    while (count-- > 0)
        scan_real(s);
}

static void read_entity(Reader *r, int dim, bool partitioned)
{
    Scanner *s = &r->scan;
    Entity *entity = APPEND(r->pool, r->entities, r->entity_count);
    entity->key = entity_key(dim, scan_integer(s, INT));
    int64_t parent_dim = partitioned ? scan_integer(s, INT) : dim;
    if (partitioned) {
        scan_integer(s, INT);
        skip_integers(s, INT, scan_count(s, r->size, 1));
    }
    skip_reals(s, dim ? 6 : 3);
    for (int k = scan_count(s, r->size, 1); k-- && !s->failed;)
        *APPEND(r->pool, entity->groups, entity->group_count) = scan_group(s);
    if (parent_dim != dim) /* an interface between partitions inherits the groups of the cells */
        entity->group_count = 0;
    if (dim)
        skip_integers(s, INT, scan_count(s, r->size, 1));
}

static void read_entity_lists(Reader *r, bool partitioned)
{
    int counts[4];
    for (int dim = 0; dim < 4; dim++)
        counts[dim] = scan_count(&r->scan, r->size, 5);
    for (int dim = 0; dim < 4; dim++)
        for (int k = 0; k < counts[dim] && !r->scan.failed; k++)
            read_entity(r, dim, partitioned);
    if (r->entity_count)
        qsort(r->entities, (size_t)r->entity_count, sizeof(Entity), compare_tags);
}

static void read_entities(Reader *r)
{
    read_entity_lists(r, false);
}

static void read_partitioned_entities(Reader *r)
{
    scan_integer(&r->scan, r->size);
    skip_integers(&r->scan, INT, 2 * scan_count(&r->scan, r->size, 2));
    read_entity_lists(r, true);
}

static void read_position(Scanner *s, Node *node)
{
    for (int d = 0; d < 3; d++) {
        node->x[d] = scan_real(s);
        if (!(fabs(node->x[d]) < MAX_COORDINATE))
            scan_fail(s, "node %lld has no finite position; write the mesh again",
                      (long long)node->tag);
    }
}

static void read_node_list(Reader *r, bool parametric)
{
    Scanner *s = &r->scan;
    for (int k = scan_count_line(r, 4); k-- && !s->failed;) {
        Node *node = APPEND(r->pool, r->nodes, r->node_count);
        node->tag = scan_integer(s, INT);
        read_position(s, node);
        if (parametric) {
            int64_t dim = scan_integer(s, INT);
            scan_integer(s, INT);
            skip_reals(s, dim == 1 || dim == 2 ? (int)dim : 0);
        }
    }
}

/* Version 4 starts a section with the number of blocks, the number of items, and the range of
 * the items' tags. */
static int read_block_count(Reader *r)
{
    int blocks = scan_count(&r->scan, r->size, 4);
    scan_count(&r->scan, r->size, 2);
    skip_integers(&r->scan, r->size, 2);
    return blocks;
}

static void read_node_blocks(Reader *r)
{
    Scanner *s = &r->scan;
    for (int blocks = read_block_count(r); blocks-- && !s->failed;) {
        int dim = (int)(scan_integer(s, INT) & 3);
        int first = r->node_count;
        scan_integer(s, INT);
        bool parametric = scan_integer(s, INT);
        for (int k = scan_count(s, r->size, 4); k-- && !s->failed;)
            APPEND(r->pool, r->nodes, r->node_count)->tag = scan_integer(s, r->size);
        for (int n = first; n < r->node_count && !s->failed; n++) {
            read_position(s, &r->nodes[n]);
            skip_reals(s, parametric ? dim : 0);
        }
    }
}

static void read_nodes(Reader *r)
{
    if (r->raw->element_count)
        scan_fail(&r->scan, "nodes follow elements; save the mesh again with gmsh");
    else if (r->version == 2)
        read_node_list(r, !strcmp(r->scan.section, "$ParametricNodes"));
    else
        read_node_blocks(r);
    if (r->node_count)
        qsort(r->nodes, (size_t)r->node_count, sizeof(Node), compare_tags);
    for (int n = 1; n < r->node_count; n++)
        if (r->nodes[n].tag == r->nodes[n - 1].tag)
            scan_fail(&r->scan, "node %lld is listed twice; save the mesh again with gmsh",
                      (long long)r->nodes[n].tag);
}

/* Reads a node's tag, and returns the node's index. */
static int read_node_reference(Reader *r, int64_t element)
{
    int64_t tag = scan_integer(&r->scan, r->size);
    if (tag > 0 && tag <= r->node_count && r->nodes[tag - 1].tag == tag)
        return (int)tag - 1;
    const Node *node =
        r->node_count ? bsearch(&tag, r->nodes, (size_t)r->node_count, sizeof(Node), compare_tags)
                      : NULL;
    if (!node)
        scan_fail(&r->scan,
                  "element %lld uses node %lld, which is not listed; write the mesh again",
                  (long long)element, (long long)tag);
    return node ? (int)(node - r->nodes) : 0;
}

/* Reads an element's nodes, and lists it once for each of its groups. */
static void read_element(Reader *r, int64_t type, int64_t tag, int group_count, const int groups[])
{
    RawElement element = {.tag = tag};
    if (type == GMSH_POINT) {
        scan_integer(&r->scan, r->size);
        return;
    }
    if (!gmsh_type_decode(&r->scan, type, &element.shape, &element.order))
        return;
    const int **positions = &r->positions[element.shape][element.order];
    if (!*positions)
        *positions = numbering_positions(r->pool, NUMBERING_GMSH, element.shape, element.order);
    int count = lattice_count(element.shape, element.order), *nodes = NEW(r->pool, int, count);
    for (int n = 0; n < count; n++)
        nodes[(*positions)[n]] = read_node_reference(r, tag);
    element.nodes = nodes;
    if (r->raw->element_count > MAX_RAW_COUNT - group_count)
        scan_fail(&r->scan, "there are more than %d elements; use a coarser mesh", MAX_RAW_COUNT);
    for (int g = 0; (g == 0 || g < group_count) && !r->scan.failed; g++) {
        element.group = group_count ? groups[g] : 0;
        *APPEND(r->pool, r->raw->elements, r->raw->element_count) = element;
    }
}

/* Reads the elements of version 2. In a text file each element states its type and its number of
 * labels; in a binary file a header states them for a run of elements. The first label is the
 * group. */
static void read_element_list(Reader *r)
{
    Scanner *s = &r->scan;
    int64_t type = 0;
    int run = 0, labels = 0;
    for (int left = scan_count_line(r, 3); left-- && !s->failed; run--) {
        if (s->binary && run <= 0) {
            type = scan_integer(s, INT);
            run = scan_count(s, INT, 2);
            labels = scan_count(s, INT, 1);
        }
        int64_t tag = scan_integer(s, INT);
        if (!s->binary) {
            type = scan_integer(s, INT);
            labels = scan_count(s, INT, 1);
        }
        int group = labels ? scan_group(s) : 0;
        skip_integers(s, INT, labels ? labels - 1 : 0);
        read_element(r, type, tag, 1, &group);
    }
}

static void read_element_blocks(Reader *r)
{
    Scanner *s = &r->scan;
    for (int blocks = read_block_count(r); blocks-- && !s->failed;) {
        int64_t dim = scan_integer(s, INT);
        int64_t key = entity_key(dim, scan_integer(s, INT));
        int64_t type = scan_integer(s, INT);
        const Entity *entity = r->entity_count ? bsearch(&key, r->entities, (size_t)r->entity_count,
                                                         sizeof(Entity), compare_tags)
                                               : NULL;
        for (int k = scan_count(s, r->size, 2); k-- && !s->failed;)
            read_element(r, type, scan_integer(s, r->size), entity ? entity->group_count : 0,
                         entity ? entity->groups : NULL);
    }
}

static void read_elements(Reader *r)
{
    if (r->version == 2)
        read_element_list(r);
    else
        read_element_blocks(r);
}

/* Unknown sections are skipped. So is $Periodic: the case names the periodic boundaries, and
 * their faces are paired by position. */
static void read_section(Reader *r, const char *header)
{
    static const struct {
        const char *name;
        void (*read)(Reader *);
    } sections[] = {
        {"MeshFormat", read_format}, {"PhysicalNames", read_names},
        {"Entities", read_entities}, {"PartitionedEntities", read_partitioned_entities},
        {"Nodes", read_nodes},       {"ParametricNodes", read_nodes},
        {"Elements", read_elements},
    };
    Scanner *s = &r->scan;
    const char *name = header + 1;
    int k = 0;
    while (k < LENGTH(sections) && strcmp(name, sections[k].name) != 0)
        k++;
    s->section = header;
    const char *ending = pool_format(r->pool, "$End%s", name);
    if (k == LENGTH(sections)) {
        const char *found = memmem(s->at, (size_t)(s->end - s->at), ending, strlen(ending));
        s->at = found ? found : s->end;
    } else if (k > 0 && !r->version) {
        scan_fail(s, "$MeshFormat must come first; save the mesh again with gmsh");
    } else {
        sections[k].read(r);
    }
    if (!scan_more(s) || strncmp(s->at, ending, strlen(ending)) != 0)
        scan_fail(s,
                  "%.50s is missing; the file is truncated or a count is wrong, so write it again",
                  ending);
    scan_line(s, r->pool);
    s->section = NULL;
}

static Status check_start(Scanner *s, Error *error)
{
    if (!scan_more(s))
        return FAIL(error, "the file is empty; make a mesh with gmsh -2 or -3");
    if (!strncmp(s->at, "$NOD", 4))
        return FAIL(error, "MSH version 1 is not supported; save with gmsh -format msh41");
    if (!strncmp(s->at, "\x89HDF", 4))
        return FAIL(error, "this is a dataset, not a mesh file; give it to tsassemble or post");
    if (*s->at != '$')
        return FAIL(
            error,
            "this is not a Gmsh .msh or an SU2 .su2 file; make one with gmsh -2 FILE.geo (or -3)");
    return STATUS_OK;
}

Status gmsh_read(Pool *pool, const Bytes *file, RawMesh *raw, Error *error)
{
    *raw = (RawMesh){0};
    Reader r = {.scan = scanner_new(file, error), .pool = pool, .raw = raw};
    TRY(check_start(&r.scan, error));
    while (scan_more(&r.scan)) {
        const char *line = scan_line(&r.scan, pool);
        if (*line == '$')
            read_section(&r, line);
    }
    if (r.scan.failed)
        return STATUS_FAILED;
    raw->node_count = r.node_count;
    raw->nodes = pool_allocate(pool, (size_t)r.node_count, sizeof *raw->nodes);
    for (int n = 0; n < r.node_count; n++)
        memcpy(raw->nodes[n], r.nodes[n].x, sizeof *raw->nodes);
    return STATUS_OK;
}
