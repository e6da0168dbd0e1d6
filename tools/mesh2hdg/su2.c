/* Reading the blocks of a .su2 file. A block is a line KEYWORD= COUNT and that many rows.
 * Whatever follows the numbers that a row needs, such as the row's index, is skipped. */
#include "su2.h"

#include "base/report.h"
#include "scanner.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

enum { VTK_PYRAMID = 14, MAX_ZONES = 1000, UNREAD = -1 };

static const int vtk_types[SHAPE_COUNT] = {
    [SHAPE_LINE] = 3,         [SHAPE_TRIANGLE] = 5, [SHAPE_QUADRILATERAL] = 9,
    [SHAPE_TETRAHEDRON] = 10, [SHAPE_PRISM] = 13,   [SHAPE_HEXAHEDRON] = 12,
};

typedef struct {
    const char *name;
    int zone;
    int first, end; /* the range of its facets among the raw elements */
} Marker;

/* Each zone numbers its own points from 0, and may list them before or after its elements. */
typedef struct {
    int number, first_node;
    int point_count, cell_count, markers_left; /* each is UNREAD until its block comes */
    int64_t highest_node;
    const char *highest_at; /* where the file uses that node, for a message */
} Zone;

typedef struct {
    Scanner scan;
    Pool *pool;
    RawMesh *raw;
    int dim, zone_count, marker_count;
    int announced_zones;   /* by NZONE */
    int64_t wanted_number; /* of the next zone, by IZONE */
    bool is_numbered[MAX_ZONES + 2];
    Zone zone;
    Marker *markers;
    const char *tag; /* of the marker whose faces come next */
} Reader;

static void skip_line(Scanner *s)
{
    const char *newline = memchr(s->at, '\n', (size_t)(s->end - s->at));
    s->at = newline ? newline + 1 : s->end;
}

/* Skips blank lines and comments, and returns whether a line follows. */
static bool next_line(Scanner *s)
{
    while (scan_more(s) && *s->at == '%')
        skip_line(s);
    return scan_more(s);
}

/* The length of the keyword at the start of a line, or 0 if no = follows one. */
static size_t keyword_length(const Scanner *s)
{
    size_t length = text_name_length(s->at);
    return s->at[length + strspn(s->at + length, " \t")] == '=' ? length : 0;
}

static bool row_has_more(Scanner *s)
{
    s->at += strspn(s->at, " \t");
    return s->at < s->end && !strchr("\r\n%", *s->at);
}

static void expect_number(Scanner *s)
{
    if (!row_has_more(s))
        scan_fail(s, "the line has too few numbers; the file is truncated or damaged, so write it "
                     "again");
}

static int64_t read_integer(Scanner *s)
{
    expect_number(s);
    return scan_integer(s, 0);
}

static int read_count(Scanner *s, int numbers)
{
    expect_number(s);
    return scan_count(s, 0, numbers);
}

/* Goes to row k of a block of `count` rows. Returns false at the block's end, or on a failure. */
static bool next_row(Scanner *s, int k, int count)
{
    if (k == count || s->failed)
        return false;
    skip_line(s);
    if (!next_line(s) || keyword_length(s))
        scan_fail(s,
                  "there are %d rows of the %d that it announces; the file is truncated or the "
                  "count is wrong, so write it again",
                  k, count);
    return !s->failed;
}

static bool read_shape(Scanner *s, int dim, Shape *shape)
{
    int64_t type = read_integer(s);
    for (*shape = 0; *shape <= SHAPE_HEXAHEDRON; ++*shape)
        if (vtk_types[*shape] == type && shapes[*shape].dim == dim)
            return !s->failed;
    if (type == VTK_PYRAMID && dim == 3)
        scan_fail(s, "pyramids (type 14) are not supported; have the mesher split them, or use "
                     "only tetrahedra, prisms and hexahedra");
    else
        scan_fail(s, "element type %lld does not belong here; check NDIME, and use %s",
                  (long long)type,
                  (const char *[]){"lines (3)", "triangles (5) and quadrilaterals (9)",
                                   "tetrahedra (10), hexahedra (12) and prisms (13)"}[dim - 1]);
    return false;
}

/* The format's vertices are in our order or in its mirror image, which raw_mesh_assemble
 * corrects. */
static void read_elements(Reader *r, int dim, int count, int group)
{
    Scanner *s = &r->scan;
    if (count > MAX_RAW_COUNT - r->raw->element_count)
        scan_fail(s, "there are more than %d elements; use a coarser mesh", MAX_RAW_COUNT);
    for (int k = 0; next_row(s, k, count); k++) {
        RawElement element = {.order = 1, .group = group, .tag = k};
        if (!read_shape(s, dim, &element.shape))
            return;
        int *nodes = NEW(r->pool, int, shapes[element.shape].vertex_count);
        for (int v = 0; v < shapes[element.shape].vertex_count; v++) {
            int64_t node = read_integer(s);
            if (node < 0)
                scan_fail(s, "point %lld does not exist; number them from 0", (long long)node);
            if (node > r->zone.highest_node) {
                r->zone.highest_node = node;
                r->zone.highest_at = s->at;
            }
            nodes[lattice_vertex(element.shape, 1, v)] =
                r->zone.first_node + (int)(node % MAX_RAW_COUNT);
        }
        element.nodes = nodes;
        *APPEND(r->pool, r->raw->elements, r->raw->element_count) = element;
    }
}

