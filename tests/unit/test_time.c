/* Frequencies, instants, and the operators on them. */
#include "support.h"

#include "linear/fourier_transform.h"
#include "time/coverage.h"
#include "time/dealiasing.h"
#include "time/instants.h"
#include "time/sampled_grid.h"

#include <lapacke.h>
#include <string.h>

static double wave(void *rate, double time)
{
    return 0.5 + 2 * cos(2 * M_PI * *(double *)rate * time - 1);
}

static void time_operators_are_exact_for_resolved_waves(void **unused)
{
    SCRATCH_POOL(pool);
    const TimeGrid *grid = time_grid_new(pool, 0.2, 4, 0), *finer = time_grid_new(pool, 0.2, 6, 0);
    double values[9], rate = 0.6;
    for (int n = 0; n < 9; n++)
        values[n] = wave(&rate, grid->times[n]);
    const double complex *spectrum = time_grid_spectrum(pool, grid, values);
    assert_below(cabs(spectrum[0] - 0.5) + cabs(spectrum[3] - 2 * cexp(-I)) + cabs(spectrum[4]),
                 1e-14);
    const double *weights = time_grid_weights(pool, grid, 1.234),
                 *projection = time_grid_projection(pool, grid, finer);
    double between = 0, derivative = 0, refined = 0;
    for (int n = 0; n < 9; n++) {
        between += weights[n] * values[n];
        derivative += grid->derivative[2 * 9 + n] * values[n];
        refined += projection[5 * 9 + n] * values[n];
    }
    assert_below(fabs(between - wave(&rate, 1.234)), 1e-13);
    assert_below(fabs(derivative + 2.4 * M_PI * sin(1.2 * M_PI * grid->times[2] - 1)), 1e-13);
    assert_below(fabs(refined - wave(&rate, finer->times[5])), 1e-13);
}

static Frequencies set_of(Pool *pool, const char *text)
{
    Frequencies set = {0};
    assert_ok(frequencies_parse(pool, text, &set, &test_error));
    return set;
}

static const TimeGrid *time_grid_of(Pool *pool, const char *text, int extra, int fixed_count)
{
    Frequencies set = set_of(pool, text);
    int count = 2 * set.count + 1 + extra;
    return time_grid_at(pool, set, count, instants_choose(pool, set, count), fixed_count);
}

static double *sample_wave(Pool *pool, const TimeGrid *grid, double rate)
{
    double *values = NEW(pool, double, grid->count);
    for (int n = 0; n < grid->count; n++)
        values[n] = wave(&rate, grid->times[n]);
    return values;
}

static void any_set_is_exact_for_its_own_waves(void **unused)
{
    SCRATCH_POOL(pool);
    double rate = sqrt(2);
    const TimeGrid *larger = time_grid_of(pool, "0.3, 1, sqrt(2), pi, 4", 0, 0);
    for (int extra = 0; extra <= 5; extra += 5) {
        const TimeGrid *grid = time_grid_of(pool, "pi, 1, sqrt(2)", extra, 0);
        const double *values = sample_wave(pool, grid, rate);
        const double complex *c = time_grid_spectrum(pool, grid, values);
        assert_below(cabs(c[0] - 0.5) + cabs(c[1]) + cabs(c[2] - 2 * cexp(-I)) + cabs(c[3]), 1e-12);
        assert_below(fabs(time_grid_value(grid, values, 31.4) - wave(&rate, 31.4)), 1e-12);
        const double *projection = time_grid_projection(pool, grid, larger);
        double derivative = 0, refined = 0;
        for (int n = 0; n < grid->count; n++) {
            derivative += grid->derivative[3 * grid->count + n] * values[n];
            refined += projection[8 * grid->count + n] * values[n];
        }
        assert_below(fabs(derivative + 4 * M_PI * rate * sin(2 * M_PI * rate * grid->times[3] - 1)),
                     1e-11);
        assert_below(fabs(refined - wave(&rate, larger->times[8])), 1e-11);
    }
}

/* The condition number is checked against LAPACK's SVD of the complex matrix in Chaurasia's
 * equation 5.7. */
