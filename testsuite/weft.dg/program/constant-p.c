/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Inlining or cloning would change the answer. */
/* { dg-do run } */
/* { dg-variant "passes=program force" } */
static int is_known(int x)
{
    return __builtin_constant_p(x);
}

int (*volatile questions[])(int) = {is_known, is_known};

int main(void)
{
    int known = 0;
    for (int i = 0; i < 2; i++)
        known += questions[i](1);
    return known;
}
