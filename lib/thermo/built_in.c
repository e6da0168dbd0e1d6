/* The built-in equations of state, from their published coefficients. Energy and entropy have the
 * same zeros as in CoolProp. */
#include "thermo/equation.h"

// clang-format off
#define CONSTANTS(a1, a2) {TERM_POWER, {a1}}, {TERM_POWER, {a2, 1}}
#define LOG_TAU(n) {TERM_LOGARITHM, {n}}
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

#define MOLAR(mass, r, density) .molar_mass = (mass), .gas_constant = (r) / (mass), .reducing_density = (density) * (mass)
#define RANGE(triple, hottest, pressure) .least_temperature = (triple), .most_temperature = (hottest), .most_pressure = (pressure)
#define TERMS(list) .term_count = LENGTH(list), .terms = (list)

const Equation built_in_equations[] = {
    {"MM", "Thol et al., Fluid Phase Equilibria 418 (2016)", MOLAR(0.16237752, 8.3144621, 1653),
     .acentric = 0.418, .reducing_temperature = 518.7, RANGE(204.93, 673, 30e6), TERMS(mm)},
    {"MDM", "Thol et al., J. Chem. Eng. Data 62 (2017)", MOLAR(0.23653146, 8.3144621, 1134),
     .acentric = 0.52807, .reducing_temperature = 565.3609, RANGE(187.2, 575, 130e6), TERMS(mdm)},
    {"R1234yf", "Lemmon and Akasaka, Int. J. Thermophys. 43 (2022)", MOLAR(0.1140416, 8.314462618, 4180),
     .acentric = 0.276, .reducing_temperature = 367.85, RANGE(121.6, 410, 100e6), TERMS(r1234yf)},
    {"CO2", "Span and Wagner, J. Phys. Chem. Ref. Data 25 (1996)", MOLAR(0.0440098, 8.31451, 10624.9063),
     .acentric = 0.22394, .reducing_temperature = 304.1282, RANGE(216.592, 2000, 800e6), TERMS(co2)},
    {NULL},
};
// clang-format on
