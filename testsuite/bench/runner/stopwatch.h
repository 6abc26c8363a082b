/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The runner starts the stopwatch before a call and stops it afterwards.  A callee that has data
   to convert first starts it again and stops it early, to leave that work out. */
#ifndef BENCH_STOPWATCH_H
#define BENCH_STOPWATCH_H

void stopwatch_start(void);
void stopwatch_stop(void);

/* The time from the last start to the first stop after it. */
double stopwatch_seconds(void);

double clock_seconds(void);

#endif
