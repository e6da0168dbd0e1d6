/* Parsing of options, on getopt_long. */
#include "base/options.h"

#include "base/formula.h"
#include "base/text.h"

#include <getopt.h>
#include <math.h>
#include <string.h>

enum { FIRST_LONG_CODE = 256, MAX_COUNT = 10000000 };

static Status store_number(const Option *option, const char *value, Error *error)
{
    double number;
    if (formula_number(value, &number, error) != STATUS_OK)
        return FAIL(error, "'%s' is not a number", value);
    int maximum = option->maximum ? option->maximum : MAX_COUNT;
    if (option->count && (number != floor(number) || number < option->minimum || number > maximum))
        return FAIL(error, "'%s' is not a whole number from %d to %d", value, option->minimum,
                    maximum);
    if (option->positive && number <= 0)
        return FAIL(error, "'%s' is not above zero", value);
    if (option->count)
        *option->count = (int)number;
    else
        *(option->positive ? option->positive : option->number) = number;
    return STATUS_OK;
}

static Status store(Pool *pool, const Option *option, const char *value, Error *error)
{
    if (option->flag)
        *option->flag = true;
    else if (!*value)
        return FAIL(error, "the value is empty");
    else if (option->text)
        *option->text = value;
    else if (option->list)
        *APPEND(pool, option->list->items, option->list->count) = value;
    else if (option->choice)
        return text_choose(pool, value, option->value, option->choice, error);
    else
        return store_number(option, value, error);
    return STATUS_OK;
}

static int code_of(const Option options[], int k)
{
    return options[k].letter ? options[k].letter : FIRST_LONG_CODE + k;
}

static Status refuse_unknown(Pool *pool, const Option options[], const char *word, Error *error)
{
    NameSearch search = {.wanted = optopt && optopt < FIRST_LONG_CODE && word[1] != '-'
                                       ? pool_format(pool, "-%c", optopt)
                                       : word};
    for (int k = 0; options[k].name; k++)
        name_search_offer(&search, pool_format(pool, "--%s", options[k].name));
    name_search_fail(&search, "option", error);
    if (word[1] != '-' && strchr(word, '('))
        error_set(error, "'%.100s' looks like an option; put -- before it", word);
    return STATUS_USAGE;
}

static Status refuse_repeated(const Option *option, Error *error)
{
    char letter[] = {'-', option->letter, '/', '\0'};
    return FAIL_AS(STATUS_USAGE, error, "%s--%s is given twice, and takes one value; leave one out",
                   option->letter ? letter : "", option->name);
}

Status options_parse(Pool *pool, const Option options[], int argc, char *const argv[],
                     Words *operands, Error *error)
{
    int count = 0;
    while (options[count].name)
        count++;
    struct option *names = NEW(pool, struct option, count + 1);
    char *letters = pool_format(pool, "-:"); /* operands come in order; a missing value is ':' */
    for (int k = 0; k < count; k++) {
        names[k] = (struct option){options[k].name, options[k].value ? required_argument : 0, NULL,
                                   code_of(options, k)};
        if (options[k].letter)
            letters = pool_format(pool, "%s%c%s", letters, options[k].letter,
                                  options[k].value ? ":" : "");
    }

    bool *is_given = NEW(pool, bool, count);
    optind = opterr = 0;
    for (int code, word = 1; (code = getopt_long(argc, argv, letters, names, NULL)) != -1;
         word = optind) {
        int k = 0;
        while (k < count && code_of(options, k) != code)
            k++;
        if (code == 1) {
            *APPEND(pool, operands->items, operands->count) = optarg;
        } else if (code == ':') {
            return FAIL_AS(STATUS_USAGE, error, "%s needs a value", argv[optind - 1]);
        } else if (k == count) {
            return refuse_unknown(pool, options, argv[word], error);
        } else if (is_given[k] && options[k].value && !options[k].list) {
            return refuse_repeated(&options[k], error);
        } else if (store(pool, &options[k], optarg, error) != STATUS_OK) {
            error_prefix(error, "--%s", options[k].name);
            return STATUS_USAGE;
        } else {
            is_given[k] = true;
        }
    }
    while (optind < argc)
        *APPEND(pool, operands->items, operands->count) = argv[optind++];
    return STATUS_OK;
}

void options_print(const Option options[], FILE *stream)
{
    for (const Option *option = options; option->name; option++) {
        char usage[96], letter[] = {'-', option->letter, ',', '\0'};
        snprintf(usage, sizeof usage, "%3s --%s %s", option->letter ? letter : "", option->name,
                 option->value ? option->value : "");
        fprintf(stream, "  %-33s  %s\n", usage, option->help);
    }
}
