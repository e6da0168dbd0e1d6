/* The built-in equations of state, from their published coefficients. Energy and entropy have the
 * same zeros as in CoolProp. */
#include "thermo/equation.h"

#include "thermo/published.h"

#include <string.h>

// clang-format off
#define CONSTANTS(a1, a2) {TERM_POWER, {a1}}, {TERM_POWER, {a2, 1}}
#define LOG_TAU(n) {TERM_LOGARITHM, {n}}
#define TAU_POWER(n, t) {TERM_POWER, {n, t}}
#define EINSTEIN(n, t) {TERM_EINSTEIN, {n, -(t), 1, -1}}
#define POWER(n, d, t, l) {TERM_EXPONENTIAL, {n, d, t, (l) > 0, l}}
#define GAUSSIAN(...) {TERM_GAUSSIAN, {__VA_ARGS__}}
#define NONANALYTIC(...) {TERM_NONANALYTIC, {__VA_ARGS__}}

static const Term mm[] = {
    LOG_TAU(3),
    EINSTEIN(19.74, 6.940427993),               EINSTEIN(29.58, 2.699055331),
    EINSTEIN(18.59, 0.038557933),               EINSTEIN(4.87, 12.14574899),
    CONSTANTS(72.1107541562, -10.4314993483),
    POWER(0.05063651, 4, 1, 0),                 POWER(8.604724, 1, 0.346, 0),
    POWER(-9.179684, 1, 0.46, 0),               POWER(-1.146325, 2, 1.01, 0),
    POWER(0.4878559, 3, 0.59, 0),               POWER(-2.434088, 1, 2.6, 2),
    POWER(-1.621326, 3, 3.33, 2),               POWER(0.6239872, 2, 0.75, 1),
    POWER(-2.306057, 2, 2.95, 2),               POWER(-0.05555096, 7, 0.93, 1),
    GAUSSIAN(9.385015, 1, 1.33, 1.0334, 0.8927, 0.4707, 1.7754),
    GAUSSIAN(-2.493508, 1, 1.68, 1.544, 0.5957, 0.32, 0.692),
    GAUSSIAN(-3.308032, 3, 1.7, 1.113, 0.559, 0.404, 1.242),
    GAUSSIAN(-0.1885803, 3, 3.08, 1.113, 1.056, 0.517, 0.421),
    GAUSSIAN(-0.09883865, 1, 5.41, 1.11, 1.3, 0.432, 0.406),
    GAUSSIAN(0.111109, 2, 1.4, 7.2, 0.106, 7.2, 0.163),
    GAUSSIAN(0.1061928, 3, 1.1, 1.45, 0.181, 1.2, 0.795),
    GAUSSIAN(-0.01452454, 1, 5.3, 4.73, 0.525, 35.8, 0.88),
};

static const Term mdm[] = {
    CONSTANTS(117.9946064218, -19.6600754238),
    LOG_TAU(3),
    EINSTEIN(28.817, 0.0353756335),             EINSTEIN(46.951, 2.7769872306),
    EINSTEIN(31.054, 8.3132738751),
    POWER(0.05039724, 4, 1, 0),                 POWER(1.189992, 1, 0.188, 0),
    POWER(-2.468723, 1, 1.03, 0),               POWER(-0.743856, 2, 0.7, 0),
    POWER(0.4434056, 3, 0.464, 0),              POWER(-1.371359, 1, 2.105, 2),
    POWER(-1.529621, 3, 1.376, 2),              POWER(0.4445898, 2, 0.8, 1),
    POWER(-1.009921, 2, 1.8, 2),                POWER(-0.05903694, 7, 1.005, 1),
    GAUSSIAN(3.515188, 1, 0.7, 0.986, 0.928, 0.966, 1.25),
    GAUSSIAN(0.08367608, 1, 0.66, 1.715, 2.081, 0.237, 1.438),
    GAUSSIAN(1.646856, 3, 1.138, 0.837, 0.282, 0.954, 0.894),
    GAUSSIAN(-0.2851917, 2, 1.56, 1.312, 1.496, 0.861, 0.9),
    GAUSSIAN(-2.457571, 2, 1.31, 1.191, 0.805, 0.909, 0.899),
};

