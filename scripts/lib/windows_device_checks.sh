# shellcheck shell=bash
# Checks the Windows programs' serial ports, local board and sound under Wine. They reach only a
# pseudo-terminal and a sound server that are made here.

: "${root:?}"
source "$root/scripts/lib/packages.sh"
device_check_packages=(
    wine wine64 pulseaudio pulseaudio-utils xvfb xdotool jq procps python3-numpy python3-soundfile
)

# Usage: within_seconds SECONDS COMMAND...    repeats the command until it succeeds
within_seconds() {
    local deadline=$((SECONDS + $1))
    until "${@:2}"; do
        ((SECONDS < deadline)) || return 1
        sleep 0.2
    done
}

# Usage: start_helper LOG COMMAND...    runs it until the checks end, with its id in $!
start_helper() {
    "${@:2}" >"$1" 2>&1 &
    helpers+=($!)
}

end_helpers() {
    wineserver --kill || true
    kill "${helpers[@]}" 2>/dev/null || true
    wait
}

windows_cli() { wine "$windows_programs/evenseat-cli.exe" "$@"; }
linux_cli() { "$linux_programs/evenseat-cli" "$@"; }

# COM12 is the board's pseudo-terminal, entered as a USB adapter. COM40 leads nowhere, and is
# entered as the Pi's gadget. Wine maps this computer's own ports too, but nothing opens them.
make_device_prefix() {
    local ports='"ClassGUID"="{4d36e978-e325-11ce-bfc1-08002be10318}"'
    local usb='HKEY_LOCAL_MACHINE\System\CurrentControlSet\Enum\USB'
    iconv -t UTF-16 >devices.reg <<END
Windows Registry Editor Version 5.00

[HKEY_CURRENT_USER\Software\Wine\Drivers]
"Audio"="pulse"
[HKEY_LOCAL_MACHINE\Software\Wine\Ports]
"COM12"="$PWD/port"
[$usb\VID_1A86&PID_7523\1]
$ports
"FriendlyName"="Адаптер 串口 (COM12)"
[$usb\VID_1A86&PID_7523\1\Device Parameters]
"PortName"="COM12"
[$usb\VID_0525&PID_A4A7\1]
$ports
"FriendlyName"="ELMO GMAS (COM40)"
[$usb\VID_0525&PID_A4A7\1\Device Parameters]
"PortName"="COM40"
END
    wine regedit /S devices.reg 2>prefix.log
    wineserver --wait # Wine reads its ports as it starts
    wineserver --persistent
    wine wineboot 2>>prefix.log
    [[ $(readlink "$WINEPREFIX/dosdevices/com12") == "$PWD/port" && ! -e $WINEPREFIX/dosdevices/com40 ]] ||
        fail "Wine did not map COM12 to the test's pseudo-terminal, or COM40 is a real port."
}

start_linux_board() {
    start_helper "$1.log" "$linux_programs/evenseat-board" --state "$1" --pty "$2"
    within_seconds 20 grep -q ^Ready "$1.log" || fail "The Linux board did not start. $(<"$1.log")"
}

# Usage: digest_on PORT    of what a Linux board plays, as Linux reads it
digest_on() { linux_cli board status --port "$1" --json | jq -r .digest; }

# Usage: expect_refusal WORDS ARGUMENT...
expect_refusal() {
    local said
    if said=$(windows_cli "${@:2}" 2>&1) || [[ $said != *"$1"* ]]; then
        fail "evenseat-cli ${*:2} should have failed with \"$1\", but said: $said"
    fi
}

check_port_list() {
    say "COM ports have their friendly names"
    windows_cli ports --json | jq -e '.ports[:2] == [
        {path: "COM12", description: "Адаптер 串口"},
        {path: "COM40", description: "Linux USB gadget, such as an EvenSeat board"}]' >/dev/null ||
        fail "The ports are listed wrongly: $(windows_cli ports)"
    expect_refusal "There is no serial port COM40" board status --port COM40
}

check_cli_push() {
    say "The command line pushes to a Linux board through com12"
    local sent
    sent=$(windows_cli push car.evenseat --port com12 --json | jq -r .digest)
    [[ $sent =~ ^[0-9a-f]{16}$ && $(digest_on ./port) == "$sent" ]] ||
        fail "The board's digest is $(digest_on ./port), not $sent."
    cp board/preset-1.bin pushed-by-cli.bin
}

check_unplugging() {
    say "A silent board and an unplugged one are told apart"
    kill -STOP "$linux_board"
    expect_refusal "does not answer" board status --port COM12
    (sleep 2 && kill -KILL "$linux_board") &
    expect_refusal "was lost" board status --port COM12
}

# An 8-output card, whose outputs 3 and 6 are wired to a 2-input microphone at -6 and -12 dB.
start_sound_server() {
    local layout=front-left,front-right,front-center,lfe,rear-left,rear-right,side-left,side-right
    cat >pulse.pa <<END
load-module module-native-protocol-unix socket=${PULSE_SERVER#unix:} auth-cookie-enabled=0
load-module module-null-sink sink_name=card format=float32le rate=48000 channel_map=$layout sink_properties=device.description=Карта
load-module module-remap-source source_name=microphone master=card.monitor remix=no channel_map=front-left,front-right master_channel_map=front-center,rear-right source_properties=device.description=麦克风
END
    start_helper pulse.log env HOME="$PWD" XDG_CONFIG_HOME="$PWD" XDG_RUNTIME_DIR="$sockets" \
        DBUS_SESSION_BUS_ADDRESS=disabled: pulseaudio -n --file=pulse.pa --daemonize=no \
        --use-pid-file=no --exit-idle-time=-1 --disable-shm --realtime=no
    within_seconds 20 pactl set-source-volume microphone 0.5 0.25 2>/dev/null ||
        fail "PulseAudio did not start. $(<pulse.log)"
    # Noise at -85 dB, because exact silence counts as a dropout.
    start_helper noise.log pacat --raw --device=card --rate=48000 --channels=8 \
        --channel-map="$layout" --volume=3000 --latency-msec=50 /dev/urandom
}
