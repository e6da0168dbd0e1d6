/* The coefficients of published transport correlations, in the forms of correlation.h. Each part
 * starts with its reducing temperature and density. */
#include "thermo/published.h"

#include "base/pool.h"

#include <math.h>
#include <string.h>

// clang-format off
#define M(n, t, d) {n, t, d, 0, 0}
#define SERIES(...) {sizeof((Monomial[]){__VA_ARGS__}) / sizeof(Monomial), (const Monomial[]){__VA_ARGS__}}
#define PART(form, t0, rho0, ...) &(const Correlation){CORRELATION_##form, t0, rho0, __VA_ARGS__}

/* The second viscosity virial coefficient of Rainwater and Friend, as Vogel et al. (1998) fitted it,
 * times the density. It is reduced by epsilon / k, and by one molecule in a cube of side sigma. */
static const Monomial second_virial[] = {
    M(-19.572881, 0, 1), M(219.73999, 0.25, 1), M(-1015.3226, 0.5, 1), M(2471.0125, 0.75, 1),
    M(-3375.1717, 1, 1), M(2491.6597, 1.25, 1), M(-787.26086, 1.5, 1), M(14.085455, 2.5, 1),
    M(-0.34664158, 5.5, 1),
};
#define RAINWATER_FRIEND(epsilon, sigma, molar_mass) \
    PART(DILUTE_MULTIPLE, epsilon, (molar_mass) / (AVOGADRO * (sigma) * (sigma) * (sigma)), \
         .series = {{LENGTH(second_virial), second_virial}})

#define OLCHOWY_SENGERS(tc, rhoc, pc, r0, gamma, susceptibility, length, cutoff, reference) \
    PART(CRITICAL_CONDUCTIVITY, tc, rhoc, \
         .c = {(r0) * BOLTZMANN, 0.63 / (gamma), susceptibility, length, cutoff, reference, pc})

/* The residual viscosity is reduced by the liquid at the triple point, with its unit eta_tL. */
#define CO2_UNIT 9.436075734e-05
const Correlations co2_correlations = {
    "Laesecke and Muzny, J. Phys. Chem. Ref. Data 46 (2017)",
    "Huber et al., J. Phys. Chem. Ref. Data 45 (2016)", {
    [PART_DILUTE_VISCOSITY] = PART(CO2_DILUTE_VISCOSITY, 1, 1, .c = {
        1749.35489318835, -369.069300007128, 5423856.34887691, -2.21283852168356,
        -269503.247933569, 73145.021531826, 5.34368649509278}),
    [PART_INITIAL_VISCOSITY] = RAINWATER_FRIEND(200.76, 0.378421e-9, 0.0440098),
    [PART_RESIDUAL_VISCOSITY] = PART(RATIONAL, 216.592, 1178.53, .series = {
        SERIES(M(CO2_UNIT * 0.360603235428487, -1, 3)),
        SERIES(M(CO2_UNIT, 0, 2), M(CO2_UNIT, 0, 8.06282737481277)),
        SERIES(M(1, -1, 0), M(-0.121550806591497, 0, 0))}),
    [PART_DILUTE_CONDUCTIVITY] = PART(RATIONAL, 304.1282, 1, .series = {{0}, SERIES(M(1e-3, -0.5, 0)),
        SERIES(M(0.0151874307, 0, 0), M(0.028067404, 1, 0), M(0.022856419, 2, 0), M(-0.0074162421, 3, 0))}),
    [PART_RESIDUAL_CONDUCTIVITY] = PART(RATIONAL, 304.1282, 467.6, .series = {SERIES(
        M(0.0100128, 0, 1), M(0.0560488, 0, 2), M(-0.081162, 0, 3), M(0.0624337, 0, 4),
        M(-0.0206336, 0, 5), M(0.00253248, 0, 6), M(0.00430829, -1, 1), M(-0.0358563, -1, 2),
        M(0.067148, -1, 3), M(-0.0522855, -1, 4), M(0.0174571, -1, 5), M(-0.00196414, -1, 6))}),
    [PART_CRITICAL_CONDUCTIVITY] =
        OLCHOWY_SENGERS(304.1282, 467.6, 7.3773e6, 1.02, 1.239, 0.052, 0.15e-9, 2.5e9, 456.19)}};

