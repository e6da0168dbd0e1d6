/* Looking up states and saturation points, row by row. */
#include "query.h"

#include "query_rows.h"

#include "thermo/validity.h"

static const Property pairs[PAIR_COUNT][2] = {
    [PAIR_DENSITY_ENERGY] = {PROPERTY_RHO, PROPERTY_E},
    [PAIR_DENSITY_PRESSURE] = {PROPERTY_RHO, PROPERTY_P},
    [PAIR_DENSITY_TEMPERATURE] = {PROPERTY_RHO, PROPERTY_T},
    [PAIR_PRESSURE_TEMPERATURE] = {PROPERTY_P, PROPERTY_T},
    [PAIR_PRESSURE_ENTROPY] = {PROPERTY_P, PROPERTY_S},
    [PAIR_ENTHALPY_ENTROPY] = {PROPERTY_H, PROPERTY_S}};

/* Finds the pair of properties that the rows prescribe. `first` is the position in a row of the
 * pair's first value. */
static Status find_pair(const QueryRows *rows, PropertyPair *pair, int *first, Error *error)
{
    for (*pair = 0; *pair < PAIR_COUNT; ++*pair)
        for (*first = 0; *first < 2; ++*first)
            if (pairs[*pair][0] == rows->prescribed[*first] &&
                pairs[*pair][1] == rows->prescribed[!*first])
                return STATUS_OK;
    return FAIL(
        error,
        "%s: states cannot be found from %s and %s; give T rho, p T, p rho, p s, h s or rho e",
        rows->name, property_columns[rows->prescribed[0]].name,
        property_columns[rows->prescribed[1]].name);
}

Status query_states(Pool *pool, const Substance *substance, const char *path, bool with_transport,
                    Table **result, Error *error)
{
    QueryRows rows;
    PropertyPair pair;
    int first;
    TRY(rows_read(pool, path, 2, &rows, error));
    TRY(find_pair(&rows, &pair, &first, error));
    Table *table = *result = table_new(pool, NULL);
    Property end = with_transport ? PROPERTY_COUNT : PROPERTY_MU;
    for (Property k = 0; k < end; k++)
        table_add_column(table, property_columns[k]);
    bool has_warned = false, has_warned_of_transport = !with_transport;
    for (const QueryRow *row = rows.items; row < rows.items + rows.count; row++) {
        SubstanceState fluid_state;
        double values[PROPERTY_COUNT];
        double a = row->values[first], b = row->values[!first];
        if (!substance_find(substance, pair, a, b, &fluid_state)) {
            substance_explain_failure(substance, pair, a, b, (StateRange){0}, error);
            return FAIL_AT(error, "%s:%d", rows.name, row->line);
        }
        properties_list(&fluid_state.properties,
                        with_transport ? substance_transport(substance, &fluid_state)
                                       : (Transport){0},
                        substance->equation.gas_constant, values);
        if (isnan(values[PROPERTY_MU] + values[PROPERTY_K]))
            return FAIL(error,
                        "%s:%d: the transport model of %s gives no value at this state; remove "
                        "this row, or leave out --transport",
                        rows.name, row->line, substance->equation.name);
        has_warned_of_transport =
            has_warned_of_transport ||
            transport_warn(substance, values[PROPERTY_RHO], values[PROPERTY_T]);
        values[pairs[pair][0]] = a;
        values[pairs[pair][1]] = b;
        has_warned = has_warned || substance_warn_if_extrapolated(substance, values[PROPERTY_T],
                                                                  values[PROPERTY_P]);
        double *out = table_add_row(table, NULL);
        for (int k = 0; k < table->column_count; k++)
            out[k] = values[k];
    }
    return STATUS_OK;
}

Status query_saturation(Pool *pool, const Substance *substance, const char *path, Table **result,
                        Error *error)
{
    const Dome *dome = &substance->dome;
    QueryRows rows;
    TRY(rows_read(pool, path, 1, &rows, error));
    bool by_pressure = rows.prescribed[0] == PROPERTY_P;
    bool is_mixture = substance->equation.species_count > 1;
    if (!by_pressure && rows.prescribed[0] != PROPERTY_T)
        return FAIL(error, "%s: saturation is found from T or p, not from %s", rows.name,
                    property_columns[rows.prescribed[0]].name);
    if (dome->nodes[dome->top].at[DOME_TEMPERATURE] < dome->min_temperature)
        return FAIL(error, "%s has one phase at all its states, which begin at %.9g K",
                    substance->equation.name, dome->min_temperature);
    static const Column columns[] = {{"T", "K", "of the dew point"},
                                     {"p", "Pa", "of the dew point"},
                                     {"rho_liquid", "kg m-3", "at the bubble point"},
                                     {"rho_vapour", "kg m-3", "at the dew point"},
                                     {"T_bubble", "K", "of the bubble point"},
                                     {"p_bubble", "Pa", "of the bubble point"}};
    Table *table = *result = table_new(pool, NULL);
    int column_count = LENGTH(columns) - (is_mixture ? 0 : 2);
    for (int k = 0; k < column_count; k++)
        table_add_column(table, columns[k]);
    for (const QueryRow *row = rows.items; row < rows.items + rows.count; row++) {
        DomePoint found[MAX_CROSSINGS];
        int count = dome_cross(dome, by_pressure ? DOME_LOG_PRESSURE : DOME_TEMPERATURE,
                               by_pressure ? log(row->values[0]) : row->values[0], found);
        if (count < 2 || found[0].at[DOME_TEMPERATURE] < (1 - 1e-8) * dome->min_temperature)
            return FAIL(error,
                        "%s:%d: %s has two phases only from %.9g K up to %.9g K and %.9g Pa; "
                        "remove this row",
                        rows.name, row->line, substance->equation.name, dome->min_temperature,
                        dome->nodes[dome->top].at[DOME_TEMPERATURE],
                        exp(dome->nodes[dome->top].at[DOME_LOG_PRESSURE]));
        const double *dew = found[0].at, *bubble = found[count - 1].at;
        double values[] = {dew[DOME_TEMPERATURE],         exp(dew[DOME_LOG_PRESSURE]),
                           exp(bubble[DOME_LOG_DENSITY]), exp(dew[DOME_LOG_DENSITY]),
                           bubble[DOME_TEMPERATURE],      exp(bubble[DOME_LOG_PRESSURE])};
        values[by_pressure] = values[4 + by_pressure] = row->values[0];
        double *out = table_add_row(table, NULL);
        for (int k = 0; k < table->column_count; k++)
            out[k] = values[k];
    }
    return STATUS_OK;
}