static const Term r1234yf[] = {
    CONSTANTS(-12.081525543189, 8.52896238365),
    LOG_TAU(3),
    EINSTEIN(8.65, 1.3918716868288703),         EINSTEIN(9.75, 4.268044039690091),
    EINSTEIN(2.11, 12.233247247519369),
    POWER(0.0340387, 4, 1, 0),                  POWER(1.912859, 1, 0.222, 0),
    POWER(-2.1984719881617, 1, 0.61, 0),        POWER(-0.8147645305033, 2, 1.122, 0),
    POWER(0.2288282, 3, 0.5, 0),                POWER(-1.65436, 1, 2.14, 2),
    POWER(-1.446628, 3, 2.284, 2),              POWER(0.5961722, 2, 1.05, 1),
    POWER(-0.6148209, 2, 2.33, 2),              POWER(-0.0180069, 7, 0.778, 1),
    GAUSSIAN(0.2845275, 1, 1, 28.1, 0.96, 1016, 1.061),
    GAUSSIAN(-0.3050809, 1, 2, 28, 0.96, 1000, 1.062),
    GAUSSIAN(2.198935, 1, 1.236, 1.307, 0.853, 1.16, 1.3),
    GAUSSIAN(-0.4270329, 1, 1.6, 1.96, 1.15, 1.2, 1.04),
    GAUSSIAN(-0.4015581, 1, 1.85, 1.25, 1.3, 1.26, 1),
    GAUSSIAN(0.1179587, 1, 0.7, 1, 1.5, 1.6, 1.14),
    GAUSSIAN(-0.3141002, 1, 1.75, 2.2, 0.762, 0.87, 1.1),
};

static const Term co2[] = {
    CONSTANTS(8.37304456, -3.70454304),
    LOG_TAU(2.5),
    EINSTEIN(1.99427042, 3.15163),              EINSTEIN(0.62105248, 6.1119),
    EINSTEIN(0.41195293, 6.77708),              EINSTEIN(1.04028922, 11.32384),
    EINSTEIN(0.08327678, 27.08792),
    CONSTANTS(-14.4979156224319, 8.82013935801453),
    POWER(0.388568232032, 1, 0, 0),             POWER(2.93854759427, 1, 0.75, 0),
    POWER(-5.5867188535, 1, 1, 0),              POWER(-0.767531995925, 1, 2, 0),
    POWER(0.317290055804, 2, 0.75, 0),          POWER(0.548033158978, 2, 2, 0),
    POWER(0.122794112203, 3, 0.75, 0),          POWER(2.16589615432, 1, 1.5, 1),
    POWER(1.58417351097, 2, 1.5, 1),            POWER(-0.231327054055, 4, 2.5, 1),
    POWER(0.0581169164314, 5, 0, 1),            POWER(-0.553691372054, 5, 1.5, 1),
    POWER(0.489466159094, 5, 2, 1),             POWER(-0.0242757398435, 6, 0, 1),
    POWER(0.0624947905017, 6, 1, 1),            POWER(-0.121758602252, 6, 2, 1),
    POWER(-0.370556852701, 1, 3, 2),            POWER(-0.0167758797004, 1, 6, 2),
    POWER(-0.11960736638, 4, 3, 2),             POWER(-0.0456193625088, 4, 6, 2),
    POWER(0.0356127892703, 4, 8, 2),            POWER(-0.00744277271321, 7, 6, 2),
    POWER(-0.00173957049024, 8, 0, 2),          POWER(-0.0218101212895, 2, 7, 3),
    POWER(0.0243321665592, 3, 12, 3),           POWER(-0.0374401334235, 3, 16, 3),
    POWER(0.143387157569, 5, 22, 4),            POWER(-0.134919690833, 5, 24, 4),
    POWER(-0.0231512250535, 6, 16, 4),          POWER(0.0123631254929, 7, 24, 4),
    POWER(0.00210583219729, 8, 8, 4),           POWER(-0.000339585190264, 10, 2, 4),
    POWER(0.00559936517716, 4, 28, 5),          POWER(-0.000303351180556, 8, 14, 6),
    GAUSSIAN(-213.654886883, 2, 1, 25, 1, 325, 1.16),
    GAUSSIAN(26641.5691493, 2, 0, 25, 1, 300, 1.19),
    GAUSSIAN(-24027.2122046, 2, 1, 25, 1, 300, 1.19),
    GAUSSIAN(-283.41603424, 3, 3, 15, 1, 275, 1.25),
    GAUSSIAN(212.472844002, 3, 3, 20, 1, 275, 1.22),
    NONANALYTIC(-0.666422765408, 3.5, 0.875, 0.3, 0.7, 0.3, 10, 275),
    NONANALYTIC(0.726086323499, 3.5, 0.925, 0.3, 0.7, 0.3, 10, 275),
    NONANALYTIC(0.0550686686128, 3, 0.875, 0.3, 0.7, 1, 12.5, 275),
};

