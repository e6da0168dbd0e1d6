/* The main function that all tools share: options, help, signals and the exit status. */
#pragma once

#include "base/options.h"

#define TSHDG_VERSION "0.1.0"

/* What the user asked for. */
typedef struct {
    Pool *pool; /* lives until the tool ends */
    Words operands;
    const char *input, *output; /* null for the standard streams */
    const char *command_line;   /* quoted for a shell, for the history */
} Invocation;

typedef struct {
    const char *name, *operands, *summary, *example;
    void (*describe)(FILE *stream); /* more help, or null */
    const Option *options;          /* beyond the common ones; may be null */
    int min_operands, max_operands;
    Status (*run)(const Invocation *invocation, Error *error);
} Tool;

int tool_main(const Tool *tool, int argc, char *argv[]);

/* After this call the first SIGINT, SIGTERM, SIGHUP or SIGUSR1 only sets a flag, so that work can
 * be saved. tool_interrupted is collective, and tells whether any rank has set its flag. */
void tool_defer_interrupts(void);
bool tool_interrupted(void);

/* Makes the tool end without running exit handlers, for a library whose clean-up would crash. */
void tool_skip_exit_handlers(void);
