/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A correct program stays correct, and quiet, under the sanitizers. */
/* { dg-do trial } */
/* { dg-weft "force" } */
/* { dg-variant "-fsanitize=address" { target native } } */
/* { dg-variant "-fsanitize=undefined -fno-sanitize=vla-bound -fno-sanitize-recover=all" } */
/* { dg-variant "-fsanitize=pointer-overflow,signed-integer-overflow -fsanitize-undefined-trap-on-error" } */
/* { dg-variant "-fstack-protector-all -D_FORTIFY_SOURCE=2 -ftrivial-auto-var-init=pattern" { target gcc12 } } */
#include "../nest/inputs/product.h"
#include "trial.h"

PRODUCT(product)

int main(void)
{
    TRY_EITHER(product, "double nm const nn const nm");
}
