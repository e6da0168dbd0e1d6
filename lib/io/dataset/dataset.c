/* Opening and closing a dataset's file, and its global attributes. */
#include "io/dataset/parts.h"

#include "base/file.h"
#include "base/report.h"
#include "base/tool.h"
#include "io/case/parameters.h"
#include "io/case/read.h"
#include "io/case/settings.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Earlier formats were never released. */
enum { OLDEST_FORMAT_VERSION = 6 };

static const struct {
    DatasetKind kind;
    const char *name, *maker, *title;
} kinds[] = {
    {DATASET_MESH, "mesh", "mesh2hdg", "Curved mesh: nodes, elements, faces, zones and boundaries"},
    {DATASET_SYSTEM, "system", "tsassemble",
     "Flow problem to be solved: mesh, case, time instants and first state"},
    {DATASET_SOLUTION, "solution", "tssolve",
     "Flow solution: mesh, case, the state at each time instant, and its convergence"},
    {DATASET_TABLE, "table", "lutgen",
     "Fluid table: an equation of state, and polynomials on triangles that stand in for it"},
};

/* The index in `kinds` of the first of a sum of kinds. */
static int kind_index(int sum)
{
    return __builtin_ctz((unsigned)sum);
}

/* The tools that write a dataset of the wanted kinds. */
static const char *maker_of(int wanted)
{
    if (wanted == DATASET_ANY)
        return "mesh2hdg, lutgen, tsassemble or tssolve";
    if (wanted == DATASET_MESHED)
        return "mesh2hdg, tsassemble or tssolve";
    if (wanted & DATASET_TABLE)
        return "lutgen";
    return kinds[kind_index(wanted)].maker;
}

const char *dataset_kind_name(DatasetKind kind)
{
    return kinds[kind_index(kind)].name;
}

const Substance *dataset_substance(const Dataset *dataset)
{
    return dataset->setup ? dataset->setup->physics.fluid.substance : dataset->substance;
}

void dataset_add_history(Pool *pool, Dataset *dataset, const char *command)
{
    dataset->history =
        dataset->history ? pool_format(pool, "%s\n%s", dataset->history, command) : command;
}

static Array boundary_waves_variable(int size)
{
    return (Array){{"boundary_waves", "solver unit",
                    "amplitudes of the waves that a march has found on its non-reflecting planes"},
                   NC_DOUBLE,
                   {{"boundary_wave", size}}};
}

static Array band_pass_variable(size_t size)
{
    return (Array){{"absorbing_layer_filter", "solver unit",
                    "state of the filter that tells a march's waves from its mean flow"},
                   NC_DOUBLE,
                   {{"filter_value", (int64_t)size}}};
}

static void write_contents(Store *store, const Dataset *dataset)
{
    store_put_text(store, NULL, "title", kinds[kind_index(dataset->kind)].title);
    store_put_text(store, NULL, "format", FORMAT_NAME);
    store_put_integer(store, "format_version", FORMAT_VERSION);
    store_put_text(store, NULL, "kind", dataset_kind_name(dataset->kind));
    store_put_text(store, NULL, "source",
                   "tshdg " TSHDG_VERSION ", time-spectral hybridizable discontinuous Galerkin");
    store_put_text(store, NULL, "history", dataset->history);
    warnings_put(store, dataset->warnings);
    if (dataset_substance(dataset))
        substance_put(store, dataset_substance(dataset));
    if (dataset->mesh)
        mesh_put(store, dataset->mesh);
    if (!dataset->setup)
        return;
    const char *text;
    Error cause;
    if (case_current_text(store->pool, dataset->setup, &text, &cause) != STATUS_OK)
        store_fail(store, "%s", cause.message);
    store_put_text(store, NULL, "case", text);
    store_put_text(store, NULL, "settings", dataset->setup->settings);
    state_put(store, dataset->setup, dataset->state);
    store_put_integer(store, "converged", dataset->progress.converged);
    store_put_integer(store, "continuation_order", dataset->progress.order);
    store_put_integer(store, "continuation_harmonics", dataset->progress.harmonics);
    store_put_real(store, "continuation_cfl", dataset->progress.cfl);
    if (dataset->progress.is_blurred)
        store_put_integer(store, "continuation_blurred", 1);
    if (dataset->checkpoint_name)
        store_put_text(store, NULL, "checkpoint", dataset->checkpoint_name);
    if (dataset->progress.is_unresolved)
        store_put_integer(store, "unresolved_walls", 1);
    if (dataset->matrix)
        matrix_put(store, dataset->matrix);
    if (dataset->steps)
        steps_put(store, dataset->steps);
    if (dataset->record)
        record_put(store, dataset->setup, dataset->record);
    store_put(store, boundary_waves_variable(dataset->echo_size), dataset->echoes);
    store_put(store, band_pass_variable(dataset->band_pass_size), dataset->band_pass);
    if (dataset->adjoint)
        adjoint_put(store, dataset->setup, dataset->adjoint);
    if (dataset->search)
        search_put(store, dataset->setup, dataset->search);
}

