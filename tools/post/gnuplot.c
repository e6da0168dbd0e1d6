/* Quoting for gnuplot, and running it without a shell. */
#include "gnuplot.h"

#include "base/process.h"
#include "base/text.h"

#include <string.h>

const char *gnuplot_terminal(const char *path)
{
    static const char *const terminals[][2] = {
        {".png", "pngcairo"}, {".svg", "svg background 'white'"}, {".gif", "gif"}};
    for (int k = 0; path && k < LENGTH(terminals); k++)
        if (text_ends_with(path, terminals[k][0]))
            return terminals[k][1];
    return NULL;
}

/* Octal escapes leave gnuplot no quote, backtick or @ to act on. */
void gnuplot_text(FILE *script, const char *text)
{
    fputc('"', script);
    for (const unsigned char *c = (const unsigned char *)text; *c; c++)
        fprintf(script, *c < ' ' || strchr("\"'`\\@$#;", *c) ? "\\%03o" : "%c", *c);
    fputc('"', script);
}

void gnuplot_label(FILE *script, const char *axis, Column column)
{
    SCRATCH_POOL(scratch);
    fprintf(script, "set %slabel ", axis);
    gnuplot_text(script, strcmp(column.units, "1") == 0
                             ? column.name
                             : pool_format(scratch, "%s (%s)", column.name, column.units));
    fputc('\n', script);
}

Status gnuplot_run(const Output *script, Output *picture, Error *error)
{
    TRY(process_run((const char *[]){"gnuplot", "-d", NULL}, "gnuplot-nox", script, picture,
                    error));
    return output_commit(picture, error);
}
