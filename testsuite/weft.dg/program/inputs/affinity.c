/* SPDX-License-Identifier: GPL-3.0-or-later */
/* `outer` calls `inner` far more often than anything else is called. */
volatile int ticks;

#define STEP(name) __attribute__((noipa)) void name(void)

STEP(inner)
{
    ticks++;
}

STEP(once)
{
    ticks--;
}

STEP(twice)
{
    once();
    ticks += 2;
}

STEP(outer)
{
    for (int i = 0; i < ticks; i++)
        inner();
}

STEP(top)
{
    twice();
    outer();
    ticks = 0;
}
