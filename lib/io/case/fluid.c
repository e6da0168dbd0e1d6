/* Choosing the fluid model, and opening the substance of a real fluid. */
#include "io/case/fluid.h"

#include "io/case/keys.h"
#include "io/case/parameters.h"

#include <string.h>

static const char MODEL_NAMES[] = "ideal|table|helmholtz|peng-robinson";
typedef enum {
    MODEL_IDEAL,
    MODEL_TABLE,
    MODEL_HELMHOLTZ,
    MODEL_PENG_ROBINSON,
    MODEL_OF_CONSTANTS
} FluidChoice;

static const char *const model_keys[] = {
    [MODEL_IDEAL] = "gamma gas_constant",
    [MODEL_TABLE] = "table",
    [MODEL_HELMHOLTZ] = "substance",
    [MODEL_PENG_ROBINSON] = "substance",
    [MODEL_OF_CONSTANTS] =
        "critical_temperature critical_pressure acentric_factor gas_constant heat_capacity",
};

/* Refuses the keys of other models, and requires this model's. But a model that is set on the
 * command line drops the file's keys of other models. */
static Status check_model_keys(Document *document, FluidChoice choice, Error *error)
{
    const Section *fluid = document_section(document, "fluid");
    const Entry *model = section_entry(fluid, "model");
    const char *name = model ? model->text : "ideal",
               *location = model ? model->location : document->name;
    bool drops = model && model->is_set;
    char **keys;
    int count = text_split(document->pool, model_keys[choice], ' ', &keys);
    for (int k = fluid->count - 1; k >= 0; k--) {
        const Entry *entry = &fluid->entries[k];
        bool is_taken = !strcmp(entry->name, "model");
        for (int n = 0; n < count; n++)
            is_taken |= !strcmp(entry->name, keys[n]);
        if (!is_taken && (!drops || entry->is_set))
            return FAIL(error, "%s: model = %s takes no '%s'%s; remove it, or change the model",
                        entry->location, name, entry->name,
                        choice == MODEL_PENG_ROBINSON ? " beside a substance" : "");
        if (!is_taken)
            document_remove(document, "fluid", entry->name);
    }
    for (int n = 0; n < count && choice != MODEL_IDEAL; n++)
        if (!section_entry(fluid, keys[n]))
            return FAIL(error, "%s: model = %s needs the key '%s'%s", location, name, keys[n],
                        choice == MODEL_OF_CONSTANTS ? ", or else 'substance'" : "");
    return STATUS_OK;
}

static Status read_constants(Pool *pool, const Section *fluid, Substance **substance, Error *error)
{
    double gas_constant = section_number(fluid, "gas_constant", 0),
           heat_capacity = section_number(fluid, "heat_capacity", 0);
    Species species = {1, MOLAR_GAS_CONSTANT / gas_constant,
                       section_number(fluid, "critical_temperature", 0),
                       section_number(fluid, "critical_pressure", 0),
                       .acentric = section_number(fluid, "acentric_factor", 0)};
    if (heat_capacity <= gas_constant)
        return FAIL(error, "heat_capacity must be above gas_constant");
    if (species.acentric < -0.4 || species.acentric > 1.5)
        return FAIL(error, "acentric_factor must be from -0.4 to 1.5");
    return substance_from_constants(pool, species, heat_capacity, substance, error);
}

static Status open_substance(Pool *pool, const Section *fluid, FluidChoice choice,
                             const RestartContext *restart, const Substance **substance,
                             Error *error)
{
    Substance *own = NULL;
    const Entry *entry =
        section_entry(fluid, choice == MODEL_OF_CONSTANTS ? "model" : model_keys[choice]);
    const char *folder = restart->folder && !entry->is_set ? restart->folder : "";
    Status status;
    if (choice == MODEL_TABLE)
        status = restart->read_table(
            pool, pool_format(pool, "%s%s", *entry->text == '/' ? "" : folder, entry->text),
            substance, error);
    else {
        status = choice == MODEL_OF_CONSTANTS
                     ? read_constants(pool, fluid, &own, error)
                     : substance_open(pool,
                                      choice == MODEL_HELMHOLTZ ? LAW_HELMHOLTZ : LAW_PENG_ROBINSON,
                                      entry->text, folder, &own, error);
        *substance = own;
    }
    return status == STATUS_OK ? status : FAIL_AT(error, "%s", entry->location);
}

Status fluid_read(Pool *pool, Document *document, const RestartContext *restart,
                  const Substance **substance, Error *error)
{
    const Section *fluid = document_section(document, "fluid");
    const Section *flow = document_section(document, "flow");
    int choice;
    TRY(section_choice(fluid, "model", MODEL_NAMES, &choice, error));
    if (choice == MODEL_PENG_ROBINSON && !section_entry(fluid, "substance"))
        choice = MODEL_OF_CONSTANTS;
    TRY(check_model_keys(document, (FluidChoice)choice, error));
    *substance = NULL;
    if (choice == MODEL_IDEAL)
        return STATUS_OK;
    if (section_entry(flow, "mach"))
        return FAIL(error,
                    "%s: mach sets the units of an ideal gas, and model = %s is in SI; remove it, "
                    "and give the free "
                    "stream's state and velocity in [initial]",
                    section_entry(flow, "mach")->location, section_entry(fluid, "model")->text);
    TRY(parameters_check_real_fluid(document, error));
    *substance = restart->substance;
    if (*substance)
        return STATUS_OK;
    if (!restart->read_table)
        return FAIL(error, "its fluid is missing");
    return open_substance(pool, fluid, (FluidChoice)choice, restart, substance, error);
}
