# shellcheck shell=bash
# The checks of scripts/test-pi that run the board. They work in the current folder.

: "${root:?}"

# Usage: make_car_and_noise PROGRAMS_FOLDER
make_car_and_noise() {
    "$1/evenseat-cli" simulate --system three-way -o car.evenseat >design.txt
    "$1/evenseat-cli" design car.evenseat --range full -o car.evenseat >>design.txt
    /usr/bin/python3 -c '
import numpy, soundfile
noise = numpy.random.default_rng(1).uniform(-0.25, 0.25, (3 * 48000, 2))
soundfile.write("noise.wav", noise, 48000, "FLOAT")
soundfile.write("burst.wav", noise[:4800], 48000, "FLOAT")'
}

# Usage: push_and_render PROGRAMS_FOLDER NAME BOARD_COMMAND...
# Leaves the board's state in the folder NAME, and what it plays in NAME.wav.
push_and_render() (
    exec 3< <(exec "${@:3}" --state "$2" --pty port)
    board=$!
    trap 'kill "$board" 2>/dev/null; cat <&3' EXIT
    read -r -t 60 -u 3 ready || fail "The board did not start."
    echo "$ready"
    "$1/evenseat-cli" push car.evenseat --port ./port >push.txt 2>&1 || fail "$(<push.txt)"
    "${@:3}" --state "$2" --render noise.wav "$2.wav"
)

# Usage: check_vector_code SYSTEM_FOLDER STATE_FOLDER
check_vector_code() {
    say "Vector code"
    local qemu=(qemu-aarch64 -L "$1") board=$1/usr/bin/evenseat-board own_code percent
    own_code=$("${qemu[@]}" -d page "$board" --version 2>&1 |
        awk '{ at[$1] = $2 } END { print at["start_code"] ".." at["end_code"] }')
    percent=$("${qemu[@]}" -d in_asm,exec,nochain -dfilter "$own_code" -D /dev/stdout \
        "$board" --state "$2" --render burst.wav traced.wav | awk -f "$root/tests/pi/vector_share.awk")
    echo "$percent% of the float multiplications that the program ran were NEON's, four lanes wide."
    ((percent >= 95)) || fail "At least 95% should be."
}