static void instants_match_a_multi_start_search(void **unused)
{
    static const struct {
        const char *set;
        double reached;
    } cases[] = {{"1, 2.6", 1.38},
                 {"1, 2, 2.6", 1.07},
                 {"1, 1.6, 2.6, 3.6", 1.21},
                 {"1, 1.6, 2, 2.6, 3.6", 1.10},
                 {"1, 3, 7, 8", 2.0}};
    for (int k = 0; k < LENGTH(cases); k++) {
        SCRATCH_POOL(pool);
        const TimeGrid *grid = time_grid_of(pool, cases[k].set, 0, 0);
        int n = grid->count;
        double complex matrix[121];
        double singular[11];
        for (int i = 0; i < n * n; i++) {
            int j = i % n - n / 2;
            double frequency = j ? copysign(grid->set.values[abs(j) - 1], j) : 0;
            matrix[i] = cexp(2 * M_PI * I * frequency * grid->times[i / n]);
        }
        LAPACKE_zgesdd(LAPACK_ROW_MAJOR, 'N', n, n, matrix, n, singular, NULL, n, NULL, n);
        assert_below(singular[0] / singular[n - 1], 1.01 * cases[k].reached);
        assert_below(
            fabs(singular[0] / singular[n - 1] - instants_condition(grid->set, n, grid->times)),
            1e-10);
    }
}

static void extra_instants_keep_combinations_out_of_the_set(void **unused)
{
    SCRATCH_POOL(pool);
    const double combinations[] = {sqrt(2) - 1, 2, 1 + sqrt(2), 2 * sqrt(2)};
    double leaks[2] = {0};
    for (int k = 0; k < 2; k++) {
        const TimeGrid *grid = time_grid_of(pool, "1, sqrt(2)", 8 * k, 0);
        for (int j = 0; j < LENGTH(combinations); j++) {
            const double complex *c =
                time_grid_spectrum(pool, grid, sample_wave(pool, grid, combinations[j]));
            leaks[k] = worse(leaks[k], cabs(c[0] - 0.5) + cabs(c[1]) + cabs(c[2]));
        }
    }
    print_message("leaks: %g and %g\n", leaks[0], leaks[1]);
    assert_below(leaks[1], leaks[0] / 4);
}

static void the_transform_makes_the_derivative_diagonal(void **unused)
{
    static const char *const sets[] = {"3, 6, 9, 12, 15", "1, 2.6, pi"};
    for (int k = 0; k < 8; k++) {
        SCRATCH_POOL(pool);
        const TimeGrid *grid = time_grid_of(pool, sets[k / 4], 3 * (k / 2 % 2), k % 2);
        size_t count = (size_t)grid->count;
        Fourier *fourier = fourier_new(pool, grid);
        double *values = random_vector(pool, count, 1), *slopes = NEW(pool, double, count);
        values[0] *= !grid->fixed_count;
        time_grid_filter(grid, 1, 1, values);
        double *modes = NEW(pool, double, count), *result = NEW(pool, double, count);
        fourier_analyze(fourier, false, 1, values, modes);
        for (int f = 0; f < fourier->count; f++) {
            double *mode = &modes[fourier->rows[f]];
            bool is_complex = cimag(fourier_eigenvalue(fourier, f)) != 0;
            double complex derivative =
                fourier_eigenvalue(fourier, f) * (mode[0] + (is_complex ? I * mode[1] : 0));
            memcpy(mode, &derivative, (1 + is_complex) * sizeof *mode);
        }
        fourier_synthesize(fourier, false, 1, modes, result);
        for (size_t i = grid->fixed_count * count; i < count * count; i++)
            slopes[i / count] += grid->derivative[i] * values[i % count];
        time_grid_filter(grid, 1, 1, slopes);
        assert_below(largest_difference(count, slopes, result), 1e-12);
    }
}

static double three_waves(void *unused, double time)
{
    return 1e5 + sin(2 * M_PI * time) + 3 * cos(2 * M_PI * M_SQRT2 * time) +
           0.01 * sin(74 * M_PI * time);
}

static double ramp(void *unused, double time)
{
    return time * time / (1 + time);
}

static void missing_frequencies_are_named(void **unused)
{
    SCRATCH_POOL(pool);
    const TimeGrid *grid = time_grid_new(pool, 0.2, 2, 0);
    double rates[] = {0.6, 0.52, 0.21, 0.03, 1, 4321}, resolved = 0.4;
    for (int k = 0; k < 2 * LENGTH(rates); k++) {
        Signal signal = {wave, &rates[k / 2]};
        assert_below(0.1, coverage_measure(grid, signal).interpolation_error +
                              coverage_measure(grid, signal).drift);
        Frequencies found =
            spectral_lines_frequencies(pool, signal, (Frequencies){k % 2, grid->set.values});
        assert_int_equal(found.count, 1);
        assert_below(fabs(found.values[0] / rates[k / 2] - 1), 1e-11);
    }
    assert_below(coverage_measure(grid, (Signal){wave, &resolved}).interpolation_error, 1e-13);
    Frequencies found =
        spectral_lines_frequencies(pool, (Signal){three_waves, NULL}, (Frequencies){0});
    assert_int_equal(found.count, 3);
    assert_below(largest_difference(3, found.values, (double[]){M_SQRT2, 1, 37}), 1e-10);
    assert_int_equal(spectral_lines_frequencies(pool, (Signal){ramp, NULL}, (Frequencies){0}).count,
                     0);
}

