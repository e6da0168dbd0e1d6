/* Transport correlations as two netCDF variables. One has a row for each part of the
 * correlations, and the other has the monomials of all their series, in order. */
#include "io/dataset/transport_io.h"

#include "thermo/equation.h"

#include <string.h>

typedef struct {
    double part, form, temperature, density;
    double constants[CORRELATION_CONSTANTS], counts[CORRELATION_SERIES];
} PartRow;

static NetcdfVariable parts_array(int count)
{
    return (NetcdfVariable){
        {"fluid_transport_parts", "SI",
         "part, form, reducing temperature and density, constants, and the length of "
         "each series"},
        NC_DOUBLE,
        {{"fluid_transport_part", count},
         {"fluid_transport_part_entry", sizeof(PartRow) / sizeof(double)}}};
}

static NetcdfVariable monomials_array(int count)
{
    return (NetcdfVariable){
        {"fluid_transport_terms", "SI", "n, t, d, g and l of each n u^t v^d exp(g v^l)"},
        NC_DOUBLE,
        {{"fluid_transport_term", count},
         {"fluid_transport_term_entry", sizeof(Monomial) / sizeof(double)}}};
}

void correlations_to_netcdf(NetcdfFile *file, const Correlations *correlations)
{
    PartRow rows[TRANSPORT_PARTS];
    Monomial *monomials = NULL;
    int row_count = 0, monomial_count = 0;
    for (TransportPart part = 0; part < TRANSPORT_PARTS; part++) {
        const Correlation *f = correlations->parts[part];
        if (!f)
            continue;
        PartRow *row = &rows[row_count++];
        *row = (PartRow){
            .part = part, .form = f->form, .temperature = f->temperature, .density = f->density};
        memcpy(row->constants, f->c, sizeof f->c);
        for (int s = 0; s < CORRELATION_SERIES; s++) {
            row->counts[s] = f->series[s].count;
            for (int k = 0; k < f->series[s].count; k++)
                *APPEND(file->pool, monomials, monomial_count) = f->series[s].terms[k];
        }
    }
    if (!row_count)
        return;
    netcdf_write_text(file, NULL, "fluid_viscosity_source", correlations->viscosity_source);
    netcdf_write_text(file, NULL, "fluid_conductivity_source", correlations->conductivity_source);
    netcdf_write(file, parts_array(row_count), rows);
    netcdf_write(file, monomials_array(monomial_count), monomials);
}

/* Converts a stored real to an index below `limit`. Any other value fails the file, and gives 0. */
static int index_of(NetcdfFile *file, double value, int limit)
{
    if (value >= 0 && value < limit)
        return (int)value;
    netcdf_fail(file, "a transport correlation of the fluid is of no known form");
    return 0;
}

/* Builds the correlation of one row. Its monomials are taken from the front of `rest`. */
static const Correlation *correlation_of_row(NetcdfFile *file, const PartRow *row, Series *rest)
{
    Correlation *f = NEW(file->pool, Correlation, 1);
    f->form = (CorrelationForm)index_of(file, row->form, CORRELATION_FORMS);
    f->temperature = row->temperature;
    f->density = row->density;
    memcpy(f->c, row->constants, sizeof f->c);
    if (f->form == CORRELATION_CORRESPONDING_VISCOSITY ||
        f->form == CORRELATION_CORRESPONDING_CONDUCTIVITY)
        index_of(file, f->c[0], REFERENCE_FLUIDS);
    for (int s = 0; s < CORRELATION_SERIES; s++) {
        int count = index_of(file, row->counts[s], rest->count + 1);
        f->series[s] = (Series){count, rest->terms};
        if (count)
            *rest = (Series){rest->count - count, rest->terms + count};
    }
    return f;
}

const Correlations *correlations_from_netcdf(NetcdfFile *file)
{
    int row_count = (int)netcdf_read_length(file, "fluid_transport_part", TRANSPORT_PARTS);
    if (!row_count)
        return NULL;
    Correlations *correlations = NEW(file->pool, Correlations, 1);
    correlations->viscosity_source = netcdf_read_text(file, "fluid_viscosity_source");
    correlations->conductivity_source = netcdf_read_text(file, "fluid_conductivity_source");
    const PartRow *rows = netcdf_read(file, parts_array(row_count));
    Series rest = {.count = (int)netcdf_read_length(file, "fluid_transport_term",
                                                    (int64_t)TRANSPORT_PARTS * CORRELATION_SERIES *
                                                        MAX_MONOMIALS)};
    if (rest.count)
        rest.terms = netcdf_read(file, monomials_array(rest.count));
    for (int k = 0; k < row_count && !file->failed; k++)
        correlations->parts[index_of(file, rows[k].part, TRANSPORT_PARTS)] =
            correlation_of_row(file, &rows[k], &rest);
    return correlations;
}
