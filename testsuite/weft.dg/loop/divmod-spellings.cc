/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Containers and members; and a division that may throw. */
/* { dg-do run } */
#include <cstdio>
#include <vector>

struct Delay {
    std::vector<float> line;
    std::size_t at = 0;

    __attribute__((noipa)) void process(std::vector<float> &signal)
    {
        for (float &sample : signal) {
            float old = line[at];
            line[at] = sample;
            sample += old / 2;
            at = (at + 1) % line.size(); /* { dg-optimized "with an inner loop" } */
        }
    }
};

__attribute__((noipa)) static void repeat(std::vector<float> &out, const std::vector<float> &pattern,
                                          int count)
{
    for (int i = 0; i < count; i++)
        out[i] += pattern[i % pattern.size()]; /* { dg-optimized "with an inner loop" } */
}

__attribute__((noipa, optimize("non-call-exceptions"))) static void scale(int *a, int count, int d)
{
    for (int i = 0; i < count; i++)
        a[i] /= d; /* { dg-missed "it may throw" } */
}

int main()
{
    for (int size : {1, 5, 16, 37, 200}) {
        Delay delay{std::vector<float>(size, 1)};
        std::vector<float> signal(100, 3);
        for (int round = 0; round < 3; round++) {
            signal[round * 7] = float(size);
            delay.process(signal);
            repeat(signal, delay.line, 99);
        }
        for (float sample : signal)
            std::printf("%a ", sample);
        scale(&size, 1, 3);
        std::printf("%zu %d\n", delay.at, size);
    }
}
