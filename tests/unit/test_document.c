/* The reader of INI text, on what a default build of inih would cut short or run together. */
#include "support.h"

#include "io/case/document.h"

#include <string.h>

static void a_line_may_have_any_length(void **unused)
{
    SCRATCH_POOL(pool);
    static const int widths[] = {1, 190, 196, 197, 198, 199, 200, 201, 2000000};
    for (int k = 0; k < LENGTH(widths); k++) {
        int width = widths[k];
        const char *value = pool_format(pool, "1 +%*s", width, "2");
        Document document;
        assert_ok(document_parse(pool, "case",
                                 pool_format(pool, "[flow]\n;%*s\nfirst%*s %s ; note\n  second: 3",
                                             width, "a = b", width, "=", value),
                                 &document, &test_error));
        assert_int_equal(document_section(&document, "flow")->count, 2);
        assert_true(!strcmp(document_entry(&document, "flow.first")->text, value));
        assert_string_equal(document_entry(&document, "flow.second")->text, "3");
        assert_string_equal(document_entry(&document, "flow.second")->location, "case:4");
    }
}

static void the_first_bad_line_is_named(void **unused)
{
    SCRATCH_POOL(pool);
    static const char *const texts[][2] = {
        {"[flow]\na = 1\n  more\nb = 1\nb = 2\n", "case:3: expected"},
        {"[flow]\nmore\n[space\n", "case:2: expected"},
        {"[flow]\nb = 1\nb = 2\nmore\n", "case:3: 'b' is given twice"},
    };
    for (int k = 0; k < LENGTH(texts); k++) {
        assert_int_equal(document_parse(pool, "case", texts[k][0], &(Document){0}, &test_error),
                         STATUS_FAILED);
        assert_non_null(strstr(test_error.message, texts[k][1]));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_line_may_have_any_length),
        cmocka_unit_test(the_first_bad_line_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
