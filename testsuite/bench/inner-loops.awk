# SPDX-License-Identifier: GPL-3.0-or-later
# Turns each loop of one block in AArch64 assembly into a region for llvm-mca.  A loop is named after
# the first place in the source at which it accesses memory, with a v if it has vectors.  Of several
# with one name the longest is kept: a pipelined kernel, and not the loop that finishes after it.

function begin_block(name) {
    label = name
    body = vectors = ""
    size = first = 0
}

function keep_loop(    name) {
    name = sprintf("%s:%d:%d%s", kernel, first / 1000, first % 1000, vectors)
    if (!(name in sizes))
        names[++count] = name
    if (size > sizes[name]) {
        sizes[name] = size
        bodies[name] = body
    }
}

/^\.L[0-9]+:/ { begin_block(substr($1, 1, length($1) - 1)) }
$1 == ".loc" { place = 1000 * $3 + $4 }

/^\t[a-z]/ {
    body = body $0 "\n"
    size++
    if (/\[/ && $1 ~ /^(ld|st)/ && (!first || place < first))
        first = place
    if (/[\t ](v[0-9]+\.[0-9]|q[0-9])/ && $1 != "mov")
        vectors = "v"
}

/^\t(b|bl|br|blr|ret|b\.?(eq|ne|cs|cc|hs|lo|mi|pl|hi|ls|ge|lt|gt|le)|[ct]bn?z)(\t|$)/ {
    if ($NF == label && first)
        keep_loop()
    begin_block("")
}

END {
    for (i = 1; i <= count; i++)
        printf "# LLVM-MCA-BEGIN %s\n%s# LLVM-MCA-END\n", names[i], bodies[names[i]]
}
