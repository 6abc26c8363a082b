/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finding an array's element in a reference, for the parts of the bridge that implement
   weft/objects.h. */
#ifndef WEFT_GCC_ELEMENT_H
#define WEFT_GCC_ELEMENT_H

#include "list.h"

extern "C" {
#include "weft/objects.h"
}

/* The array variable that OPERAND refers to or is an address in, or null. */
tree array_in(tree operand);
/* The part of REFERENCE that is one whole element of ARRAY, or null.  Stores its SUBSCRIPTS. */
tree *find_element(tree *reference, const ir_array &array, tree *subscripts);
/* Whether STMT assigns to all of OBJECT, and nothing but a repeated byte or the end of its life. */
bool fills(gimple *stmt, tree object);

#endif