/* The block that a zone lacks, or null if the zone is complete. */
static const char *missing_block(const Reader *r)
{
    if (r->zone.cell_count <= 0)
        return "elements (NELEM)";
    if (r->zone.point_count <= 0)
        return "points (NPOIN)";
    if (r->zone.markers_left || r->tag)
        return "markers (NMARK), or some of them";
    return NULL;
}

static void close_zone(Reader *r)
{
    Scanner *s = &r->scan;
    const Zone *zone = &r->zone;
    if (!zone->number)
        return;
    s->section = NULL;
    const char *missing = missing_block(r);
    if (missing)
        scan_fail(s,
                  "zone %d lacks its %s; the file is truncated or a count is wrong, so write it "
                  "again",
                  zone->number, missing);
    if (!s->failed && zone->highest_node >= zone->point_count) {
        s->at = zone->highest_at;
        scan_fail(s, "point %lld does not exist, as NPOIN is %d; number them from 0",
                  (long long)zone->highest_node, zone->point_count);
    }
}

/* NDIME starts a new zone, so several files may be concatenated. */
static void read_dimension(Reader *r)
{
    Scanner *s = &r->scan;
    int64_t dim = read_integer(s);
    if (dim != 2 && dim != 3)
        scan_fail(s, "it must be 2 or 3, not %lld", (long long)dim);
    if (r->dim && dim != r->dim)
        scan_fail(s, "an earlier zone has %d dimensions; give all the same", r->dim);
    if (r->zone_count == MAX_ZONES)
        scan_fail(s, "there are more than %d zones; join some", MAX_ZONES);
    close_zone(r);
    r->dim = (int)dim;
    bool is_free =
        r->wanted_number > 0 && r->wanted_number <= MAX_ZONES && !r->is_numbered[r->wanted_number];
    int number = is_free ? (int)r->wanted_number : 1;
    while (r->is_numbered[number])
        number++;
    r->is_numbered[number] = true;
    r->zone = (Zone){.number = number,
                     .first_node = r->raw->node_count,
                     .point_count = UNREAD,
                     .cell_count = UNREAD,
                     .markers_left = UNREAD,
                     .highest_node = -1};
    *APPEND(r->pool, r->raw->names, r->raw->name_count) =
        (RawGroupName){r->dim, number, pool_format(r->pool, "zone%d", number)};
    r->zone_count++;
}

static void read_zone_number(Reader *r)
{
    r->wanted_number = read_integer(&r->scan);
}

/* Reads the count of a block that a zone may have only once. */
static int read_unique_count(Scanner *s, int numbers, int *count)
{
    if (*count != UNREAD)
        scan_fail(s, "the zone has this block twice; start each zone with NDIME");
    return *count = read_count(s, numbers);
}

static void read_cells(Reader *r)
{
    read_elements(r, r->dim, read_unique_count(&r->scan, 4, &r->zone.cell_count), r->zone.number);
}

static void read_points(Reader *r)
{
    Scanner *s = &r->scan;
    int count = read_unique_count(s, r->dim, &r->zone.point_count);
    if (count > MAX_RAW_COUNT - r->raw->node_count)
        scan_fail(s, "there are more than %d points; use a coarser mesh", MAX_RAW_COUNT);
    for (int k = 0; next_row(s, k, count); k++) {
        double *x = *APPEND(r->pool, r->raw->nodes, r->raw->node_count);
        for (int d = 0; d < r->dim; d++) {
            expect_number(s);
            x[d] = scan_real(s);
            if (!(fabs(x[d]) < MAX_COORDINATE))
                scan_fail(s, "point %d has no finite position; write the mesh again", k);
        }
    }
}

static void read_marker_count(Reader *r)
{
    read_unique_count(&r->scan, 8, &r->zone.markers_left);
}

static void read_marker_tag(Reader *r)
{
    Scanner *s = &r->scan;
    if (r->zone.markers_left-- <= 0 || r->tag)
        scan_fail(s, "%s; write the mesh again",
                  r->tag ? "the marker before has no MARKER_ELEMS"
                         : "NMARK announces fewer markers");
    if (r->marker_count == MAX_GROUPS)
        scan_fail(s, "there are more than %d markers; join some", MAX_GROUPS);
    Scanner line = *s;
    line.end = s->at + strcspn(s->at, "\n");
    for (const char *c = line.end; c-- > s->at;)
        if (c[0] == '%' && isspace((unsigned char)c[-1]))
            line.end = c;
    r->tag = scan_name(&line, r->pool);
    s->failed = line.failed;
    if (!*r->tag)
        scan_fail(s, "the marker has no name; give it one");
    if (!strcmp(r->tag, "SEND_RECEIVE"))
        scan_fail(s, "the mesh has the halo cells of SU2 6 or earlier; use the mesh from before "
                     "SU2_MSH or SU2_PRT, and type = periodic in the case");
}

