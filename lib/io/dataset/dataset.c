/* Opening and closing a dataset's file, and its global attributes. */
#include "io/dataset/file_format.h"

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
    if (wanted == DATASET_WITH_MESH)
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

static NetcdfVariable boundary_waves_variable(int size)
{
    return (NetcdfVariable){
        {"boundary_waves", "solver unit",
         "amplitudes of the waves that a march has found on its non-reflecting planes"},
        NC_DOUBLE,
        {{"boundary_wave", size}}};
}

static NetcdfVariable band_pass_variable(size_t size)
{
    return (NetcdfVariable){{"absorbing_layer_filter", "solver unit",
                             "state of the filter that tells a march's waves from its mean flow"},
                            NC_DOUBLE,
                            {{"filter_value", (int64_t)size}}};
}

static void write_contents(NetcdfFile *file, const Dataset *dataset)
{
    netcdf_write_text(file, NULL, "title", kinds[kind_index(dataset->kind)].title);
    netcdf_write_text(file, NULL, "format", FORMAT_NAME);
    netcdf_write_integer(file, "format_version", FORMAT_VERSION);
    netcdf_write_text(file, NULL, "kind", dataset_kind_name(dataset->kind));
    netcdf_write_text(file, NULL, "source",
                      "tshdg " TSHDG_VERSION ", time-spectral hybridizable discontinuous Galerkin");
    netcdf_write_text(file, NULL, "history", dataset->history);
    warnings_to_netcdf(file, dataset->warnings);
    if (dataset_substance(dataset))
        substance_to_netcdf(file, dataset_substance(dataset));
    if (dataset->mesh)
        mesh_to_netcdf(file, dataset->mesh);
    if (!dataset->setup)
        return;
    const char *text;
    Error cause;
    if (case_current_text(file->pool, dataset->setup, &text, &cause) != STATUS_OK)
        netcdf_fail(file, "%s", cause.message);
    netcdf_write_text(file, NULL, "case", text);
    netcdf_write_text(file, NULL, "settings", dataset->setup->settings);
    state_to_netcdf(file, dataset->setup, dataset->state);
    netcdf_write_integer(file, "converged", dataset->progress.converged);
    netcdf_write_integer(file, "continuation_order", dataset->progress.order);
    netcdf_write_integer(file, "continuation_harmonics", dataset->progress.harmonics);
    netcdf_write_real(file, "continuation_cfl", dataset->progress.cfl);
    if (dataset->progress.has_slip_walls)
        netcdf_write_integer(file, "continuation_blurred", 1);
    if (dataset->checkpoint_name)
        netcdf_write_text(file, NULL, "checkpoint", dataset->checkpoint_name);
    if (dataset->progress.has_unresolved_walls)
        netcdf_write_integer(file, "unresolved_walls", 1);
    if (dataset->matrix)
        matrix_to_netcdf(file, dataset->matrix);
    if (dataset->convergence)
        convergence_to_netcdf(file, dataset->convergence);
    if (dataset->record)
        record_to_netcdf(file, dataset->setup, dataset->record);
    netcdf_write(file, boundary_waves_variable(dataset->boundary_wave_size),
                 dataset->boundary_waves);
    netcdf_write(file, band_pass_variable(dataset->band_pass_size), dataset->band_pass);
    if (dataset->adjoint)
        adjoint_to_netcdf(file, dataset->setup, dataset->adjoint);
    if (dataset->optimization)
        optimization_to_netcdf(file, dataset->setup, dataset->optimization);
}

static Status write_file(const Dataset *dataset, const char *path, Error *error)
{
    SCRATCH_POOL(scratch);
    Output output;
    TRY(comm_agree(ranks_all(), output_open(scratch, path, &output, error), error));
    NetcdfFile file = {.pool = scratch, .error = error};
    int created = nc_create(file_alias(scratch, output.stream), NC_NETCDF4 | NC_CLOBBER, &file.id);
    netcdf_check(&file, created, "creating it");
    write_contents(&file, dataset);
    if (!file.failed && netcdf_check(&file, nc_close(file.id), "closing it"))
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
    write_contents(&(NetcdfFile){.pool = scratch, .failed = true, .error = error}, dataset);
    return STATUS_OK;
}

Status dataset_write(const Dataset *dataset, const char *path, Error *error)
{
    return comm_agree(
        ranks_all(),
        comm_is_root() ? write_file(dataset, path, error) : send_to_root(dataset, error), error);
}

