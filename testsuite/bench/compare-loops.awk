# SPDX-License-Identifier: GPL-3.0-or-later
# Reads BUILD.s and BUILD.mca for each build of simulate.sh, and prints the table.

FNR == 1 {
    build = FILENAME
    sub(/\..*/, "", build)
}

/LLVM-MCA-BEGIN|Code Region/ { loop = $NF }
FILENAME == "gcc.s" && /LLVM-MCA-BEGIN/ { loops[++loop_count] = loop }

# Moves, counting and branching do not tell how many iterations a loop holds.
/^\t/ && $1 !~ /^(f?mov|adds?|subs?|cm[pn]|b.?.?.?|[ct]bn?z)$/ {
    opcode = $1 ~ /^(ld|st)/ ? substr($1, 1, 2) : $1
    opcodes[opcode]
    work[build, loop, opcode] += $1 ~ /^(ld|st)p/ ? 2 : 1
}

$1 == "Iterations:" { runs = $2 }
/^Total Cycles:/ { cycles[build, loop] = $3 / runs }
/^Block RThroughput:/ { busy[build, loop] = $3 }

# How often BUILD's loop repeats the work of GCC's.  Spills cannot add to the least such count.
function iterations(build, loop,    opcode, times, least) {
    for (opcode in opcodes)
        if (work["gcc", loop, opcode]) {
            times = int(work[build, loop, opcode] / work["gcc", loop, opcode])
            if (least == "" || times < least)
                least = times
        }
    return least > 1 ? least : 1
}

function add_to_mean(group,    i) {
    members[group]++
    for (i = 1; i <= 4; i++)
        logs[group, i] += log(each[i] / each[1])
}

function print_mean(group,    i) {
    printf "%-34s", members[group] + 0 " " group
    for (i = 1; i <= 4; i++)
        printf " %8.3f", members[group] ? exp(logs[group, i] / members[group]) : 1
    print ""
}

function measure(loop,    i) {
    for (i = 1; i <= 4; i++) {
        if (!((builds[i], loop) in cycles))
            return 0
        each[i] = cycles[builds[i], loop] / iterations(builds[i], loop)
    }
    return 1
}

END {
    split("gcc sms modulo list", builds)
    printf "%-34s %8s %8s %8s %8s\n", "loop (* waits for latencies)", "gcc", "sms", "modulo", "list"
    for (n = 1; n <= loop_count; n++) {
        loop = loops[n]
        if (!measure(loop)) {
            printf "%-34s is not in every build\n", loop
            continue
        }
        waits = each[1] >= 1.5 * busy["gcc", loop]
        printf "%-34s %8.2f %8.2f %8.2f %8.2f\n", loop (waits ? " *" : ""),
            each[1], each[2], each[3], each[4]
        add_to_mean("loops")
        if (waits)
            add_to_mean("that wait")
    }
    print "Geometric means against gcc"
    print_mean("loops")
    print_mean("that wait")
}