static void read_marker_faces(Reader *r)
{
    if (!r->tag)
        scan_fail(&r->scan, "no MARKER_TAG comes before it; name the marker");
    Marker *marker = APPEND(r->pool, r->markers, r->marker_count);
    *marker = (Marker){.name = r->tag, .zone = r->zone.number, .first = r->raw->element_count};
    read_elements(r, r->dim - 1, read_count(&r->scan, 3), 0);
    marker->end = r->raw->element_count;
    r->tag = NULL;
}

static void read_zone_count(Reader *r)
{
    r->announced_zones = (int)fmin(MAX_ZONES + 1, r->announced_zones + read_count(&r->scan, 8));
}

static void read_offset(Reader *r)
{
    expect_number(&r->scan);
    double offset = scan_real(&r->scan);
    if (offset != 0)
        report_warning("the mesh's %s of %g degrees is not applied; add it to the case's angle",
                       r->scan.section, offset);
}

/* Reads the block whose keyword has this length. Returns false for a block that is not used,
 * such as an FFD box or a periodic transform. */
static bool read_block(Reader *r, size_t length)
{
    static const struct {
        const char *keyword;
        void (*read)(Reader *);
        bool needs_zone;
    } blocks[] = {
        {"NZONE", read_zone_count, false},     {"IZONE", read_zone_number, false},
        {"NDIME", read_dimension, false},      {"AOA_OFFSET", read_offset, false},
        {"AOS_OFFSET", read_offset, false},    {"NELEM", read_cells, true},
        {"NPOIN", read_points, true},          {"NMARK", read_marker_count, true},
        {"MARKER_TAG", read_marker_tag, true}, {"MARKER_ELEMS", read_marker_faces, true},
    };
    Scanner *s = &r->scan;
    for (int k = 0; k < LENGTH(blocks); k++) {
        if (strlen(blocks[k].keyword) != length ||
            strncasecmp(s->at, blocks[k].keyword, length) != 0)
            continue;
        s->section = blocks[k].keyword;
        s->at += strcspn(s->at, "=") + 1;
        if (blocks[k].needs_zone && !r->dim)
            scan_fail(s, "NDIME must come first; add NDIME= 2 or 3");
        else
            blocks[k].read(r);
        return true;
    }
    return false;
}

static int add_boundary(const Reader *r, int *count, const char *name)
{
    *APPEND(r->pool, r->raw->names, r->raw->name_count) =
        (RawGroupName){r->dim - 1, ++*count, name};
    return *count;
}

static void name_boundaries(const Reader *r)
{
    RawMesh *raw = r->raw;
    int count = 0;
    int *numbers = NEW(r->pool, int, r->marker_count); /* of each marker's boundary */
    bool *is_shared =
        NEW(r->pool, bool, r->marker_count + 1); /* by that number: in several zones */
    for (int m = 0; m < r->marker_count; m++) {
        int first = 0;
        while (strcmp(r->markers[first].name, r->markers[m].name) != 0)
            first++;
        numbers[m] = first < m ? numbers[first] : add_boundary(r, &count, r->markers[m].name);
        is_shared[numbers[m]] |= r->markers[first].zone != r->markers[m].zone;
        for (int k = r->markers[m].first; k < r->markers[m].end; k++)
            raw->elements[k].group = numbers[m];
    }
    for (const Marker *m = r->markers; m < r->markers + r->marker_count; m++) {
        if (!is_shared[numbers[m - r->markers]])
            continue;
        int part = add_boundary(r, &count, pool_format(r->pool, "zone%d_%s", m->zone, m->name));
        for (int k = m->first; k < m->end; k++) {
            RawElement copy = raw->elements[k];
            copy.group = part;
            *APPEND(r->pool, raw->elements, raw->element_count) = copy;
        }
    }
}

bool su2_is_likely(const Bytes *file)
{
    Scanner scan = scanner_new(file, NULL);
    size_t length = next_line(&scan) ? keyword_length(&scan) : 0;
    return length && strcasestr(scan.at, "NDIME");
}

Status su2_read(Pool *pool, const Bytes *file, RawMesh *raw, Error *error)
{
    *raw = (RawMesh){.naming_advice = "list them under a MARKER_TAG"};
    Reader r = {.scan = scanner_new(file, error), .pool = pool, .raw = raw};
    Scanner *s = &r.scan;
    for (bool is_known = false; next_line(s); skip_line(s)) {
        size_t length = keyword_length(s);
        if (length)
            is_known = read_block(&r, length);
        else if (is_known && !isalpha((unsigned char)*s->at) && *s->at != '\x1a')
            scan_fail(s, "there are more rows than it announces; correct the count");
    }
    close_zone(&r);
    if (r.zone_count < r.announced_zones || !r.zone_count)
        scan_fail(s,
                  "there are %d zones, and NZONE announces %d; the file is truncated, so write "
                  "it again",
                  r.zone_count, (int)fmax(1, r.announced_zones));
    if (s->failed)
        return STATUS_FAILED;
    name_boundaries(&r);
    return STATUS_OK;
}