static const Term water[] = {
    CONSTANTS(-8.3204464837497, 6.6832105275932),
    LOG_TAU(3.00632),
    EINSTEIN(0.012436, 1.28728967),             EINSTEIN(0.97315, 3.53734222),
    EINSTEIN(1.2795, 7.74073708),               EINSTEIN(0.96956, 9.24437796),
    EINSTEIN(0.24873, 27.5075105),
    POWER(0.012533547935523, 1, -0.5, 0),       POWER(7.8957634722828, 1, 0.875, 0),
    POWER(-8.7803203303561, 1, 1, 0),           POWER(0.31802509345418, 2, 0.5, 0),
    POWER(-0.26145533859358, 2, 0.75, 0),       POWER(-0.0078199751687981, 3, 0.375, 0),
    POWER(0.0088089493102134, 4, 1, 0),         POWER(-0.66856572307965, 1, 4, 1),
    POWER(0.20433810950965, 1, 6, 1),           POWER(-6.6212605039687e-05, 1, 12, 1),
    POWER(-0.19232721156002, 2, 1, 1),          POWER(-0.25709043003438, 2, 5, 1),
    POWER(0.16074868486251, 3, 4, 1),           POWER(-0.040092828925807, 4, 2, 1),
    POWER(3.9343422603254e-07, 4, 13, 1),       POWER(-7.5941377088144e-06, 5, 9, 1),
    POWER(0.00056250979351888, 7, 3, 1),        POWER(-1.5608652257135e-05, 9, 4, 1),
    POWER(1.1537996422951e-09, 10, 11, 1),      POWER(3.6582165144204e-07, 11, 4, 1),
    POWER(-1.3251180074668e-12, 13, 13, 1),     POWER(-6.2639586912454e-10, 15, 1, 1),
    POWER(-0.10793600908932, 1, 7, 2),          POWER(0.017611491008752, 2, 1, 2),
    POWER(0.22132295167546, 2, 9, 2),           POWER(-0.40247669763528, 2, 10, 2),
    POWER(0.58083399985759, 3, 10, 2),          POWER(0.0049969146990806, 4, 3, 2),
    POWER(-0.031358700712549, 4, 7, 2),         POWER(-0.74315929710341, 4, 10, 2),
    POWER(0.4780732991548, 5, 10, 2),           POWER(0.020527940895948, 6, 6, 2),
    POWER(-0.13636435110343, 6, 10, 2),         POWER(0.014180634400617, 7, 10, 2),
    POWER(0.0083326504880713, 9, 1, 2),         POWER(-0.029052336009585, 9, 2, 2),
    POWER(0.038615085574206, 9, 3, 2),          POWER(-0.020393486513704, 9, 4, 2),
    POWER(-0.0016554050063734, 9, 8, 2),        POWER(0.0019955571979541, 10, 6, 2),
    POWER(0.00015870308324157, 10, 9, 2),       POWER(-1.638856834253e-05, 12, 8, 2),
    POWER(0.043613615723811, 3, 16, 3),         POWER(0.034994005463765, 4, 22, 3),
    POWER(-0.076788197844621, 4, 23, 3),        POWER(0.022446277332006, 5, 23, 3),
    POWER(-6.2689710414685e-05, 14, 10, 4),     POWER(-5.5711118565645e-10, 3, 50, 6),
    POWER(-0.19905718354408, 6, 44, 6),         POWER(0.31777497330738, 6, 46, 6),
    POWER(-0.11841182425981, 6, 50, 6),
    GAUSSIAN(-31.306260323435, 3, 0, 20, 1, 150, 1.21),
    GAUSSIAN(31.546140237781, 3, 1, 20, 1, 150, 1.21),
    GAUSSIAN(-2521.3154341695, 3, 4, 20, 1, 250, 1.25),
    NONANALYTIC(-0.14874640856724, 3.5, 0.85, 0.3, 0.32, 0.2, 28, 700),
    NONANALYTIC(0.31806110878444, 3.5, 0.95, 0.3, 0.32, 0.2, 32, 800),
};