static Status write_file(const Dataset *dataset, const char *path, Error *error)
{
    SCRATCH_POOL(scratch);
    Output output;
    TRY(comm_agree(ranks_all(), output_open(scratch, path, &output, error), error));
    Store store = {.pool = scratch, .error = error};
    int created = nc_create(file_alias(scratch, output.stream), NC_NETCDF4 | NC_CLOBBER, &store.id);
    store_check(&store, created, "creating it");
    write_contents(&store, dataset);
    if (!store.failed && store_check(&store, nc_close(store.id), "closing it"))
        return output_commit(&output, error);
    /* HDF5 may crash in closing a file after a fault, so it stays open, and is emptied. */
    tool_skip_exit_handlers();
    (void)!ftruncate(fileno(output.stream), 0);
    return FAIL_AT(error, "cannot write %s (is the disk%s full?)", output.name,
                   output.target ? "" : " of TMPDIR");
}

/* The other ranks go through the same steps with a file that writes nothing, in order to send their
 * parts of the states. */
static Status send_to_root(const Dataset *dataset, Error *error)
{
    SCRATCH_POOL(scratch);
    TRY(comm_agree(ranks_all(), STATUS_OK, error));
    write_contents(&(Store){.pool = scratch, .failed = true, .error = error}, dataset);
    return STATUS_OK;
}

Status dataset_write(const Dataset *dataset, const char *path, Error *error)
{
    return comm_agree(
        ranks_all(),
        comm_is_root() ? write_file(dataset, path, error) : send_to_root(dataset, error), error);
}

static void read_flow(Store *store, int version, Dataset *dataset)
{
    Document *document = NEW(store->pool, Document, 1);
    Case *setup = NULL;
    const char *text = store_get_text(store, "case");
    RestartContext known = {instants_get(store), .substance = substance_get(store),
                            .is_shaped = true};
    known.settings = version == 6 ? SETTINGS_OF_FORMAT_6 : store_get_text(store, "settings");
    store->failed =
        store->failed ||
        document_parse(store->pool, "its case", text, document, store->error) != STATUS_OK ||
        case_build(store->pool, document, dataset->mesh, known, &setup, store->error) != STATUS_OK;
    if (store->failed)
        return;
    dataset->setup = setup;
    dataset->mesh = setup->mesh;
    dataset->state = state_get(store, setup, known.instants);
    dataset->progress.converged = store_get_integer(store, "converged", 0, 1);
    dataset->progress.order = store_get_integer(store, "continuation_order", 0, setup->order);
    dataset->progress.harmonics =
        store_get_integer(store, "continuation_harmonics", 0, setup->time_grid->set.count);
    dataset->progress.cfl = store_get_real(store, "continuation_cfl");
    dataset->progress.is_blurred = store_get_flag(store, "continuation_blurred");
    dataset->progress.is_unresolved = store_get_flag(store, "unresolved_walls");
    dataset->matrix = matrix_get(store);
    dataset->steps = steps_get(store, setup);
    dataset->record = record_get(store, setup);
    dataset->echo_size = (int)store_get_length(store, "boundary_wave", INT32_MAX);
    dataset->echoes = store_get(store, boundary_waves_variable(dataset->echo_size));
    dataset->band_pass_size = (size_t)store_get_length(store, "filter_value", INT32_MAX);
    dataset->band_pass = store_get(store, band_pass_variable(dataset->band_pass_size));
    dataset->adjoint = adjoint_get(store, setup, dataset->state);
    dataset->search = search_get(store, setup);
}

static void read_table(Store *store, Dataset *dataset)
{
    dataset->substance = substance_get(store);
    if (!dataset->substance || !dataset->substance->table)
        store_fail(store, "it has no triangles");
}