/* IAPWS gives the amplitude of the conductivity's enhancement as Lambda = 177.8514. */
#define WATER_R0 (177.8514e-9 * 6 * M_PI / (322 * 461.51805 * 647.096 * 2.5e9 * BOLTZMANN))
const Correlations water_correlations = {
    "IAPWS 2008: Huber et al., J. Phys. Chem. Ref. Data 38 (2009)",
    "IAPWS 2011: Huber et al., J. Phys. Chem. Ref. Data 41 (2012)", {
    [PART_DILUTE_VISCOSITY] = PART(RATIONAL, 647.096, 322, .series = {{0}, SERIES(M(1e-4, -0.5, 0)),
        SERIES(M(1.67752, 0, 0), M(2.20462, 1, 0), M(0.6366564, 2, 0), M(-0.241605, 3, 0))}),
    [PART_RESIDUAL_VISCOSITY] = PART(IAPWS, 647.096, 322, .series = {SERIES(
        M(0.520094, 0, 0), M(0.0850895, 1, 0), M(-1.08374, 2, 0), M(-0.289555, 3, 0),
        M(0.222531, 0, 1), M(0.999115, 1, 1), M(1.88797, 2, 1), M(1.26613, 3, 1), M(0.120573, 5, 1),
        M(-0.281378, 0, 2), M(-0.906851, 1, 2), M(-0.772479, 2, 2), M(-0.489837, 3, 2),
        M(-0.25704, 4, 2), M(0.161913, 0, 3), M(0.257399, 1, 3), M(-0.0325372, 0, 4),
        M(0.0698452, 3, 4), M(0.00872102, 4, 5), M(-0.00435673, 3, 6), M(-0.000593264, 5, 6))}),
    [PART_CRITICAL_VISCOSITY] = PART(CRITICAL_VISCOSITY, 647.096, 322, .c = {
        0.068, 0.63 / 1.239, 0.06, 0.13e-9, 1 / 1.1e-9, 1.5 * 647.096, 22.064e6, 1 / 1.9e-9}),
    [PART_DILUTE_CONDUCTIVITY] = PART(RATIONAL, 647.096, 322, .series = {{0}, SERIES(M(1e-3, -0.5, 0)), SERIES(
        M(0.002443221, 0, 0), M(0.01323095, 1, 0), M(0.006770357, 2, 0), M(-0.003454586, 3, 0),
        M(0.0004096266, 4, 0))}),
    [PART_RESIDUAL_CONDUCTIVITY] = PART(IAPWS, 647.096, 322, .series = {SERIES(
        M(1.60397357, 0, 0), M(-0.646013523, 0, 1), M(0.111443906, 0, 2), M(0.102997357, 0, 3),
        M(-0.0504123634, 0, 4), M(0.00609859258, 0, 5), M(2.33771842, 1, 0), M(-2.78843778, 1, 1),
        M(1.53616167, 1, 2), M(-0.463045512, 1, 3), M(0.0832827019, 1, 4), M(-0.00719201245, 1, 5),
        M(2.19650529, 2, 0), M(-4.54580785, 2, 1), M(3.55777244, 2, 2), M(-1.40944978, 2, 3),
        M(0.275418278, 2, 4), M(-0.0205938816, 2, 5), M(-1.21051378, 3, 0), M(1.60812989, 3, 1),
        M(-0.621178141, 3, 2), M(0.0716373224, 3, 3), M(-2.720337, 4, 0), M(4.57586331, 4, 1),
        M(-3.18369245, 4, 2), M(1.1168348, 4, 3), M(-0.19268305, 4, 4), M(0.012913842, 4, 5))}),
    [PART_CRITICAL_CONDUCTIVITY] =
        OLCHOWY_SENGERS(647.096, 322, 22.064e6, WATER_R0, 1.239, 0.06, 0.13e-9, 2.5e9, 1.5 * 647.096)}};

