/* SPDX-License-Identifier: GPL-3.0-or-later */
/* { dg-do run } */
/* { dg-options "-O3 -pthread" } */
/* { dg-weft "passes=call-cache" } */
/* { dg-variant "-g -fcompare-debug" } */
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

enum { N = 100 };
typedef int step(int);
struct methods {
    step *next;
} methods;

static int twice(int x)
{
    return 2 * x;
}

/* It changes the pointer that it was called through. */
static int fickle(int x)
{
    if (x == 40)
        methods.next = twice;
    return -x;
}

static step *const table[] = {twice, fickle};

__attribute__((noipa)) void invariant(int *a, step *f)
{
    for (int i = 0; i < N; i++)
        a[i] = f(a[i]); /* { dg-optimized "called 'twice' directly, testing the pointer once" } */
}

__attribute__((noipa)) void loaded(int *a, struct methods *object)
{
    for (int i = 0; i < N; i++)
        a[i] += object->next(i); /* { dg-optimized "'fickle' .* in a loop that ends when it changes" } */
}

__attribute__((noipa)) void written_first(int *a, struct methods *object)
{
    for (int i = 0; i < N; i++) {
        a[i]++;
        a[i] += object->next(i); /* { dg-optimized "at each call" } */
    }
}

__attribute__((noipa)) void varying(int *a)
{
    for (int i = 0; i < N; i++)
        a[i] = table[a[i] % 3 == 0](a[i]); /* { dg-optimized "at each call" } */
}

__attribute__((noipa)) void no_target(double *a, double (*f)(double))
{
    for (int i = 0; i < N; i++)
        a[i] = f(a[i]); /* { dg-missed "no function in this file is a likely target" } */
}

int keys[8] = {5, 3, 1, 0, 2, 4, 6, 7};

__attribute__((noinline)) static int find(int key)
{
    int place = 0;
    while (place < 8 && keys[place] != key)
        place++;
    return place;
}

static void *look_up(void *first)
{
    long sum = 0;
    for (int i = 0; i < 100000; i++)
        sum += find(i / 1000 % 8 + (int)(long)first); /* { dg-optimized "kept the last key and result of 'find'" } */
    return (void *)sum; /* NOLINT(performance-no-int-to-ptr) */
}

__attribute__((noipa)) int spoilt(int *table_entry)
{
    int sum = 0;
    for (int i = 0; i < N; i++) {
        sum += find(i / 50); /* { dg-optimized "kept the last key" } */
        if (i == 20)
            *table_entry = 0;
    }
    for (int i = 0; i < N; i++)
        sum += find(i); /* { dg-missed "the key of 'find' is new in each iteration" } */
    for (int i = 0; i < N; i++) {
        sum += find(i / 50); /* { dg-missed "may write what 'find' reads" } */
        *table_entry = i % 2;
    }
    return sum;
}

int main(void)
{
    static int a[N];
    step *volatile steps[] = {twice, fickle, abs};
    for (int k = 0; k < 3; k++) {
        for (int i = 0; i < N; i++)
            a[i] = i - 9;
        invariant(a, steps[k]);
        methods.next = steps[k];
        loaded(a, &methods);
        methods.next = steps[k];
        written_first(a, &methods);
        varying(a);
        for (int i = 0; i < N; i++)
            printf("%d\n", a[i]);
    }
    pthread_t other;
    void *theirs = NULL;
    pthread_create(&other, NULL, look_up, (void *)1);
    void *ours = look_up(NULL);
    pthread_join(other, &theirs);
    printf("%ld %ld %d\n", (long)ours, (long)theirs, spoilt(keys));
}

/* { dg-final { scan-tree-dump-not {= (twice|fickle) \(} optimized } } */
