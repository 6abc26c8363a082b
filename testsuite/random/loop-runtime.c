/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Calls each kernel of a program from gen-loop many times, and prints a line for each call.
   With arguments KERNEL CALL, it makes just that call. */
#define _DEFAULT_SOURCE
#include "loop-runtime.h"

#include <inttypes.h>
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "rng.h"

__extension__ typedef __int128 wide;

enum { CALLS = 120 };
enum page { PAGE_A, PAGE_B, PAGE_BYTES, PAGE_GRID, PAGE_HELD, PAGE_CELLS, PAGE_FROZEN, PAGE_COUNT };

uint32_t global, table[16];
volatile uint32_t ticks;

static uint32_t *pages[PAGE_COUNT];
static int page_words;
static struct writer writer;
static jmp_buf after_call;

static void map_pages(void)
{
    size_t size = (size_t)sysconf(_SC_PAGESIZE);
    char *start =
        mmap(NULL, (2 * PAGE_COUNT + 1) * size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    page_words = (int)(size / sizeof(uint32_t));
    for (int i = 0; i < PAGE_COUNT; i++) {
        pages[i] = (uint32_t *)(start + (2 * i + 1) * size);
        if (start == MAP_FAILED ||
            mprotect(pages[i], size, i == PAGE_FROZEN ? PROT_READ : PROT_READ | PROT_WRITE) != 0) {
            perror("mapping the arrays");
            exit(EXIT_FAILURE);
        }
    }
}

static uint64_t mix(uint64_t sum, const uint32_t *words, int count)
{
    for (int i = 0; i < count; i++)
        sum = (sum << 7 | sum >> 57) * 5 + words[i];
    return sum;
}

static void print_state(uint64_t result)
{
    uint64_t sum = mix(writer.position, table, COUNT_OF(table));
    for (int i = 0; i < PAGE_FROZEN; i++)
        sum = mix(sum, pages[i], page_words);
    printf(" %" PRIx64 " %" PRIx64 " %x %x %x\n", result, sum, global, ticks, writer.check);
}

_Noreturn void fail(int check, int64_t index, uint64_t value)
{
    printf(" check %d fails at %" PRId64 ":", check, index);
    print_state(value);
    longjmp(after_call, 1);
}

void insist(int value)
{
    if (!value)
        fail(0, 0, 0);
}

void disturb(uint32_t value)
{
    global = global * 3 + value;
}

uint32_t quotient(uint32_t dividend, uint32_t divisor)
{
    return dividend / divisor;
}

uint32_t peek(const uint32_t *cell)
{
    return *cell + global;
}

static uint32_t random_word(struct rng *rng)
{
    static const uint32_t extremes[] = {0, 1, 2, INT32_MAX, 1U << 31, (1U << 31) + 1, UINT32_MAX};
    uint64_t bits = rng_next(rng);
    return bits % 4 ? (uint32_t)(bits >> 32) : extremes[(bits >> 32) % COUNT_OF(extremes)];
}

static void fill_memory(struct rng *rng)
{
    for (int i = 0; i < PAGE_FROZEN; i++)
        for (int j = 0; j < page_words; j++)
            pages[i][j] = random_word(rng);
    for (int i = 0; i < COUNT_OF(table); i++)
        table[i] = random_word(rng);
    global = random_word(rng);
    ticks = 0;
}

static wide clamp(wide value, wide low, wide high)
{
    return value < low ? low : value > high ? high : value;
}

/* A start from which SPAN more values fit below MAX, often only just. */
static wide choose_start(struct rng *rng, wide min, wide max, wide span)
{
    wide starts[] = {0,
                     0,
                     1,
                     rng_between(rng, -99, 999),
                     -span / 2,
                     min,
                     min + 1,
                     max - span,
                     max - span - 1,
                     INT32_MAX - span / 2,
                     UINT32_MAX - span / 2};
    return clamp(RNG_PICK(rng, starts), min, max - span);
}

/* Chooses as if the counter rose, and then mirrors a falling one.  Returns its lowest value. */
static wide choose_range(struct rng *rng, const struct kernel *kernel, struct arguments *call)
{
    wide min = kernel->is_signed ? -((wide)1 << (kernel->bits - 1)) : 0;
    wide max = min + ((wide)1 << kernel->bits) - 1;
    call->step = kernel->step ? kernel->step : rng_between(rng, 1, 5);
    call->n = (int)clamp(call->n, 0, (max - 1) / call->step);
    wide span = (wide)call->n * call->step;
    wide first = kernel->starts_at_zero ? 0 : choose_start(rng, min, max, span);
    bool may_wrap = kernel->relation == UNEQUAL && !kernel->is_signed && !kernel->starts_at_zero;
    if (may_wrap && rng_percent(rng, 25))
        first = max - span / 2;
    if (kernel->relation == INCLUSIVE && first + span == min)
        first++;
    wide bound = first + span - (kernel->relation == INCLUSIVE);
    if (kernel->relation != UNEQUAL)
        bound = clamp(bound - rng_below(rng, call->n ? call->step : 9), min, max);
    if (kernel->descends) {
        first = min + max - first;
        bound = min + max - bound;
    }
    wide lowest = kernel->descends ? first - span : first;
    call->first = (uint64_t)first;
    call->bound = (uint64_t)bound;
    call->low = (uint64_t)clamp(lowest + rng_between(rng, -6, 2), min, max);
    call->high = (uint64_t)clamp(lowest + span + rng_between(rng, -4, 4), min, max);
    return lowest;
}

static int64_t choose_divisor(struct rng *rng, bool may_be_minus_one)
{
    static const int64_t extremes[] = {1,
                                       -1,
                                       2,
                                       -2,
                                       7,
                                       64,
                                       641,
                                       INT32_MAX,
                                       INT32_MIN,
                                       1LL << 31,
                                       (1LL << 31) + 1,
                                       UINT32_MAX,
                                       (1LL << 32) + 1,
                                       INT64_MAX,
                                       INT64_MIN,
                                       INT64_MIN + 1};
    int roll = rng_below(rng, 10);
    int64_t divisor = roll < 4   ? RNG_PICK(rng, extremes)
                      : roll < 8 ? rng_between(rng, -9, 40)
                                 : (int64_t)rng_next(rng) >> rng_below(rng, 60);
    bool is_fit = (int32_t)divisor != 0 && (may_be_minus_one || (int32_t)divisor != -1);
    return is_fit ? divisor : choose_divisor(rng, may_be_minus_one);
}

/* BASE + k * SCALE, and the product itself, lie within MAX for each k below N. */
static void choose_line(struct rng *rng, int n, int64_t max, int64_t *base, int64_t *scale)
{
    int64_t steepest = max / (n > 1 ? n - 1 : 1);
    int64_t scales[] = {0, 1, 3, 12, 1000, steepest / 2, steepest};
    *scale = RNG_PICK(rng, scales);
    *base = (int64_t)choose_start(rng, -max, max, (wide)*scale * (n > 1 ? n - 1 : 0));
    if (rng_percent(rng, 35)) {
        *scale = -*scale;
        *base = -*base;
    }
}

static void choose_numbers(struct rng *rng, const struct kernel *kernel, struct arguments *call)
{
    static const int trips[] = {0, 0, 1, 2, 3, 4, 5, 7, 8, 9, 16, 17, 31, 33, 64, 67, MAX_TRIPS};
    call->n = RNG_PICK(rng, trips);
    wide lowest = choose_range(rng, kernel, call);
    int n = call->n, limits[] = {n, n, n + 2, 2 * n + 2, 3 * n + 5, n ? n - 1 : 0, n / 2, 0};
    call->x = random_word(rng);
    call->y = rng_percent(rng, 20) ? call->x : random_word(rng);
    call->mode = rng_between(rng, -1, 8);
    call->few = rng_below(rng, 4);
    call->z = rng_percent(rng, 40) ? 0 : rng_between(rng, 1, 9);
    call->big = call->z ? rng_between(rng, -46340, 46340) : INT32_MAX;
    call->m = n ? choose_divisor(rng, lowest != INT32_MIN && lowest != INT64_MIN) : 0;
    call->d = n ? choose_divisor(rng, false) : 0;
    call->length = n ? rng_between(rng, 1, n) : 0;
    call->stride = rng_between(rng, 0, MAX_STRIDE);
    call->shift = rng_percent(rng, 50) ? 0 : rng_between(rng, -2, 2);
    call->limit = RNG_PICK(rng, limits);
    choose_line(rng, n, INT32_MAX, &call->wide_base, &call->wide_scale);
    call->base = (int)call->wide_base;
    call->scale = (int)call->wide_scale;
    choose_line(rng, n, INT64_MAX, &call->wide_base, &call->wide_scale);
}

/* BYTES bytes that touch an end of PAGE.  An empty array lies in the unmapped page after it. */
static void *place(struct rng *rng, enum page page, size_t bytes)
{
    char *end = (char *)(pages[page] + page_words);
    return bytes == 0 || rng_percent(rng, 70) ? end - bytes : (char *)pages[page];
}

/* COUNT words that overlap the array A, if they fit beside it; otherwise APART. */
static void *overlap(struct rng *rng, const struct arguments *call, int count, void *apart)
{
    int offset = (int)(call->a - pages[PAGE_A]) + rng_between(rng, -count, call->n);
    if (count == call->n && rng_percent(rng, 60))
        offset = (int)(call->a - pages[PAGE_A]) + rng_between(rng, -2, 2);
    bool fits = offset >= 0 && offset + count <= page_words;
    return fits && rng_percent(rng, 30) ? pages[PAGE_A] + offset : apart;
}

static uint32_t *choose_cell(struct rng *rng, const struct arguments *call, uint32_t *own)
{
    uint32_t *cells[] = {
        own, own, own, &global, &table[3], &call->s->count, &writer.check, pages[PAGE_CELLS]};
    return overlap(rng, call, 1, RNG_PICK(rng, cells));
}

static void choose_pointers(struct rng *rng, struct arguments *call)
{
    size_t n = (size_t)call->n, word = sizeof(uint32_t);
    uint32_t *cells = pages[PAGE_CELLS];
    call->a = place(rng, PAGE_A, n * word);
    call->b = overlap(rng, call, call->n, place(rng, PAGE_B, n * word));
    call->s = overlap(rng, call, sizeof *call->s / word, cells + 4);
    call->bytes = overlap(rng, call, (call->n + 3) / 4, place(rng, PAGE_BYTES, n));
    if (n <= word && rng_percent(rng, 40))
        call->bytes = (uint8_t *)(rng_percent(rng, 50) ? &writer.check : &call->s->count);
    call->grid = place(rng, PAGE_GRID, n ? ((n - 1) * call->stride + 1) * word : 0);
    call->held = place(rng, PAGE_HELD, call->limit * word);
    call->p = choose_cell(rng, call, cells);
    call->q = choose_cell(rng, call, cells + page_words - 1);
    call->maybe = call->z ? choose_cell(rng, call, cells + 1) : NULL;
    call->frozen = pages[PAGE_FROZEN];
    writer = (struct writer){.out = call->bytes, .check = call->x};
    call->w = &writer;
    if (n == 0) {
        call->p = call->q = call->frozen = NULL;
        call->s = NULL;
        call->w = NULL;
    }
}

static void make_call(int kernel, int number)
{
    struct rng rng = {(uint64_t)kernel * CALLS + (uint64_t)number};
    struct arguments call = {0};
    fill_memory(&rng);
    choose_numbers(&rng, &kernels[kernel], &call);
    choose_pointers(&rng, &call);
    printf("kernel %d call %d:", kernel, number);
    if (!setjmp(after_call))
        print_state(kernels[kernel].run(&call));
}

int main(int argc, char **argv)
{
    map_pages();

    for (int kernel = 0; kernels[kernel].run; kernel++) {
        for (int call = 0; call < CALLS; call++)
            if (argc != 3 ||
                (kernel == strtol(argv[1], NULL, 10) && call == strtol(argv[2], NULL, 10)))
                make_call(kernel, call);
        fflush(stdout); /* so that a crash shows in which kernel it was */
    }
    return EXIT_SUCCESS;
}