static const Term nitrogen[] = {
    CONSTANTS(-12.76952708, -0.00784163),
    LOG_TAU(2.5),
    TAU_POWER(-0.0001934819, -1),               TAU_POWER(-1.247742e-05, -2),
    TAU_POWER(6.678326e-08, -3),
    EINSTEIN(1.012941, 26.6578784709015),
    POWER(0.924803575275, 1, 0.25, 0),          POWER(-0.492448489428, 1, 0.875, 0),
    POWER(0.661883336938, 2, 0.5, 0),           POWER(-1.92902649201, 2, 0.875, 0),
    POWER(-0.0622469309629, 3, 0.375, 0),       POWER(0.349943957581, 3, 0.75, 0),
    POWER(0.564857472498, 1, 0.5, 1),           POWER(-1.61720005987, 1, 0.75, 1),
    POWER(-0.481395031883, 1, 2, 1),            POWER(0.421150636384, 3, 1.25, 1),
    POWER(-0.0161962230825, 3, 3.5, 1),         POWER(0.172100994165, 4, 1, 1),
    POWER(0.00735448924933, 6, 0.5, 1),         POWER(0.0168077305479, 6, 3, 1),
    POWER(-0.00107626664179, 7, 0, 1),          POWER(-0.0137318088513, 7, 2.75, 1),
    POWER(0.000635466899859, 8, 0.75, 1),       POWER(0.00304432279419, 8, 2.5, 1),
    POWER(-0.0435762336045, 1, 4, 2),           POWER(-0.0723174889316, 2, 6, 2),
    POWER(0.0389644315272, 3, 6, 2),            POWER(-0.021220136391, 4, 3, 2),
    POWER(0.00408822981509, 5, 3, 2),           POWER(-5.51990017984e-05, 8, 6, 2),
    POWER(-0.0462016716479, 4, 16, 3),          POWER(-0.00300311716011, 5, 11, 3),
    POWER(0.0368825891208, 5, 15, 3),           POWER(-0.0025585684622, 8, 12, 3),
    POWER(0.00896915264558, 3, 12, 4),          POWER(-0.0044151337035, 5, 7, 4),
    POWER(0.00133722924858, 6, 4, 4),           POWER(0.000264832491957, 9, 16, 4),
    GAUSSIAN(19.6688194015, 1, 0, 20, 1, 325, 1.16),
    GAUSSIAN(-20.911560073, 1, 1, 20, 1, 325, 1.16),
    GAUSSIAN(0.0167788306989, 3, 2, 15, 1, 300, 1.13),
    GAUSSIAN(2627.67566274, 2, 3, 25, 1, 275, 1.25),
};

