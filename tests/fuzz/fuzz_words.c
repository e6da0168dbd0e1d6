/* What a command line holds. The first byte picks the parser, and the rest is its text. */
#include "fuzz.h"

#include "../../tools/tsadjoint/nonlinear_program.h"
#include "base/options.h"
#include "io/case/document.h"

static Status read_options(Pool *pool, const char *text, Error *error)
{
    Words list = {0}, operands = {0};
    bool flag;
    int count;
    double number;
    const Option options[] = {
        {"set", 's', "TEXT", "", .list = &list},    {"quiet", 'q', NULL, "", .flag = &flag},
        {"steps", 'j', "N", "", .count = &count},   {"time", 0, "T", "", .number = &number},
        {"linear", 0, "a|b", "", .choice = &count}, {0},
    };
    char **words;
    int word_count = text_split(pool, text, ' ', &words);
    return options_parse(pool, options, word_count, words, &operands, error);
}

Status fuzz_read(Pool *pool, const Bytes *input, Error *error)
{
    Case setup = *fuzz_fixture(0, "designed.nc")->setup;
    const char *text = input->data + (input->size > 0);

    Document document;
    switch (*input->data) {
    case 'q':
        return quantity_parse(pool, &setup, text, &(Quantity){0}, error);
    case 'o':
        return objective_parse(pool, &setup, text, &(Objective){0}, error);
    case 'c':
        setup.optimization.constraints = text;
        return nonlinear_program_parse(pool, &setup, &(NonlinearProgram){0}, error);
    case 'f':
        return frequencies_parse(pool, text, &(Frequencies){0}, error);
    case 's':
        TRY(document_parse(pool, "case", setup.text, &document, error));
        TRY(document_set(&document, text, error));
        return document_parse(pool, "again", document_text(&document), &document, error);
    default:
        return read_options(pool, text, error);
    }
}