const Correlations r1234yf_correlations = {
    "Huber and Assael, Int. J. Refrig. 71 (2016)",
    "Perkins and Huber, J. Chem. Eng. Data 56 (2011)", {
    [PART_DILUTE_VISCOSITY] = PART(RATIONAL, 1, 1, .series = {{0},
        SERIES(M(-836950e-6, 0, 0), M(6336.28e-6, -1, 0), M(-2.3547e-6, -2, 0), M(0.0395563e-6, -3, 0)),
        SERIES(M(39509.1, 0, 0), M(121.018, -1, 0), M(1, -2, 0))}),
    [PART_INITIAL_VISCOSITY] = RAINWATER_FRIEND(275, 0.531e-9, 0.1140416),
    [PART_RESIDUAL_VISCOSITY] = PART(HARD_SPHERE, 367.85, 475.553, .c = {1e-6}, .series = {
        SERIES(M(-0.1942591, 0, 0), M(-2.079577245, 0, 1)),
        SERIES(M(-43.47027288, 1, 1)), SERIES(M(-3.53682791, 0, 0), M(1, 0, 1))}),
    [PART_DILUTE_CONDUCTIVITY] = PART(RATIONAL, 367.85, 1, .series = {
        SERIES(M(-0.0102778, 0, 0), M(0.0291098, -1, 0), M(0.000860643, -2, 0))}),
    [PART_RESIDUAL_CONDUCTIVITY] = PART(RATIONAL, 367.85, 475.55, .series = {SERIES(
        M(-0.0368219, 0, 1), M(0.0883226, 0, 2), M(-0.0705909, 0, 3), M(0.0259026, 0, 4),
        M(-0.0032295, 0, 5), M(0.0397166, -1, 1), M(-0.077239, -1, 2), M(0.0664707, -1, 3),
        M(-0.0249071, -1, 4), M(0.00336228, -1, 5))}),
    [PART_CRITICAL_CONDUCTIVITY] =
        OLCHOWY_SENGERS(367.85, 475.55, 3.3822e6, 1.03, 1.239, 0.0496, 0.194e-9, 1 / 0.5835e-9, 1.5 * 367.85)}};

const Correlations nitrogen_correlations = {
    "Lemmon and Jacobsen, Int. J. Thermophys. 25 (2004)",
    "Lemmon and Jacobsen, Int. J. Thermophys. 25 (2004)", {
    [PART_DILUTE_VISCOSITY] = PART(COLLISION_INTEGRAL, 98.94, 1,
        .c = {1.05709519141e-06}, .series = {SERIES(
        M(0.431, 0, 0), M(-0.4623, 1, 0), M(0.08406, 2, 0), M(0.005341, 3, 0), M(-0.00331, 4, 0))}),
    [PART_RESIDUAL_VISCOSITY] = PART(RATIONAL, 126.192, 11183.9 * 0.02801348, .series = {SERIES(
        M(1.072e-05, 0.1, 2), {3.989e-08, 0.25, 10, -1, 1}, {1.208e-09, 3.2, 12, -1, 1},
        {-7.402e-06, 0.9, 2, -1, 2}, {4.62e-06, 0.3, 1, -1, 3})}),
    [PART_DILUTE_CONDUCTIVITY] = PART(DILUTE_MULTIPLE, 126.192, 1, .series = {
        SERIES(M(1511, 0, 0)), SERIES(M(0.002117, -1, 0), M(-0.003332, -0.7, 0))}),
    [PART_RESIDUAL_CONDUCTIVITY] = PART(RATIONAL, 126.192, 11183.9 * 0.02801348, .series = {SERIES(
        M(0.008862, 0, 1), M(0.03111, 0.03, 2), {-0.07313, 0.2, 3, -1, 1}, {0.02003, 0.8, 4, -1, 2},
        {-0.0007096, 0.6, 8, -1, 2}, {0.0002672, 1.9, 10, -1, 2})}),
    [PART_CRITICAL_CONDUCTIVITY] =
        OLCHOWY_SENGERS(126.192, 313.3, 3.3958e6, 1.01, 1.2415, 0.055, 0.17e-9, 2.5e9, 252.384)}};

