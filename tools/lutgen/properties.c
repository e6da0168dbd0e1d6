/* A state as a row of properties, and the scales of their errors. */
#include "properties.h"

const Column property_columns[PROPERTY_COUNT] = {
    {"T", "K", "temperature"},
    {"rho", "kg m-3", "density"},
    {"p", "Pa", "pressure"},
    {"e", "J kg-1", "energy"},
    {"h", "J kg-1", "enthalpy"},
    {"s", "J kg-1 K-1", "entropy"},
    {"c", "m s-1", "speed of sound"},
    {"cp", "J kg-1 K-1", "heat capacity at constant pressure"},
    {"cv", "J kg-1 K-1", "heat capacity at constant volume"},
    {"dpdrho_e", "m2 s-2", "dp/drho at constant energy"},
    {"dpde_rho", "kg m-3", "dp/de at constant density"},
    {"Z", "1", "compressibility factor"},
    {"mu", "Pa s", "viscosity"},
    {"k", "W m-1 K-1", "thermal conductivity"},
};

void properties_list(const Properties *state, Transport transport, double gas_constant,
                     double values[PROPERTY_COUNT])
{
    double flow_work = state->pressure.value / state->density;
    values[PROPERTY_T] = state->temperature.value;
    values[PROPERTY_RHO] = state->density;
    values[PROPERTY_P] = state->pressure.value;
    values[PROPERTY_E] = state->energy;
    values[PROPERTY_H] = state->energy + flow_work;
    values[PROPERTY_S] = state->entropy;
    values[PROPERTY_C] = sqrt(properties_sound_squared(state));
    /* cp has a pole at the critical point, beyond which a table's may be negative. */
    values[PROPERTY_CP] = fabs(properties_heat_capacity(state));
    values[PROPERTY_CV] = 1 / state->temperature.y;
    values[PROPERTY_DPDRHO] = state->pressure.x / state->density;
    values[PROPERTY_DPDE] = state->pressure.y;
    values[PROPERTY_Z] = flow_work / (gas_constant * state->temperature.value);
    values[PROPERTY_MU] = transport.viscosity.value;
    values[PROPERTY_K] = transport.conductivity.value;
}

void properties_scales(const double values[PROPERTY_COUNT], double gas_constant,
                       double scales[PROPERTY_COUNT])
{
    double sound_squared = values[PROPERTY_C] * values[PROPERTY_C];
    for (Property k = 0; k < PROPERTY_COUNT; k++)
        scales[k] = fabs(values[k]);
    scales[PROPERTY_RHO] = scales[PROPERTY_E] = scales[PROPERTY_H] = scales[PROPERTY_Z] = INFINITY;
    scales[PROPERTY_P] = fmax(scales[PROPERTY_P], 0.01 * values[PROPERTY_RHO] * sound_squared);
    scales[PROPERTY_S] = gas_constant;
    scales[PROPERTY_CP] *= fmax(1, values[PROPERTY_CP] / (10 * values[PROPERTY_CV]));
    scales[PROPERTY_DPDRHO] = sound_squared;
    scales[PROPERTY_DPDE] = fmax(scales[PROPERTY_DPDE], 0.01 * values[PROPERTY_RHO]);
}