static Status read_contents(Store *store, int wanted, Dataset *dataset, Error *error)
{
    const char *maker = maker_of(wanted);
    if (strcmp(store_get_text(store, "format"), FORMAT_NAME) != 0)
        return FAIL(error,
                    "this netCDF file is damaged, or is no tshdg dataset; give the output of %s",
                    maker);
    int version = store_get_integer(store, "format_version", 1, INT32_MAX);
    if (version > FORMAT_VERSION)
        return FAIL(error,
                    "its format version is %d, and this tshdg reads up to %d; upgrade tshdg, or "
                    "make it again with this one's %s",
                    version, FORMAT_VERSION, maker);
    if (!store->failed && version < OLDEST_FORMAT_VERSION)
        return FAIL(error,
                    "its format version is %d, and this tshdg reads versions %d to %d; make it "
                    "again with %s",
                    version, OLDEST_FORMAT_VERSION, FORMAT_VERSION, maker);
    const char *kind = store_get_text(store, "kind");
    for (int k = 0; k < LENGTH(kinds); k++)
        if (!strcmp(kind, kinds[k].name))
            dataset->kind = kinds[k].kind;
    if (!dataset->kind)
        store_fail(store, "its kind '%.40s' is unknown", kind);
    else if (!(dataset->kind & (unsigned)wanted))
        return FAIL(error, "this is a %s, and a %s is needed; run %s%s first", kind,
                    dataset_kind_name(wanted & DATASET_TABLE ? DATASET_TABLE : wanted),
                    dataset->kind == DATASET_MESH && wanted == DATASET_SOLUTION ? "tsassemble and "
                                                                                : "",
                    maker);
    dataset->history = store_get_text(store, "history");
    dataset->warnings = warnings_get(store);
    if (dataset->kind == DATASET_TABLE)
        read_table(store, dataset);
    else
        dataset->mesh = mesh_get(store);
    if (dataset->kind & (DATASET_SYSTEM | DATASET_SOLUTION))
        read_flow(store, version, dataset);
    if (!store->failed)
        return STATUS_OK;
    Error cause = *error;
    return FAIL(error, "the dataset is damaged (%s); make it again with %s", cause.message,
                dataset->kind ? kinds[kind_index(dataset->kind)].maker : maker);
}

static Status explain_unreadable(const Input *input, const char *maker, Error *error)
{
    char start[256] = {0};
    rewind(input->stream);
    size_t length = fread(start, 1, sizeof start - 1, input->stream);
    if (length == 0)
        return FAIL(error, "it is empty; %s should come before, and must succeed", maker);
    if (strstr(start, "$MeshFormat") || strstr(start, "NDIME"))
        return FAIL(error,
                    "this is a mesher's file, not a dataset; convert it with mesh2hdg first");
    if (!strncmp(start, HDF_SIGNATURE, length < 4 ? length : 4))
        return FAIL(error, "the dataset is truncated or damaged; make it again with %s", maker);
    if (!strncmp(start, "CDF", 3))
        return FAIL(error, "this is netCDF-3, not a netCDF-4 dataset; if another program has "
                           "rewritten it so, convert it back with nccopy -k nc4");
    return FAIL(error, "this is not a netCDF-4 dataset; give the output of %s", maker);
}

Status dataset_read(Pool *pool, const char *path, int wanted, Dataset *dataset, Error *error)
{
    SCRATCH_POOL(scratch);
    Input input;
    TRY(input_open(scratch, path, &input, error));
    *dataset = (Dataset){.name = input.name};
    Store store = {.pool = pool, .file_size = input.size, .error = error};
    bool opened = store_open(&store, file_alias(scratch, input.stream));
    Status status = opened ? read_contents(&store, wanted, dataset, error)
                           : explain_unreadable(&input, maker_of(wanted), error);
    if (opened)
        store_close(&store);
    status = comm_agree(ranks_all(), status, error);
    return status == STATUS_OK ? status : FAIL_AT(error, "%s", input.name);
}

Status dataset_read_table(Pool *pool, const char *path, const Substance **substance, Error *error)
{
    Dataset dataset;
    TRY(dataset_read(pool, path, DATASET_TABLE | DATASET_SYSTEM | DATASET_SOLUTION, &dataset,
                     error));
    *substance = dataset_substance(&dataset);
    if (!*substance || !(*substance)->table)
        return FAIL(error, "%s: this %s holds no fluid table; make one with lutgen build",
                    dataset.name, dataset_kind_name(dataset.kind));
    if (dataset.kind == DATASET_TABLE)
        dataset_repeat_warnings(&dataset);
    return STATUS_OK;
}

bool dataset_is_named(const char *path)
{
    struct stat status;
    char start[sizeof HDF_SIGNATURE] = {0};
    FILE *file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "rb") : NULL;
    bool is_signed =
        file && fread(start, 1, sizeof start - 1, file) && !strcmp(start, HDF_SIGNATURE);
    if (file)
        fclose(file);
    return is_signed || text_ends_with(path, ".nc");
}

Status dataset_require_converged(const Dataset *dataset, bool force, Error *error)
{
    if (dataset->kind != DATASET_SOLUTION || dataset->progress.converged)
        return STATUS_OK;
    if (dataset->progress.is_unresolved)
        return force ? STATUS_OK
                     : FAIL(error,
                            "%s: the mesh does not resolve the solution's wall layers, as post "
                            "info explains; refine it, or use the solution anyway with --force",
                            dataset->name);
    if (!force)
        return FAIL(error,
                    "%s: the solution is unconverged; resume it with tssolve, or use it anyway "
                    "with --force",
                    dataset->name);
    report_warning("%s: the solution is unconverged", dataset->name);
    return STATUS_OK;
}