static const Term propane[] = {
    CONSTANTS(-4.970583, 4.29352),
    LOG_TAU(3),
    EINSTEIN(3.043, 1.062478),                  EINSTEIN(5.874, 3.344237),
    EINSTEIN(9.337, 5.363757),                  EINSTEIN(7.922, 11.762957),
    POWER(0.042910051, 4, 1, 0),                POWER(1.7313671, 1, 0.33, 0),
    POWER(-2.4516524, 1, 0.8, 0),               POWER(0.34157466, 2, 0.43, 0),
    POWER(-0.46047898, 2, 0.9, 0),              POWER(-0.66847295, 1, 2.46, 1),
    POWER(0.20889705, 3, 2.09, 1),              POWER(0.19421381, 6, 0.88, 1),
    POWER(-0.22917851, 6, 1.09, 1),             POWER(-0.60405866, 2, 3.25, 2),
    POWER(0.066680654, 3, 4.62, 2),
    GAUSSIAN(0.017534618, 1, 0.76, 0.963, 1.283, 2.33, 0.684),
    GAUSSIAN(0.33874242, 1, 2.5, 1.977, 0.6936, 3.47, 0.829),
    GAUSSIAN(0.22228777, 1, 2.75, 1.917, 0.788, 3.15, 1.419),
    GAUSSIAN(-0.23219062, 2, 3.05, 2.307, 0.473, 3.19, 0.817),
    GAUSSIAN(-0.09220694, 2, 2.55, 2.546, 0.8577, 0.92, 1.5),
    GAUSSIAN(-0.47575718, 4, 8.4, 3.28, 0.271, 18.8, 1.426),
    GAUSSIAN(-0.017486824, 1, 6.75, 14.6, 0.948, 547.8, 1.093),
};

static const Term r134a[] = {
    CONSTANTS(-1.019535, 9.047135),
    LOG_TAU(-1.629789),
    TAU_POWER(-9.723916, -0.5),                 TAU_POWER(-3.92717, -0.75),
    POWER(0.05586817, 2, -0.5, 0),              POWER(0.498223, 1, 0, 0),
    POWER(0.02458698, 3, 0, 0),                 POWER(0.0008570145, 6, 0, 0),
    POWER(0.0004788584, 6, 1.5, 0),             POWER(-1.800808, 1, 1.5, 0),
    POWER(0.2671641, 1, 2, 0),                  POWER(-0.04781652, 2, 2, 0),
    POWER(0.01423987, 5, 1, 1),                 POWER(0.3324062, 2, 3, 1),
    POWER(-0.007485907, 2, 5, 1),               POWER(0.0001017263, 4, 1, 2),
    POWER(-0.5184567, 1, 5, 2),                 POWER(-0.08692288, 4, 5, 2),
    POWER(0.2057144, 1, 6, 2),                  POWER(-0.005000457, 2, 10, 2),
    POWER(0.0004603262, 4, 10, 2),              POWER(-0.003497836, 1, 10, 3),
    POWER(0.006995038, 5, 18, 3),               POWER(-0.01452184, 3, 22, 3),
    POWER(-0.0001285458, 10, 50, 4),
};

/* The melting line of CO2: Span and Wagner (1996), equation 3.10. */
static const MeltingSegment dry_ice[] = {
    {216.592, 216.592, 1, 517950, {517950 * 1955.539, 517950 * 2055.4593}, {1, 2}}};

/* The Simon-Glatzel equation, p = p0 + a ((T / T0)^c - 1). */
#define SIMON(t0, p0, a, c) {t0, t0, 0, (p0) - (a), {a}, {c}}

