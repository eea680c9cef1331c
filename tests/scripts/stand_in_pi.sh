# shellcheck shell=bash
# A Raspberry Pi made of a folder, for the tests of evenseat-board-setup. The board program is the
# real one, with the stand-in ALSA cards of tests/hardware and a pseudo-terminal for its port.

# shellcheck source=tests/scripts/checks.sh
source "$(dirname "${BASH_SOURCE[0]}")/checks.sh"
built=${EVENSEAT_BUILD_DIR:-$build_dir}
export EVENSEAT_SETUP_ROOT=$scratch/pi ALSA_CONFIG_PATH=$scratch/cards.conf:$scratch/plugins.conf
export JACK_DEFAULT_SERVER=${scratch##*/} PATH=$scratch/bin:$PATH
trap 'systemctl stop; rm -rf "$scratch"' EXIT

mkdir bin
ln -s "$root/resources/board/setup/main.sh" bin/evenseat-board-setup
ln -s "$built/bin/evenseat-board" bin/
# The stand-in for systemctl waits for the board, so nothing else has to, unless it needs sound.
# shellcheck disable=SC2016
write bin/sleep '#!/bin/sh' '[ -z "$WAITS_FOR_SOUND" ] || command -p sleep "$1"'
# shellcheck disable=SC2016
write bin/journalctl '#!/bin/sh' 'cat "$EVENSEAT_SETUP_ROOT/run/journal"'
cat >bin/systemctl <<'END'
#!/bin/bash
cd "$EVENSEAT_SETUP_ROOT" || exit
wants=etc/systemd/system/multi-user.target.wants
stop() {
    [[ -e run/pid ]] || return 0
    kill "$(<run/pid)" && flock run/board true
    rm run/pid
}
start() {
    source etc/evenseat-board.conf
    : >run/journal
    evenseat-board --state run/board --wait --pty run/port --device "$DEVICE" $OPTIONS \
        >run/journal 2>&1 </dev/null &
    echo $! >run/pid
    while kill -0 $! && ! grep -q ^Ready run/journal; do command -p sleep 0.02; done
    sed -i '/state folder/d' run/journal
}
[[ $1 != --quiet ]] || shift
case $1 in
is-active) [[ -e run/pid ]] ;;
is-enabled) [[ -e $wants/$2 ]] ;;
enable) mkdir -p $wants && touch "$wants/$2" ;;
disable) for unit in "${@:2}"; do rm etc/systemd/system/*.wants/"$unit"; done ;;
stop) stop ;;
start | restart) stop && start ;;
show | daemon-reload) ;;
*) exit 1 ;;
esac
END
chmod +x bin/{sleep,journalctl,systemctl}

# Usage: add_card NAME OUTPUTS INPUTS
# NAME is like "Card: Device (hw:1,0)". ALSA lists it, and opens it as the plugin "Card".
add_card() {
    local name=${1//\\/\\\\}
    name=${name//\'/\\\'}
    echo "pcm.'$name' { type empty }" >>cards.conf
    cat >>plugins.conf <<END
pcm.'${name%%:*}' { @args [ A B ] @args.A.type string @args.B.type string
    type stand_in outputs '$2' inputs '$3' report '$scratch/played' }
END
}

# PortAudio 19.6 aborts unless some name cannot be opened, as on any real system.
unplug_cards() {
    write cards.conf "pcm.absent { type empty }"
    write plugins.conf "pcm_type.stand_in.lib '$built/tests/bin/libstand_in_card.so'"
}

card="Eight: USB Audio (hw:2,0)"
kernel_line="console=serial0,115200 console=tty1 root=PARTUUID=1234-02 rootwait"

# Usage: new_pi MODEL
# A newly written SD card, and one sound card.
new_pi() {
    [[ ! -d pi ]] || systemctl stop
    rm -rf pi
    mkdir -p pi/{dev,etc,run/systemd/system,proc/device-tree}
    printf '%s\0' "$1" >pi/proc/device-tree/model
    write pi/proc/mounts "/dev/mmcblk0p2 / ext4 rw 0 0" "tmpfs /run tmpfs rw 0 0"
    write pi/boot/firmware/cmdline.txt "$kernel_line"
    write pi/boot/firmware/config.txt dtparam=audio=on "[cm4]" otg_mode=1 \
        "[cm5]" dtoverlay=dwc2,dr_mode=host
    unplug_cards
    add_card "$card" 8 2
}

# Usage: reboot_pi TERMINAL...
reboot_pi() {
    systemctl stop
    rm -f pi/run/evenseat-* pi/proc/consoles
    (cd pi/dev && touch "$@")
    ! systemctl is-enabled evenseat-board.service || systemctl start
}

# Usage: hold PROCESS_ID PROGRAM DEVICE
hold() {
    write "pi/proc/$1/comm" "$2"
    mkdir -p "pi/proc/$1/fd"
    ln -s "$3" "pi/proc/$1/fd/3"
}

# Usage: set_up STATUS TEXT OPTION...
# The command must end with this status, and print this text. All that it prints is kept in `said`.
set_up() {
    local status=0
    evenseat-board-setup "${@:3}" >said 2>&1 || status=$?
    ((status == $1)) || fail "With ${*:3}, the status should be $1, but is $status: $(<said)"
    expect_said "$2"
}

expect_said() { [[ $(<said) == *"$1"* ]] || fail "It should say \"$1\", but said: $(<said)"; }

# Usage: expect_file FILE LINE...
expect_file() { diff <(printf '%s\n' "${@:2}") "$1" || fail "$1 differs as shown."; }

# Usage: expect_no_change COMMAND...
expect_no_change() {
    rm -rf before
    mkdir before
    cp -a pi/boot pi/etc before
    "$@"
    diff -r before/boot pi/boot || fail "$* should change nothing."
    diff -r before/etc pi/etc || fail "$* should change nothing."
}