static void read_flow(NetcdfFile *file, int version, Dataset *dataset)
{
    Document *document = NEW(file->pool, Document, 1);
    Case *setup = NULL;
    const char *text = netcdf_read_text(file, "case");
    RestartContext restart = {instants_from_netcdf(file), .substance = substance_from_netcdf(file),
                              .is_shaped = true};
    restart.settings = version == 6 ? SETTINGS_OF_FORMAT_6 : netcdf_read_text(file, "settings");
    file->failed =
        file->failed ||
        document_parse(file->pool, "its case", text, document, file->error) != STATUS_OK ||
        case_read(file->pool, document, dataset->mesh, restart, &setup, file->error) != STATUS_OK;
    if (file->failed)
        return;
    const Mesh *stored = dataset->mesh;
    dataset->setup = setup;
    dataset->mesh = setup->mesh;
    if (stored->dim != setup->mesh->dim) {
        ode_from_format_6(file, stored, restart.instants, dataset);
    } else {
        dataset->state = state_from_netcdf(file, setup, restart.instants);
        dataset->adjoint = adjoint_from_netcdf(file, setup, dataset->state);
        dataset->matrix = matrix_from_netcdf(file);
    }
    dataset->progress.converged = netcdf_read_integer(file, "converged", 0, 1);
    dataset->progress.order = netcdf_read_integer(file, "continuation_order", 0, setup->order);
    dataset->progress.harmonics =
        netcdf_read_integer(file, "continuation_harmonics", 0, setup->time_grid->set.count);
    dataset->progress.cfl = netcdf_read_real(file, "continuation_cfl");
    dataset->progress.has_slip_walls = netcdf_read_flag(file, "continuation_blurred");
    dataset->progress.has_unresolved_walls = netcdf_read_flag(file, "unresolved_walls");
    dataset->convergence = convergence_from_netcdf(file, setup);
    dataset->record = record_from_netcdf(file, setup);
    dataset->boundary_wave_size = (int)netcdf_read_length(file, "boundary_wave", INT32_MAX);
    dataset->boundary_waves =
        netcdf_read(file, boundary_waves_variable(dataset->boundary_wave_size));
    dataset->band_pass_size = (size_t)netcdf_read_length(file, "filter_value", INT32_MAX);
    dataset->band_pass = netcdf_read(file, band_pass_variable(dataset->band_pass_size));
    dataset->optimization = optimization_from_netcdf(file, setup);
}

static void read_table(NetcdfFile *file, Dataset *dataset)
{
    dataset->substance = substance_from_netcdf(file);
    if (!dataset->substance || !dataset->substance->table)
        netcdf_fail(file, "it has no triangles");
}

static Status read_contents(NetcdfFile *file, int wanted, Dataset *dataset, Error *error)
{
    const char *maker = maker_of(wanted);
    if (strcmp(netcdf_read_text(file, "format"), FORMAT_NAME) != 0)
        return FAIL(error,
                    "this netCDF file is damaged, or is no tshdg dataset; give the output of %s",
                    maker);
    int version = netcdf_read_integer(file, "format_version", 1, INT32_MAX);
    if (version > FORMAT_VERSION)
        return FAIL(error,
                    "its format version is %d, and this tshdg reads up to %d; upgrade tshdg, or "
                    "make it again with this one's %s",
                    version, FORMAT_VERSION, maker);
    if (!file->failed && version < OLDEST_FORMAT_VERSION)
        return FAIL(error,
                    "its format version is %d, and this tshdg reads versions %d to %d; make it "
                    "again with %s",
                    version, OLDEST_FORMAT_VERSION, FORMAT_VERSION, maker);
    const char *kind = netcdf_read_text(file, "kind");
    for (int k = 0; k < LENGTH(kinds); k++)
        if (!strcmp(kind, kinds[k].name))
            dataset->kind = kinds[k].kind;
    if (!dataset->kind)
        netcdf_fail(file, "its kind '%.40s' is unknown", kind);
    else if (!(dataset->kind & (unsigned)wanted))
        return FAIL(error, "this is a %s, and a %s is needed; run %s%s first", kind,
                    dataset_kind_name(wanted & DATASET_TABLE ? DATASET_TABLE : wanted),
                    dataset->kind == DATASET_MESH && wanted == DATASET_SOLUTION ? "tsassemble and "
                                                                                : "",
                    maker);
    dataset->history = netcdf_read_text(file, "history");
    dataset->warnings = warnings_from_netcdf(file);
    if (dataset->kind == DATASET_TABLE)
        read_table(file, dataset);
    else
        dataset->mesh = mesh_from_netcdf(file, dataset->kind != DATASET_MESH);
    if (dataset->kind & (DATASET_SYSTEM | DATASET_SOLUTION))
        read_flow(file, version, dataset);
    if (!file->failed)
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
    NetcdfFile file = {.pool = pool, .file_size = input.size, .error = error};
    bool opened = netcdf_open(&file, file_alias(scratch, input.stream));
    Status status = opened ? read_contents(&file, wanted, dataset, error)
                           : explain_unreadable(&input, maker_of(wanted), error);
    if (opened)
        netcdf_close(&file);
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

bool dataset_is_likely(const char *path)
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
    if (dataset->progress.has_unresolved_walls)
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
