/* Collecting the defaults that a case took, and applying stored ones. */
#include "io/case/settings.h"

#include "base/text.h"
#include "io/case/keys.h"

const char SETTINGS_OF_FORMAT_6[] = "[flow]\n"
                                    "absorbing_layer = off\n"
                                    "[space]\n"
                                    "stabilization_mach = 1\n"
                                    "[time]\n"
                                    "oversampling = 1\n";

typedef struct {
    const Document *document;
    Document resolved;
} Settings;

/* Records the value of "kind.key" or "kind.name.key", unless the case gives that key itself. A
 * value that came from stored settings stays as it is. */
static void keep_text(Settings *settings, const char *path, const char *value)
{
    const Entry *entry = document_entry(settings->document, path);
    if (entry && !entry->is_default)
        return;
    document_set(&settings->resolved,
                 pool_format(settings->resolved.pool, "%s=%s", path, entry ? entry->text : value),
                 &(Error){{0}});
}

static void keep_number(Settings *settings, const char *path, double value)
{
    keep_text(settings, path, text_numbers(settings->resolved.pool, 1, &value));
}

static void keep_fluid(Settings *settings, const Case *setup)
{
    if (setup->physics.fluid.substance)
        return;
    keep_number(settings, "fluid.gamma", AIR_GAMMA);
    if (setup->is_dimensional)
        keep_number(settings, "fluid.gas_constant", AIR_GAS_CONSTANT);
}

static void keep_viscosity(Settings *settings, const Case *setup)
{
    const Viscosity *viscosity = &setup->physics.viscosity;
    if (!setup->physics.equations->is_viscous || viscosity->is_from_fluid)
        return;
    keep_text(settings, "flow.viscosity", "constant");
    keep_number(settings, "flow.prandtl", viscosity->prandtl);
    if (viscosity->sutherland > 0)
        keep_number(settings, "flow.sutherland_temperature", AIR_SUTHERLAND);
    if (viscosity->sutherland > 0 && !setup->is_dimensional)
        keep_number(settings, "flow.temperature", AIR_TEMPERATURE);
}

/* A boundary that prescribes the turbulence determines the free stream's, which is then no default.
 */
static void keep_turbulence(Settings *settings, const Case *setup)
{
    const Physics *physics = &setup->physics;
    if (!physics->equations->turbulence.count)
        return;
    bool has_intensity = false, has_ratio = false;
    for (const Boundary *b = setup->boundaries; b < setup->boundaries + setup->boundary_count;
         b++) {
        has_intensity |= b->description->prescribed.slots[PRESCRIBED_INTENSITY] != NULL;
        has_ratio |= b->description->prescribed.slots[PRESCRIBED_VISCOSITY_RATIO] != NULL;
    }
    if (!has_intensity)
        keep_number(settings, "flow.turbulence_intensity", physics->stream.intensity);
    if (!has_ratio)
        keep_number(settings, "flow.viscosity_ratio", physics->stream.viscosity_ratio);
    keep_number(settings, "flow.turbulent_prandtl", physics->viscosity.turbulent_prandtl);
}

const char *settings_resolve(Pool *pool, const Document *document, const Case *setup)
{
    Settings settings = {document, {.pool = pool}};
    const Physics *physics = &setup->physics;
    if (physics->equations->is_flow) {
        keep_text(&settings, "flow.shock_capturing", physics->captures_shocks ? "on" : "off");
        keep_text(&settings, "flow.absorbing_layer", "auto");
        keep_number(&settings, "flow.reference_length", physics->length);
        keep_text(&settings, "space.stabilization_mach", "auto");
        keep_viscosity(&settings, setup);
        keep_turbulence(&settings, setup);
        keep_fluid(&settings, setup);
    }
    if (setup->mesh->dim > 0)
        keep_number(&settings, "space.order", setup->order);
    if (!setup->marching)
        keep_text(&settings, "time.oversampling", "auto");
    return document_text(&settings.resolved);
}

Status settings_apply(Document *document, const char *text, const Equations *equations,
                      Error *error)
{
    Document settings;
    TRY(document_parse(document->pool, "its settings", text, &settings, error));
    TRY(keys_identify(&settings, error));
    for (const Section *s = settings.sections; s < settings.sections + settings.count; s++)
        for (const Entry *entry = s->entries; entry < s->entries + s->count; entry++)
            if (key_applies(entry->key, equations))
                document_add_default(document, s, *entry);
    return STATUS_OK;
}
