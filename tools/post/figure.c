/* Writing a gnuplot script, and running it without a shell. */
#include "figure.h"

#include "base/file.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { WIDTH = 900, PANEL_HEIGHT = 260, MARGIN = 240, MOST_IN_KEY = 12 };

static const char *terminal_for(const char *path)
{
    static const char *const terminals[][2] = {
        {".png", "pngcairo"}, {".svg", "svg background 'white'"}, {".gif", "gif"}};
    for (int k = 0; path && k < LENGTH(terminals); k++)
        if (text_ends_with(path, terminals[k][0]))
            return terminals[k][1];
    return NULL;
}

Status figure_check_path(const char *path, Error *error)
{
    return terminal_for(path)
               ? STATUS_OK
               : FAIL_AS(STATUS_USAGE, error, "a plot needs -o FILE, ending in .png, .svg or .gif");
}

/* Octal escapes leave gnuplot no quote, backtick or @ to act on. */
static void print_text(FILE *script, const char *text)
{
    fputc('"', script);
    for (const unsigned char *c = (const unsigned char *)text; *c; c++)
        fprintf(script, *c < ' ' || strchr("\"'`\\@$#;", *c) ? "\\%03o" : "%c", *c);
    fputc('"', script);
}

static void print_label(FILE *script, char axis, Column column)
{
    SCRATCH_POOL(scratch);
    fprintf(script, "set %clabel ", axis);
    print_text(script, strcmp(column.units, "1") == 0
                           ? column.name
                           : pool_format(scratch, "%s (%s)", column.name, column.units));
    fputc('\n', script);
}

static void print_panel(FILE *script, const Panel *panel)
{
    static const char *const styles[] = {"lines lw 2", "linespoints lw 2 pt 7 ps 0.7",
                                         "impulses lw 8"};
    print_label(script, 'x', panel->x);
    print_label(script, 'y', panel->y);
    fputs(panel->logarithmic ? "set logscale y; set format y '%.0e'\n"
                             : "unset logscale y; set format y '%g'\n",
          script);
    fprintf(script, "set yrange [*:*] %s\n", panel->upside_down ? "reverse" : "noreverse");
    fprintf(script, "set offsets graph %g, graph %g, 0, 0\n",
            panel->style == STYLE_STEMS ? 0.04 : 0, panel->style == STYLE_STEMS ? 0.04 : 0);
    for (int k = 0; k < panel->count; k++) {
        const Curve *curve = &panel->curves[k];
        fprintf(script, "%s '-' with %s lc palette frac %g title ", k ? "," : "plot",
                styles[curve->end - curve->first == 1 && panel->style == STYLE_LINE ? STYLE_MARKED
                                                                                    : panel->style],
                panel->count > 1 ? (double)k / (panel->count - 1) : 0.3);
        print_text(script, curve->title && panel->count <= MOST_IN_KEY ? curve->title : "");
    }
    fputc('\n', script);
    for (const Curve *curve = panel->curves; curve < panel->curves + panel->count; curve++) {
        for (int r = curve->first; r < curve->end; r++) {
            double y = curve->table->rows[r][curve->y];
            fprintf(script, "%.12g %.12g\n", curve->table->rows[r][curve->x],
                    panel->logarithmic ? fmax(fabs(y), 1e-20) : y);
        }
        fputs("e\n", script);
    }
}

static Status run_gnuplot(const Output *script, const Output *picture, const Output *log,
                          Error *error)
{
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, script->path, O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, fileno(picture->stream), STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, fileno(log->stream), STDERR_FILENO);
    char name[] = "gnuplot", no_startup_files[] = "-d";
    pid_t child;
    int status = 0, cause = posix_spawnp(&child, name, &actions, NULL,
                                         (char *[]){name, no_startup_files, NULL}, environ);
    posix_spawn_file_actions_destroy(&actions);
    if (cause)
        return FAIL(error, "cannot run gnuplot: %s; install it (Debian: gnuplot-nox)",
                    strerror(cause));
    if (waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == 0)
        return STATUS_OK;
    char words[400] = {0};
    rewind(log->stream);
    size_t length = fread(words, 1, sizeof words - 1, log->stream);
    return FAIL(error, "gnuplot failed to draw %s: %s", picture->name,
                length ? text_trim(words) : "it gave no reason");
}

Status figure_draw(const Figure *figure, const char *path, Error *error)
{
    SCRATCH_POOL(scratch);
    Output script, log, picture; /* the first two are never committed */
    TRY(output_open(scratch, NULL, &script, error));
    TRY(output_open(scratch, NULL, &log, error));
    TRY(output_open(scratch, path, &picture, error));
    fprintf(script.stream, "set encoding utf8\nset terminal %s noenhanced size %d,%d\n",
            terminal_for(path), WIDTH, MARGIN + PANEL_HEIGHT * figure->count);
    fputs("set palette defined (0 '#440154', 1 '#31688e', 2 '#21918c', 3 '#90d743')\nunset "
          "colorbox\nset cbrange [0:1]\nset grid lc '#cccccc'\nset key outside right\nset lmargin "
          "13\n",
          script.stream);
    fprintf(script.stream, "set multiplot layout %d,1\n", figure->count);
    for (int k = 0; k < figure->count; k++)
        print_panel(script.stream, &figure->panels[k]);
    fputs("unset multiplot\n", script.stream);
    if (fflush(script.stream) != 0)
        return FAIL(error, "cannot write gnuplot's script: %s; point TMPDIR at a folder with room",
                    strerror(errno));
    TRY(run_gnuplot(&script, &picture, &log, error));
    return output_commit(&picture, error);
}