/* The samples are not uniform, and the second set has no period. */
static void the_end_of_a_march_gives_its_spectrum(void **unused)
{
    SCRATCH_POOL(pool);
    static const char *const sets[] = {"0.4, 1.2, 90", "0.4, 1.2, sqrt(3), 90"};
    double times[900];
    for (int n = 0; n < LENGTH(times); n++)
        times[n] = 0.011 * n + 0.004 * (n % 3);
    const TimeGrid *all = sampled_grid_new(pool, LENGTH(times), times, 0);
    double *values = sample_wave(pool, all, 1.2);
    values[0] = 1e6; /* an initial transient that must not count */
    for (int k = 0; k < LENGTH(sets); k++) {
        Frequencies set = set_of(pool, sets[k]);
        const TimeGrid *last =
            sampled_grid_analyze(pool, all, set, k ? 9 : sampled_grid_window(set));
        const double complex *c = time_grid_spectrum(pool, last, values + all->count - last->count);
        assert_int_equal(last->set.count, set.count - 1);
        assert_below(cabs(c[0] - 0.5) + cabs(c[1]) + cabs(c[2] - 2 * cexp(-I)), 1e-7);
    }
}

/* The largest coefficient that a wave of unit amplitude gets at frequencies other than its own. */
static double alias_of(const TimeGrid *grid, double frequency)
{
    SCRATCH_POOL(pool);
    double *values = NEW(pool, double, grid->count), largest = 0;
    for (int n = 0; n < grid->count; n++)
        values[n] = cos(2 * M_PI * frequency * grid->times[n] + 1);
    const double complex *c = time_grid_spectrum(pool, grid, values);
    for (int k = 0; k <= grid->set.count; k++) {
        bool is_own = fabs((k ? grid->set.values[k - 1] : 0) - fabs(frequency)) < 1e-9;
        assert_true(isfinite(cabs(c[k])));
        largest = is_own ? largest : fmax(largest, cabs(c[k]));
    }
    return largest;
}

static void dealiasing_keeps_sums_and_forcing_out_of_the_set(void **unused)
{
    SCRATCH_POOL(pool);
    const struct {
        const char *set, *forcing;
        int max_count;
        double leakage;
    } trials[] = {{"1", "0", 4, 1e-12},
                  {"1", "1", 6, 1e-12},
                  {"1, 2, 3, 4, 5", "1", 16, 1e-12},
                  {"5, 13", "0", 12, 1e-12},
                  {"5, 13", "5, 13", 19, 1e-12},
                  {"5", "5, 13", 19, 1e-12},
                  {"1, 2.001", "1, 2.001", 20, 1e-10},
                  {"1, sqrt(2)", "1, sqrt(2)", 13, 5e-3},
                  {"1, 2", "1, pi", 30, 5e-3},
                  {"1, sqrt(2), pi", "1, sqrt(2), pi", 60, 2e-2}};
    for (int t = 0; t < LENGTH(trials); t++) {
        Frequencies set = set_of(pool, trials[t].set), forced = set_of(pool, trials[t].forcing);
        SpectralLines forcing = {0};
        for (int k = 0; k < forced.count; k++)
            *APPEND(pool, forcing.items, forcing.count) = (SpectralLine){forced.values[k], 1};
        Dealiasing choice = dealiasing_choose(pool, set, forcing, 0);
        const TimeGrid *grid = time_grid_at(pool, set, choice.count, choice.times, 0);
        assert_in_range(choice.count, 3 * set.count + 1, trials[t].max_count);
        for (int i = 0; i < set.count; i++)
            for (int j = 0; j <= i; j++) {
                assert_below(alias_of(grid, set.values[i] + set.values[j]), trials[t].leakage);
                assert_below(alias_of(grid, set.values[i] - set.values[j]), trials[t].leakage);
            }
        for (int k = 0; k < forced.count; k++)
            assert_below(alias_of(grid, forced.values[k]), trials[t].leakage);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(time_operators_are_exact_for_resolved_waves),
        cmocka_unit_test(any_set_is_exact_for_its_own_waves),
        cmocka_unit_test(instants_match_a_multi_start_search),
        cmocka_unit_test(extra_instants_keep_combinations_out_of_the_set),
        cmocka_unit_test(dealiasing_keeps_sums_and_forcing_out_of_the_set),
        cmocka_unit_test(the_transform_makes_the_derivative_diagonal),
        cmocka_unit_test(missing_frequencies_are_named),
        cmocka_unit_test(the_end_of_a_march_gives_its_spectrum),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
