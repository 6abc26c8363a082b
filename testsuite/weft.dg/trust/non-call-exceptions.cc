// SPDX-License-Identifier: GPL-3.0-or-later
// With -fnon-call-exceptions a division by zero can be caught, even by the caller, who then sees
// exactly the stores that came before it.
// { dg-do run { target x86_64 } }
// { dg-options "-O3 -fnon-call-exceptions" }
// { dg-weft "force" }
#include <csignal>

enum { N = 40 };

int cells[N * N];

__attribute__((noipa)) void invert(int n, int *a)
{
    for (int j = 0; j < n; j++)
        for (int i = 0; i < n; i++)
            a[i * n + j] = 12 / (a[i * n + j] + 1); // { dg-missed "may throw an exception" }
}

static void throw_signal(int number)
{
    throw number;
}

int main()
{
    std::signal(SIGFPE, throw_signal);
    cells[20 * N + 20] = -1;
    try {
        invert(N, cells);
    } catch (int) {
        return !(cells[(N - 1) * N + 19] == 12 && cells[21] == 0);
    }
    return 1;
}
