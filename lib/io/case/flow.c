/* Reading the equations, the free stream, the viscosity and the absorbing layer. */
#include "io/case/flow.h"

#include "io/case/keys.h"

Status flow_read_equations(const Document *document, const Equations **equations, Error *error)
{
    const Entry *entry = section_entry(document_section(document, "flow"), "equations");
    NameSearch search = {.wanted = entry ? entry->text : ""};
    for (*equations = equation_sets; (*equations)->name; ++*equations)
        if (name_search_offer(&search, (*equations)->name))
            return STATUS_OK;
    if (!entry)
        return FAIL(error, "%s: [flow] needs the key 'equations', one of %s", document->name,
                    search.all);
    name_search_fail(&search, "equations", error);
    return FAIL_AT(error, "%s", entry->location);
}

static Status read_free_stream(const ValueReader *reader, const Section *section,
                               FlowDescription *flow, Error *error)
{
    flow->mach = read_expression(reader, section, "mach");
    flow->alpha = read_expression(reader, section, "alpha");
    flow->temperature = read_expression(reader, section, "temperature");
    flow->turbulence_intensity = read_expression(reader, section, "turbulence_intensity");
    flow->viscosity_ratio = read_expression(reader, section, "viscosity_ratio");
    flow->reference_length = read_expression(reader, section, "reference_length");
    flow->reference_area = read_expression(reader, section, "reference_area");
    flow->moment_center = read_vector(reader, section, "moment_center");
    const Entry *unused = section_entry(section, flow->alpha ? "alpha" : "temperature");
    if (unused && !flow->mach)
        return FAIL(error, "%s: %s goes with mach; without that, give the state in [initial]",
                    unused->location, unused->name);
    return STATUS_OK;
}

static Status read_viscosity(const ValueReader *reader, const Section *section,
                             FlowDescription *flow, Error *error)
{
    flow->reynolds = read_expression(reader, section, "reynolds");
    flow->prandtl = read_expression(reader, section, "prandtl");
    flow->turbulent_prandtl = read_expression(reader, section, "turbulent_prandtl");
    flow->sutherland_temperature = read_expression(reader, section, "sutherland_temperature");
    flow->viscosity = read_number_if_any(reader, section, "viscosity");
    if (!flow->viscosity)
        return read_choice(section, "viscosity", "constant|sutherland|fluid", &flow->viscosity_law,
                           error);
    flow->viscosity_law = (Setting){flow->viscosity->location, VISCOSITY_CONSTANT};
    return STATUS_OK;
}

static Status read_absorbing_layer(const Section *section, FlowDescription *flow, Error *error)
{
    if (read_choice(section, "absorbing_layer", "auto|off", &flow->absorbing_layer, error) ==
        STATUS_OK) {
        flow->absorbing_layer.value = !flow->absorbing_layer.value;
        return STATUS_OK;
    }
    const Entry *entry = section_entry(section, "absorbing_layer");
    flow->absorbing_layer.value = true;
    if (formula_number(entry->text, &flow->absorbing_start, error) != STATUS_OK ||
        !(flow->absorbing_start > 0))
        return FAIL(error, "%s: absorbing_layer must be auto, off or a distance above zero",
                    entry->location);
    return STATUS_OK;
}

Status flow_read(const ValueReader *reader, const Section *section, Error *error)
{
    FlowDescription *flow = &reader->description->flow;
    flow->location = section->location;
    flow->volume_data = read_prescribed(reader, section);
    flow->rate = read_expression(reader, section, "rate");
    if (!equations_have_flux(flow->equations) && !flow->rate)
        return FAIL(error, "%s: an ode needs 'rate', du/dt as an expression of u and t",
                    flow->location);
    Setting capturing;
    TRY(read_choice(section, "shock_capturing", "off|on", &capturing, error));
    if (capturing.value && !flow->equations->is_flow)
        return FAIL(error, "%s: %s is linear and has no shocks; turn shock_capturing off",
                    capturing.location, flow->equations->name);
    flow->captures_shocks = capturing.value;
    TRY(read_free_stream(reader, section, flow, error));
    TRY(read_viscosity(reader, section, flow, error));
    return read_absorbing_layer(section, flow, error);
}
