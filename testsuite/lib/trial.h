/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Trials: a kernel is called at many sizes, on arrays that lie against unmapped pages, coincide or
   overlap.  What it computed is printed, for the harness to compare with the plain build's.

   A kernel is `void kernel(int n, int m, T *a, T *b, ...)`, with up to five arrays.  A text such as
   "double nm const mn u8 n3" describes them, word by word:

       double float u8 u16 u32 u64    the type of the arrays that follow
       const                          the next array is mapped read-only
       nm, nnm, n3, 1                 an array of exactly that product of elements

   Reals lie between -1 and 1, and integers have any value. */
#ifndef WEFT_TRIAL_H
#define WEFT_TRIAL_H

#ifdef __cplusplus
extern "C" {
#endif

typedef void (*any_kernel)(void);

/* What must run when the arrays are disjoint and the sizes are the largest of the trial. */
enum version { NEW_VERSION, ORIGINAL, EITHER_VERSION };

void try_kernel(const char *name, any_kernel kernel, const char *arrays, enum version version);
/* Only at these sizes, and with disjoint arrays. */
void try_kernel_at(const char *name, any_kernel kernel, const char *arrays, enum version version,
                   int n, int m);

#define TRY(kernel, arrays) try_kernel(#kernel, (any_kernel)(kernel), arrays, NEW_VERSION)
#define TRY_ORIGINAL(kernel, arrays) try_kernel(#kernel, (any_kernel)(kernel), arrays, ORIGINAL)
#define TRY_EITHER(kernel, arrays) try_kernel(#kernel, (any_kernel)(kernel), arrays, EITHER_VERSION)
#define TRY_AT(kernel, arrays, version, n, m)                                                      \
    try_kernel_at(#kernel, (any_kernel)(kernel), arrays, version, n, m)

/* For tests that make their own calls.  expect_version ends the program unless VERSION is what has
   run since the last watch_versions. */
void watch_versions(void);
void expect_version(const char *name, enum version version);
void fill_doubles(double *values, long count);
void print_doubles(const char *name, const double *values, long count);

#ifdef __cplusplus
}
#endif

#endif