const Correlations propane_correlations = {
    "Vogel et al., J. Phys. Chem. Ref. Data 27 (1998)",
    "Marsh, Perkins and Ramires, J. Chem. Eng. Data 47 (2002)", {
    [PART_DILUTE_VISCOSITY] = PART(COLLISION_INTEGRAL, 263.88, 1,
        .c = {5.73042225115e-07}, .series = {SERIES(M(0.25104574, 0, 0), M(-0.47271238, 1, 0), M(0.060836515, 3, 0))}),
    [PART_INITIAL_VISCOSITY] = RAINWATER_FRIEND(263.88, 0.49748e-9, 0.04409562),
    [PART_RESIDUAL_VISCOSITY] = PART(FREE_VOLUME, 369.825, 5000 * 0.04409562, .series = {SERIES(
        M(3.59873030195e-05, 0, 2), M(-0.000180512188564, 1, 2), M(8.77124888223e-05, 2, 2),
        M(-0.000105773052525, 0, 3), M(0.000205319740877, 1, 3), M(-0.00012921093261, 2, 3),
        M(5.89491587759e-05, 0, 4), M(-0.0001297400331, 1, 4), M(7.66280419971e-05, 2, 4),
        M(-9.59407868475e-06, 0, 5), M(2.10726986598e-05, 1, 5), M(-1.43971968187e-05, 2, 5)),
        SERIES(M(0.00161688405374, 0, 1)),
        SERIES(M(2.50053938863, 0, 0), M(2.1517543007383, -0.5, 0)),
        SERIES(M(1, 0, 0))}),
    [PART_DILUTE_CONDUCTIVITY] = PART(RATIONAL, 369.85, 1, .series = {
        SERIES(M(-0.00124778, 0, 0), M(0.00816371, -1, 0), M(0.0199374, -2, 0))}),
    [PART_RESIDUAL_CONDUCTIVITY] = PART(RATIONAL, 369.82, 220.3, .series = {SERIES(
        M(-0.03695, 0, 1), M(0.148658, 0, 2), M(-0.119986, 0, 3), M(0.0412431, 0, 4),
        M(-0.00486905, 0, 5), M(0.0482798, -1, 1), M(-0.135636, -1, 2), M(0.117588, -1, 3),
        M(-0.0436911, -1, 4), M(0.00616079, -1, 5))}),
    [PART_CRITICAL_CONDUCTIVITY] =
        OLCHOWY_SENGERS(369.89, 220.4781, 4.2512e6, 1.03, 1.239, 0.0496, 0.194e-9, 1395410494.88, 1.5 * 369.89)}};

const Correlations r134a_correlations = {
    "Huber, Laesecke and Perkins, Ind. Eng. Chem. Res. 42 (2003)",
    "McLinden, Klein and Perkins, Int. J. Refrig. 23 (2000)", {
    [PART_DILUTE_VISCOSITY] = PART(COLLISION_INTEGRAL, 299.363, 1,
        .c = {9.81039692394e-07}, .series = {SERIES(M(0.355404, 0, 0), M(-0.464337, 1, 0), M(0.0257353, 2, 0))}),
    [PART_INITIAL_VISCOSITY] = RAINWATER_FRIEND(299.363, 0.468932e-9, 0.102032),
    [PART_RESIDUAL_VISCOSITY] = PART(FREE_VOLUME, 374.21, 5017.053 * 0.102032, .series = {SERIES(
        M(-2.06900719e-05, 0, 1), M(3.56029549e-07, 6, 2), M(2.11101816e-06, 2, 2),
        M(1.39601415e-05, 0.5, 2), M(-4.5643502e-06, -2, 2), M(-3.51593275e-06, 0, 3)),
        SERIES(M(0.00021476332, 0, 0)),
        SERIES(M(3.163695636, 0, 0)),
        SERIES(M(1, 0, 0), M(-0.0890173375, -1, 0), M(0.100035295, -2, 0))}),
    [PART_DILUTE_CONDUCTIVITY] = PART(RATIONAL, 1, 1, .series = {
        SERIES(M(-0.0105248, 0, 0), M(8.00982e-5, -1, 0))}),
    [PART_RESIDUAL_CONDUCTIVITY] = PART(RATIONAL, 1, 515.249968352, .series = {SERIES(
        M(0.00377406093, 0, 1), M(0.010534223865, 0, 2), M(-0.002952794565, 0, 3),
        M(0.00128672592, 0, 4))}),
    [PART_CRITICAL_CONDUCTIVITY] =
        OLCHOWY_SENGERS(374.18, 508, 4.05928e6, 1.03, 1.239, 0.0496, 0.194e-9, 1.89202e9, 1.5 * 374.18)}};