/* Ice VI, by IAPWS (2011); nitrogen by Span et al. (2000); propane by Reeves, Scott and Babb (1964). */
static const MeltingSegment ice[] = {SIMON(273.31, 632.4e6, 632.4e6 * 1.07476, 4.6)};
static const MeltingSegment solid_nitrogen[] = {SIMON(63.151, 12523, 12523 * 12798.61, 1.78963)};
static const MeltingSegment solid_propane[] = {SIMON(85.525, 0.000172, 718e6, 1.283)};

#define MOLAR(mass, r, density) .molar_mass = (mass), .gas_constant = (r) / (mass), .reducing_density = (density) * (mass)
#define RANGE(triple, t_max, pressure) .min_temperature = (triple), .max_temperature = (t_max), .max_pressure = (pressure)
#define TERMS(list) .term_count = LENGTH(list), .terms = (list)
#define MELTING(list) .melting = {LENGTH(list), list}

const EquationOfState built_in_equations[] = {
    {"MM", "Thol et al., Fluid Phase Equilibria 418 (2016)", MOLAR(0.16237752, 8.3144621, 1653),
     .acentric = 0.418, .reducing_temperature = 518.7, RANGE(204.93, 673, 30e6), TERMS(mm)},
    {"MDM", "Thol et al., J. Chem. Eng. Data 62 (2017)", MOLAR(0.23653146, 8.3144621, 1134),
     .acentric = 0.52807, .reducing_temperature = 565.3609, RANGE(187.2, 575, 130e6), TERMS(mdm)},
    {"R1234yf", "Lemmon and Akasaka, Int. J. Thermophys. 43 (2022)", MOLAR(0.1140416, 8.314462618, 4180),
     .acentric = 0.276, .reducing_temperature = 367.85, RANGE(121.6, 410, 100e6), TERMS(r1234yf),
     .transport = &r1234yf_correlations, .polar_fraction = 1},
    {"CO2", "Span and Wagner, J. Phys. Chem. Ref. Data 25 (1996)", MOLAR(0.0440098, 8.31451, 10624.9063),
     .acentric = 0.22394, .reducing_temperature = 304.1282, RANGE(216.592, 2000, 800e6), TERMS(co2),
     .transport = &co2_correlations, MELTING(dry_ice)},
    {"Water", "Wagner and Pruss, J. Phys. Chem. Ref. Data 31 (2002)", MOLAR(0.018015268, 8.314371357587, 17873.7279956091),
     .acentric = 0.3442920843, .reducing_temperature = 647.096, RANGE(273.16, 2000, 1000e6), TERMS(water),
     .transport = &water_correlations, MELTING(ice), .polar_fraction = 1},
    {"Nitrogen", "Span et al., J. Phys. Chem. Ref. Data 29 (2000)", MOLAR(0.02801348, 8.31451, 11183.9014645806),
     .acentric = 0.0372, .reducing_temperature = 126.192, RANGE(63.151, 2000, 2200e6), TERMS(nitrogen),
     .transport = &nitrogen_correlations, MELTING(solid_nitrogen)},
    {"Propane", "Lemmon, McLinden and Wagner, J. Chem. Eng. Data 54 (2009)", MOLAR(0.04409562, 8.314472, 5000),
     .acentric = 0.1521, .reducing_temperature = 369.89, RANGE(85.525, 650, 1000e6), TERMS(propane),
     .transport = &propane_correlations, MELTING(solid_propane)},
    {"R134a", "Tillner-Roth and Baehr, J. Phys. Chem. Ref. Data 23 (1994)", MOLAR(0.102032, 8.314471, 4978.830171),
     .acentric = 0.32684, .reducing_temperature = 374.18, RANGE(169.85, 455, 70e6), TERMS(r134a),
     .transport = &r134a_correlations, .polar_fraction = 1},
    {NULL},
};
// clang-format on

const EquationOfState *reference_equation(int number)
{
    static const char *const names[REFERENCE_FLUIDS] = {"Nitrogen", "Propane", "R134a"};
    const EquationOfState *equation = built_in_equations;
    while (strcmp(equation->name, names[number]) != 0)
        equation++;
    return equation;
}
