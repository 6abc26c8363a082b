/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "array.h"

#include <math.h>
#include <stdint.h>

size_t array_bytes(const struct array *array)
{
    static const size_t element_bytes[] = {[ELEMENT_CHAR] = sizeof(char),
                                           [ELEMENT_INT] = sizeof(int),
                                           [ELEMENT_FLOAT] = sizeof(float),
                                           [ELEMENT_DOUBLE] = sizeof(double)};
    return array->count * element_bytes[array->element];
}

/* A number in [0, 1) that uses every bit of a double, so that any change of rounding shows. */
static double noise(unsigned seed, size_t index)
{
    const uint64_t golden_ratio = 0x9e3779b97f4a7c15;
    uint64_t bits = ((uint64_t)seed << 40) + index + 1;
    for (int round = 0; round < 3; round++)
        bits = (bits ^ (bits >> 29)) * golden_ratio;
    return (double)(bits >> 11) * 0x1p-53;
}

static double dominant_value(size_t side, unsigned seed, size_t index)
{
    size_t row = index / side, column = index % side;
    size_t mirrored = column * side + row;
    double value = noise(seed, row < column ? index : mirrored);
    return row == column ? value + (double)side : value;
}

static double first_value(const struct array *array, unsigned seed, size_t index)
{
    bool real = array->element == ELEMENT_FLOAT || array->element == ELEMENT_DOUBLE;
    switch (array->fill) {
    case FILL_RANDOM:
        return real ? 0.5 + noise(seed, index) : 1 + 100 * noise(seed, index);
    case FILL_LETTERS:
        return 'a' + 4 * noise(seed, index);
    case FILL_DOMINANT:
        return dominant_value((size_t)sqrt((double)array->count), seed, index);
    case FILL_ZEROS:
        break;
    }
    return 0;
}

static void store(enum element element, void *data, size_t index, double value)
{
    switch (element) {
    case ELEMENT_CHAR:
        ((char *)data)[index] = (char)value;
        break;
    case ELEMENT_INT:
        ((int *)data)[index] = (int)value;
        break;
    case ELEMENT_FLOAT:
        ((float *)data)[index] = (float)value;
        break;
    case ELEMENT_DOUBLE:
        ((double *)data)[index] = value;
        break;
    }
}

void array_fill(const struct array *array, void *data, unsigned seed)
{
    for (size_t i = 0; i < array->count; i++)
        store(array->element, data, i, first_value(array, seed, i));
}

static int classify(enum element element, const void *data, size_t index)
{
    if (element == ELEMENT_FLOAT)
        return fpclassify(((const float *)data)[index]);
    if (element == ELEMENT_DOUBLE)
        return fpclassify(((const double *)data)[index]);
    return FP_NORMAL;
}

bool array_is_ordinary(const struct array *array, const void *data)
{
    for (size_t i = 0; i < array->count; i++) {
        int kind = classify(array->element, data, i);
        if (kind != FP_NORMAL && kind != FP_ZERO)
            return false;
    }
    return true;
}