/* IAPWS's formulations of 1984, revised in 2007. */
#define D2O_UNIT 0.742128e-3
static const Correlations heavy_water = {.parts = {
    [PART_DILUTE_VISCOSITY] = PART(RATIONAL, 643.847, 358, .series = {{0}, SERIES(M(55.2651e-6, -0.5, 0)),
        SERIES(M(1, 0, 0), M(0.940695, 1, 0), M(0.578377, 2, 0), M(-0.202044, 3, 0))}),
    [PART_RESIDUAL_VISCOSITY] = PART(IAPWS, 643.847, 358, .series = {SERIES(
        M(0.4864192, 0, 0), M(-0.2448372, 1, 0), M(-0.8702035, 2, 0), M(0.8716056, 3, 0),
        M(-1.051126, 4, 0), M(0.3458395, 5, 0), M(0.3509007, 0, 1), M(1.315436, 1, 1),
        M(1.297752, 2, 1), M(1.353448, 3, 1), M(-0.2847572, 0, 2), M(-1.037026, 1, 2),
        M(-1.287846, 2, 2), M(-0.02148229, 5, 2), M(0.07013759, 0, 3), M(0.4660127, 1, 3),
        M(0.2292075, 2, 3), M(-0.4857462, 3, 3), M(0.0164122, 0, 4), M(-0.02884911, 1, 4),
        M(0.1607171, 3, 4), M(-0.009603846, 5, 4), M(-0.01163815, 0, 5), M(-0.008239587, 1, 5),
        M(0.004559914, 5, 5), M(-0.003886659, 3, 6))}),
    [PART_DILUTE_CONDUCTIVITY] = PART(RATIONAL, 643.847, 358, .series = {{0},
        SERIES(M(1, 0, 0), M(37.3223, -1, 0), M(22.5485, -2, 0), M(13.0465, -3, 0), M(-2.60735, -5, 0)),
        SERIES(M(1 / D2O_UNIT, 0, 0))}),
    [PART_RESIDUAL_CONDUCTIVITY] = PART(RATIONAL, 643.847, 358, .series = {{0}, SERIES(
        M(-167.31, 0, 0), {167.31, 0, 0, -2.506, 1}, M(483.656, 0, 1), M(-191.039, 0, 2),
        M(73.0358, 0, 3), M(-7.57467, 0, 4)),
        SERIES(M(1 / D2O_UNIT, 0, 0))}),
    [PART_CRITICAL_CONDUCTIVITY] = PART(HEAVY_WATER_CONDUCTIVITY, 643.847, 358, .c = {D2O_UNIT})}};

/* Arp, McCarty and Friend (1998), and Hands and Arp (1981) without their critical enhancement. The
 * viscosity is not given in parts, so its first part is the whole. */
static const Correlations helium = {.parts = {
    [PART_DILUTE_VISCOSITY] = PART(HELIUM_VISCOSITY, 1, 1000, .series = {SERIES(
        M(-0.135311743, -1, 0), M(1.00347841, 0, 0), M(1.20654649, 1, 0), M(-0.149564551, 2, 0),
        M(0.012520841, 3, 0)), SERIES(
        M(-47.5295259, -1, 1), M(87.6799309, 0, 1), M(-42.0741589, 1, 1), M(8.33128289, 2, 1),
        M(-0.589252385, 3, 1), M(547.309267, -1, 2), M(-904.870586, 0, 2), M(431.404928, 1, 2),
        M(-81.4504854, 2, 2), M(5.37008433, 3, 2), M(-1684.39324, -1, 3), M(3331.0863, 0, 3),
        M(-1632.19172, 1, 3), M(308.804413, 2, 3), M(-20.2936367, 3, 3))}),
    [PART_DILUTE_CONDUCTIVITY] = PART(EXPONENTIAL, 1, 1, .series = {SERIES(M(2.7870034e-3, -0.7034007057, 0)),
        SERIES(M(3.739232544, 1, 0), M(-26.20316969, 2, 0), M(59.82252246, 3, 0), M(-49.26397634, 4, 0))}),
    [PART_RESIDUAL_CONDUCTIVITY] = PART(LOGARITHMIC, 1, 1, .c = {68}, .series = {SERIES(
        M(0.000186297053, 0, 1), M(-7.275964435e-07, -1, 1), M(-0.0001427549651, -1.0 / 3, 1),
        M(3.290833592e-05, -2.0 / 3, 1), M(-5.213335363e-08, 0, 3), M(4.492659933e-08, -1.0 / 3, 3),
        M(-5.924416513e-09, -2.0 / 3, 3)), SERIES(
        M(7.087321137e-06, 0, 2), M(-6.013335678e-06, -1.0 / 3, 2), M(8.067145814e-07, -2.0 / 3, 2),
        M(3.995125013e-07, 1, 2))})}};

