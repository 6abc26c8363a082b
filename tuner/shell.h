/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Running the user's commands. */
#ifndef WEFT_TUNER_SHELL_H
#define WEFT_TUNER_SHELL_H

#include <stdbool.h>
#include <stdint.h>

enum ending { ENDED_BY_ITSELF, ENDED_BY_TIMEOUT, ENDED_BY_INTERRUPT };

enum { KEPT_OUTPUT_BYTES = 2000 };

struct outcome {
    enum ending ending;
    int status; /* as a shell gives it */
    double seconds;
    uint64_t digest;                  /* of the standard output */
    char tail[KEPT_OUTPUT_BYTES + 1]; /* of both streams */
};

/* From now on, the signals that ask a program to stop only end the running command. */
void shell_catch_interrupts(void);
/* The first such signal, or zero. */
int shell_interrupt(void);
double shell_clock(void);

/* Runs COMMAND with sh, and no input.  Whatever it has started ends with it. */
struct outcome shell_run(const char *command, double seconds_allowed);

#endif
