/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Two arrays with one stack slot are the same memory, and no definition of a pointer survives until
   the pipeliner runs. */
/* { dg-do run } */
/* { dg-options "-O2 --param=ggc-min-expand=0 --param=ggc-min-heapsize=0" } */
/* { dg-weft "passes=modulo force" } */
enum { LENGTH = 64 };

__attribute__((noipa)) long mix(int n, const unsigned char *in, long *out)
{
    long sum = 0;
    for (int i = 0; i < n; i++) { /* { dg-optimized "weft-modulo" } */
        {
            long first[LENGTH];
            first[in[i] & 1] = 3L * i;
            first[~in[i] & 1] = sum;
            sum += first[in[i] >> 1 & 1];
        }
        {
            long second[LENGTH];
            second[in[i] >> 2 & 1] = i;
            second[~in[i] >> 2 & 1] = 7;
            out[i + 1] = second[in[i] >> 3 & 1];
        }
    }
    return sum;
}

int main(void)
{
    static unsigned char in[50];
    static long out[51];
    for (int i = 0; i < 50; i++)
        in[i] = (unsigned char)(i * 37);
    __builtin_printf("%ld", mix(50, in, out));
    for (int i = 0; i < 51; i++)
        __builtin_printf(" %ld", out[i]);
    return 0;
}
