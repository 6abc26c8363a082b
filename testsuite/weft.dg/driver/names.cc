/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Globs see a C++ function by its plain name, its qualified name or its symbol. */
/* { dg-options "-O2 -fplugin-arg-weft-only=twice,algebra::Matrix<*>::*,_Z6symboli" } */
/* { dg-additional-options "-fplugin-arg-weft-skip=columns -fplugin-arg-weft-dump=nest" } */

namespace algebra
{
template <typename T>
struct Matrix {
    explicit Matrix(T n);
    T rows();
    T columns();
    T size;
};

template <typename T>
Matrix<T>::Matrix(T n)
    : size(n)
{
}

template <typename T>
T Matrix<T>::rows()
{
    return size + 1;
}

template <typename T>
T Matrix<T>::columns()
{
    return size + 2;
}

template struct Matrix<int>;

template <typename T>
T twice(T x)
{
    return 2 * x;
}

template long twice(long);
} // namespace algebra

int symbol(int x)
{
    return x + 3;
}

int other(int x)
{
    return x + 4;
}

/* { dg-final { scan-weft-dump ";; Function algebra::Matrix<int>::Matrix " } } */
/* { dg-final { scan-weft-dump ";; Function algebra::Matrix<int>::rows " } } */
/* { dg-final { scan-weft-dump ";; Function algebra::twice<long> " } } */
/* { dg-final { scan-weft-dump ";; Function symbol " } } */
/* { dg-final { scan-weft-dump-times ";; Function" 4 } } */