/* Xiang, Laesecke and Huber (2006). Here too the first part is the whole. */
static const Correlations methanol = {.parts = {
    [PART_DILUTE_VISCOSITY] = PART(METHANOL_VISCOSITY, 512.6, 273, .series = {
        {LENGTH(second_virial), second_virial}, SERIES(
        M(-1.181909, 0, 0), M(0.503103, 1, 0), M(-0.6268461, 2, 0), M(0.5169312, 3, 0),
        M(-0.2351349, 4, 0), M(0.053980235, 5, 0), M(-0.0049069617, 6, 0), M(4.018368, 0, 1),
        M(-4.23918, 0, 2), M(2.24511, 0, 3), M(-0.5750698, 0, 4), M(0.023021026, 0, 5),
        M(0.025696775, 0, 6), M(-0.0068372749, 0, 7), M(0.00072707189, 0, 8),
        M(-2.9255711e-05, 0, 9))})}};

/* Shan, Penoncello and Jacobsen (2000). */
static const Correlations r23 = {.parts = {
    [PART_DILUTE_VISCOSITY] = PART(COLLISION_INTEGRAL, 243.91, 1, .c = {1.22056565486e-06}, .series = {SERIES(
        M(0.4425728, 0, 0), M(-0.5138403, 1, 0), M(0.1547566, 2, 0), M(-0.02821844, 3, 0),
        M(0.001578286, 4, 0))}),
    [PART_RESIDUAL_VISCOSITY] = PART(R23, 299.2793, 70.01385, .c = {1.3163, 0.1832e-6, 771.23, 32.174, 3.967e-6}),
    [PART_DILUTE_CONDUCTIVITY] = PART(RATIONAL, 1, 1, .series = {SERIES(M(-2.537e-3, 0, 0), M(0.05366e-3, -1, 0))}),
    [PART_RESIDUAL_CONDUCTIVITY] = PART(R23, 299.2793, 70.01385, .c = {0.94215, 0.14914e-3, 2508.58, 68.345, 25e-3})}};

/* Cao et al. (2016), and for p-xylene Balogun, Riesco and Vesovic (2015). A mol/l is 106.165 kg/m3. */
#define XYLENE(factor) \
    [PART_DILUTE_VISCOSITY] = PART(EXPONENTIAL, 1, 1, .series = {SERIES(M(factor, -0.5, 0)), \
        SERIES(M(1.4933, 0, 0), M(-473.2, 1, 0), M(57033, 2, 0))}), \
    [PART_INITIAL_VISCOSITY] = PART(RATIONAL, 1, 106.165, .series = { \
        SERIES(M(13.2814e-6, 0, 1), M(-10862.4e-6, 1, 1), M(1664060e-6, 2, 1))})
static const Correlations o_xylene = {.parts = {XYLENE(0.22225e-6),
    [PART_RESIDUAL_VISCOSITY] = PART(HARD_SPHERE, 630.259, 2.6845 * 106.165, .c = {1e-6}, .series = {SERIES(
        M(-0.00205581, 0, 10.3), M(0.00265651, 0.8, 10.3), M(2.38762, 0, 3.3),
        M(1.77616e-12, 4.4, 25), M(10.4497, 0, 1.7), M(-18.2446, -1, 0.7), M(15.9587, 0, 0.4))})}};
static const Correlations m_xylene = {.parts = {XYLENE(0.22115e-6),
    [PART_RESIDUAL_VISCOSITY] = PART(HARD_SPHERE, 616.89, 2.665 * 106.165, .c = {1e-6}, .series = {SERIES(
        M(-0.26895, 0, 6.8), M(0.320971, 0.3, 6.8), M(-0.0290018, 0, 3.3), M(1.72866e-10, 3.2, 22),
        M(14.7728, 0, 1.6), M(-18.9852, -1, 0.6), M(17.1128, 0, 0.4))})}};
static const Correlations p_xylene = {.parts = {XYLENE(0.22005e-6),
    [PART_RESIDUAL_VISCOSITY] = PART(HARD_SPHERE, 616.168, 2.69392 * 106.165, .c = {1e-6}, .series = {SERIES(
        M(122.919, 0.5, 1.5), M(-282.329, 0.5, 2), M(279.348, 0.5, 3), M(-146.776, 0.5, 4),
        M(28.361, 0.5, 5), M(-0.004585, 0.5, 11), M(15.337, 1, 1.5), M(-0.0004382, 1, 11),
        M(2.307e-05, 1, 15))})}};

