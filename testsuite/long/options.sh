# shellcheck shell=bash
# SPDX-License-Identifier: GPL-3.0-or-later
# shellcheck disable=SC2034 # sweep.sh reads what is chosen here.
# Chooses, from a seed alone, the flags and the plugin's arguments for one generated program.

# Sets "roll" to a number below $1.  Bash's own generator differs between its versions.
roll() {
    random_state=$(((random_state * 1103515245 + 12345) % 2147483648))
    roll=$(((random_state >> 8) * $1 >> 23))
}

chance() {
    roll 100
    ((roll < $1))
}

# Sets "picked" to one of the arguments.
pick() {
    roll $#
    shift "$roll"
    picked=$1
}

seed_choices() {
    random_state=$((16#$(md5sum <<<"$1" | cut -c 1-7)))
}

# Sets "targets" to the instruction sets that this machine runs, each as often as it is wanted.
find_targets() {
    local macros
    targets=("" "" "")
    [[ $("$GCC" -dumpmachine) == aarch64-* ]] && targets=("" -mcpu=cortex-a53 -mcpu=cortex-a55)
    macros=$("$GCC" -march=native -dM -E -x c /dev/null 2>/dev/null) || return 0
    targets=("" -march=native -march=native)
    [[ $macros == *__AVX2__* ]] && targets+=(-mavx2) || targets+=("")
    if [[ $macros == *__AVX512F__* ]]; then
        targets+=("-march=native -mprefer-vector-width=512")
    else
        targets+=(-march=native)
    fi
}

choose_rare_flag() {
    pick -Os -O1 -ftrapv -frounding-math -fno-trapping-math -flto -fPIC -fopenmp -fprofile-arcs \
        "-fexceptions -fnon-call-exceptions" -fsanitize=address -fstack-protector-all \
        "-fsanitize=undefined -fsanitize-undefined-trap-on-error" -fno-tree-vectorize \
        "--param=ggc-min-expand=0 --param=ggc-min-heapsize=0"
    # QEMU keeps a record of every page of the sanitizer's shadow memory.
    [[ -n $EMULATOR && $picked == -fsanitize=address ]] && picked=-funroll-loops
}

# Sets the array "flags".
choose_flags() {
    local words
    pick -O2 -O3 -O3
    words=$picked
    pick "${targets[@]}"
    words+=" $picked"
    chance 20 && words+=" -g"
    chance 8 && words+=" -fwrapv"
    chance 10 && words+=" -fno-strict-aliasing"
    if chance 6; then
        words+=" -fcompare-debug"
    elif chance 10; then
        choose_rare_flag
        words+=" $picked"
    fi
    read -ra flags <<<"${SWEEP_FLAGS:-$words}"
}

choose_passes() {
    local pass subset=
    roll 100
    if ((roll < 25)); then
        picked=
    elif ((roll < 45)); then
        picked="passes=all force"
    elif ((roll < 65)); then
        # With all forced, the early families hide loops from the later ones.
        pick "${families[@]}"
        picked="passes=$picked force"
    elif ((roll < 82)); then
        pick "${passes[@]}"
        picked="passes=$picked force"
    else
        for pass in "${passes[@]}"; do
            chance 55 && subset+=,$pass
        done
        subset=${subset#,}
        picked="passes=${subset:-all} force"
    fi
}

# Prints "NAME WORD WORD..." for each parameter that takes a word.
word_parameters() {
    tr -d '\n' <"$ROOT/include/weft/params.def" |
        grep -oE 'CHOICE\([A-Z_0-9]+, *"[^"]+", *[0-9]+, *"[^"]+"' | cut -d '"' -f 2,4 |
        tr '"|' '  ' | sort
}

# Sets the array "arguments".
choose_arguments() {
    local words parameter choices
    choose_passes
    words=$picked
    chance 45 && pick 1 2 3 3 8 8 17 32 1048576 && words+=" tile-size=$picked"
    chance 25 && pick 1 2 3 4 5 8 && words+=" unroll-factor=$picked"
    chance 35 && pick 1 1 2 4 && words+=" l1-size=$picked"
    chance 35 && pick 1 4 8 32 && words+=" l2-size=$picked"
    chance 35 && words+=" replace"
    for parameter in "${parameters[@]}"; do
        read -ra choices <<<"$parameter"
        chance 50 && pick "${choices[@]:1}" && words+=" ${choices[0]}=$picked"
    done
    read -ra arguments <<<"${SWEEP_ARGS-$words}"
}

mapfile -t passes < <(all_passes)
mapfile -t families < <(sed -n 's/^FAMILY(.*"\(.*\)")$/\1/p' "$ROOT/plugin/driver/families.def")
mapfile -t parameters < <(word_parameters)
find_targets