/* Avgeri et al. (2015). */
static const Correlations toluene = {.parts = {
    [PART_RESIDUAL_VISCOSITY] = PART(HARD_SPHERE, 591.75, 291.987, .c = {1e-6}, .series = {
        SERIES(M(19.919216, 1, 1), M(-2.6557905, 1, 4), M(-10.113817, 0, 1)),
        SERIES(M(-135.904211, 0, 3)), SERIES(M(1, 0, 2), M(-7.9962719, 0, 0), M(-11.014795, -1, 0))})}};

/* Avgeri et al. (2014). */
static const Correlations benzene = {.parts = {
    [PART_RESIDUAL_VISCOSITY] = PART(HARD_SPHERE, 562.02, 304.792, .c = {1e-6}, .series = {
        SERIES(M(-9.98945, 0, 2)),
        SERIES(M(86.0626, 0, 1)), SERIES(M(2.74872, 0, 0), M(1.1113, -1, 0), M(-1, 0, 1)),
        SERIES(M(-134.133, 0, 1), M(-352.473, 0, 2)), SERIES(M(6.60989, 0, 0), M(88.4174, 0, 2))})}};

/* Michailidou et al. (2013 and 2014). */
static const Correlations hexane = {.parts = {
    [PART_RESIDUAL_VISCOSITY] = PART(HARD_SPHERE, 507.82, 233.182, .c = {1e-6}, .series = {
        SERIES(M(2.53402335, 1, 0)),
        SERIES(M(-9.724061002, 0, 0)), SERIES(M(0.469437316, 0, 0), M(1, -1, 0), M(158.5571631, 0, 2)),
        SERIES(M(72.42916856, 0, 0), M(72.42916856, 0, 1)),
        SERIES(M(10.60751253, 0, 0), M(8.628373915, -1, 0), M(-6.61346441, 0, 1), M(1, 0, 2), M(-2.212724566, -1, 1))})}};
static const Correlations heptane = {.parts = {
    [PART_RESIDUAL_VISCOSITY] = PART(HARD_SPHERE, 540.13, 232, .c = {1e-6}, .series = {
        SERIES(M(22.15, 0, 1), M(-15.0087, 0, 2), M(3.71791, 0, 3)),
        SERIES(M(77.72818, 0, 1)),
        SERIES(M(9.73449, 0, 0), M(9.519, -1, 0), M(-6.34076, 0, 1), M(1, 0, 2), M(-2.51909, -1, 1))})}};

/* Tariq et al. (2014). */
static const Correlations cyclohexane = {.parts = {
    [PART_DILUTE_VISCOSITY] = PART(EXPONENTIAL, 1, 1, .series = {SERIES(M(0.19592e-6, -0.5, 0)),
        SERIES(M(1.5093, 0, 0), M(-364.87, 1, 0), M(39537, 2, 0))})}};

/* Muzny, Huber and Kazakov (2013), with its erratum. */
static const Correlations hydrogen = {.parts = {
    [PART_RESIDUAL_VISCOSITY] = PART(EXPONENTIAL, 33.145, 1 / 0.011, .series = {
        SERIES(M(6.43449673e-6, 0, 2)),
        SERIES(M(4.56334068e-2, -1, 0), M(0.232797868, 1, 0), M(0.363576595, 0, 6)),
        SERIES(M(0.95832612, 0, 2)), SERIES(M(0.127941189, 0, 0), M(1, -1, 0))})}};

/* The dilute viscosity that methane and ethane share, in epsilon / T. */
static const Monomial friend_dilute[] = {
    M(-3.0328138281, 3.0 / 6, 0), M(16.918880086, 1.0 / 6, 0), M(-37.189364917, -1.0 / 6, 0),
    M(41.288861858, -3.0 / 6, 0), M(-24.61592114, -5.0 / 6, 0), M(8.9488430959, -7.0 / 6, 0),
    M(-1.8739245042, -9.0 / 6, 0), M(0.2096610139, -11.0 / 6, 0),
    M(-0.0096570437074, -13.0 / 6, 0)};

/* Friend, Ely and Ingham (1989), with the saturated vapour of Setzmann and Wagner (1991). The first
 * part includes the residual conductivity. */
static const Correlations methane = {.parts = {
    [PART_DILUTE_CONDUCTIVITY] = PART(METHANE_BACKGROUND, 190.55, 10139 * 0.0160428, .series = {
        {LENGTH(friend_dilute), friend_dilute},
        SERIES(M(2.4149207, 0, 1), M(0.55166331, 0, 3), M(-0.52837734, 0, 4), M(0.073809553, 1, 4),
               M(0.24465507, 0, 5), M(-0.047613626, 1, 5)),
        SERIES(M(-1.880284, 0.354, 0), M(-2.8526531, 5.0 / 6, 0), M(-3.000648, 1.5, 0),
               M(-5.251169, 2.5, 0), M(-13.191859, 25.0 / 6, 0), M(-37.553961, 47.0 / 6, 0))}),
    [PART_CRITICAL_CONDUCTIVITY] = PART(METHANE_CRITICAL, 190.55, 10139 * 0.0160428, .series = {
        {LENGTH(friend_dilute), friend_dilute},
        SERIES(M(0.41250137, 0, 1), M(-0.14390912, 1, 1), M(0.10366993, 0, 2), M(0.40287464, 1, 2),
               M(-0.24903524, 1.5, 2), M(-0.12953131, 0, 3), M(0.06575776, 2, 3), M(0.02566628, 0, 4),
               M(-0.03716526, 1, 4)),
        SERIES(M(1, 0, 0), M(-0.38798341, 0, 1), M(0.03533815, 1, 1))})}};

/* Friend, Ingham and Ely (1991). */
static const Correlations ethane = {.parts = {
    [PART_DILUTE_VISCOSITY] = PART(RATIONAL, 245, 1, .series = {{0}, {LENGTH(friend_dilute), friend_dilute},
        SERIES(M(1 / 12.0085e-6, 0, 0))}),
    [PART_RESIDUAL_VISCOSITY] = PART(RATIONAL, 305.33, 6870 * 0.03006904, .series = {{0}, SERIES(
        M(0.47177003, 0, 1), M(-0.23950311, 1, 1), M(0.39808301, 0, 2), M(-0.27343335, 1, 2),
        M(0.3519226, 1.5, 2), M(-0.21101308, 0, 3), M(-0.00478579, 2, 3), M(0.07378129, 0, 4),
        M(-0.030435255, 1, 4)),
        SERIES(M(1 / 15.977e-6, 0, 0), M(-0.30435286 / 15.977e-6, 0, 1), M(0.001215675 / 15.977e-6, 1, 1))}),
    [PART_DILUTE_CONDUCTIVITY] = PART(EUCKEN, 245, 1, .c = {276.505 * 3.75}, .series = {
        SERIES(M(276.505 * 1.7104147, 0, 0), M(276.505 * -0.6936482, 1, 0))})}};

/* Laesecke, Perkins and Howley (1996). */
static const Correlations r123 = {.parts = {
    [PART_CRITICAL_CONDUCTIVITY] = PART(PEAK, 456.831, 550, .c = {0.486742e-2}, .series = {
        SERIES(M(-100, 4, 0), M(-7.08535, 0, 2))})}};

/* The enhancement of Tufeu et al. (1984) is infinite all along the critical isotherm. Olchowy and
 * Sengers's model, with its usual constants, replaces it. */
static const Correlations ammonia = {.parts = {
    [PART_CRITICAL_CONDUCTIVITY] =
        OLCHOWY_SENGERS(405.56, 233.25, 11.3634e6, 1.03, 1.239, 0.0496, 0.194e-9, 2e9, 1.5 * 405.56)}};
// clang-format on

const Correlations *published_correlations(const char *name)
{
    static const struct {
        const char *name;
        const Correlations *correlations;
    } known[] = {{"CarbonDioxideLaeseckeJPCRD2017", &co2_correlations},
                 {"CarbonDioxideHuberJPCRD2016", &co2_correlations},
                 {"Water", &water_correlations},
                 {"HeavyWater", &heavy_water},
                 {"Helium", &helium},
                 {"Methanol", &methanol},
                 {"R23", &r23},
                 {"o-Xylene", &o_xylene},
                 {"m-Xylene", &m_xylene},
                 {"p-Xylene", &p_xylene},
                 {"Toluene", &toluene},
                 {"Benzene", &benzene},
                 {"n-Hexane", &hexane},
                 {"n-Heptane", &heptane},
                 {"Cyclohexane", &cyclohexane},
                 {"Hydrogen", &hydrogen},
                 {"Methane", &methane},
                 {"Ethane", &ethane},
                 {"R123", &r123},
                 {"Ammonia", &ammonia}};
    for (int k = 0; k < LENGTH(known); k++)
        if (!strcmp(name, known[k].name))
            return known[k].correlations;
    return NULL;
}
