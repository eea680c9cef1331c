# shellcheck shell=bash
# Checks the Windows programs' serial ports, local board and sound under Wine. They reach only a
# pseudo-terminal and a sound server that are made here.

: "${root:?}"
source "$root/scripts/lib/packages.sh"
device_check_packages=(
    wine wine64 fonts-wine pulseaudio pulseaudio-utils xvfb xdotool jq python3-numpy python3-soundfile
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
    kill -CONT "${helpers[@]}" 2>/dev/null || true
    wait
    rm -rf "$sockets"
}

windows_cli() { wine "$windows_programs/evenseat-cli.exe" "$@"; }
linux_cli() { "$linux_programs/evenseat-cli" "$@"; }

# COM12 is the board's pseudo-terminal, entered as a USB adapter. COM40 leads nowhere, and is
# entered as the Pi's gadget. Wine maps this computer's own ports too, so those links are removed.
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
    find "$WINEPREFIX/dosdevices" -maxdepth 1 -name 'com*' ! -name com12 -delete
    [[ $(readlink "$WINEPREFIX/dosdevices/com12") == "$PWD/port" ]] ||
        fail "Wine did not map COM12 to the test's pseudo-terminal."
}

# Usage: start_linux_board STATE_FOLDER    behind COM12
start_linux_board() {
    start_helper "$1.log" "$linux_programs/evenseat-board" --state "$1" --pty port
    linux_board=$!
    within_seconds 20 grep -qs ^Ready "$1.log" || fail "The Linux board did not start. $(<"$1.log")"
}

# Usage: has_pushed_digest CLI PORT    whether the board holds what the command line sent
has_pushed_digest() {
    [[ $("$1" board status --port "$2" --json | jq -r '.presets[0].digest') == "$pushed_digest" ]]
}

# Usage: expect_refusal WORDS ARGUMENT...
expect_refusal() {
    local said
    if said=$(windows_cli "${@:2}" 2>&1) || [[ $said != *"$1"* ]]; then
        fail "evenseat-cli ${*:2} should have failed with \"$1\", but said: $said"
    fi
}

check_port_list() {
    say "COM ports have their friendly names"
    [[ $(windows_cli ports --json | jq -r '[.ports[:2][] | .path, .description] | join("/")') == \
        "COM12/Адаптер 串口/COM40/Linux USB gadget, such as an EvenSeat board" ]] ||
        fail "The ports are listed wrongly: $(windows_cli ports)"
    expect_refusal "There is no serial port COM40" board status --port COM40
}

check_cli_push() {
    say "The command line pushes to a Linux board through com12"
    start_linux_board first-board
    pushed_digest=$(windows_cli push car.evenseat --port com12 --json | jq -r .digest)
    if [[ ! $pushed_digest =~ ^[0-9a-f]{16}$ ]] || ! has_pushed_digest linux_cli ./port; then
        fail "The board does not hold the digest \"$pushed_digest\"."
    fi

    say "A silent board and an unplugged one are told apart"
    kill -STOP "$linux_board"
    expect_refusal "does not answer" board status --port COM12
    (sleep 2 && kill -KILL "$linux_board") &
    expect_refusal "was lost" board status --port COM12
}

# Usage: click_in_window X Y
click_in_window() { xdotool mousemove --window "$window" "$1" "$2" sleep 0.2 click 1 sleep 0.5; }

start_screen() {
    start_helper xvfb.log Xvfb -displayfd 3 -screen 0 1366x768x24 -noreset 3>display
    within_seconds 20 test -s display || fail "Xvfb did not start. $(<xvfb.log)"
    DISPLAY=:$(<display)
    export DISPLAY
}

open_push_page() {
    start_helper window.log wine "$windows_programs/evenseat.exe" car.evenseat
    window_process=$!
    window=$(timeout 120 xdotool search --sync --onlyvisible --name '^car.*EvenSeat' | tail -n 1)
    sleep 4
    xdotool windowfocus "$window" key ctrl+4 sleep 2
}

# Usage: push_until TEST...    the key does nothing until the board has answered
push_until() { xdotool key ctrl+Return sleep 2 && "$@"; }

check_window_push() {
    say "The window pushes to a Linux board through com12"
    start_linux_board second-board
    open_push_page
    click_in_window 200 128 # the port
    xdotool type com12
    xdotool key Return
    within_seconds 60 push_until test -f second-board/preset-1.bin || fail "The window did not push."
    click_in_window 231 163 # Disconnect, as Wine lets two programs share a COM port
    has_pushed_digest linux_cli ./port || fail "The window pushed other filters."
}

find_local_link() {
    local_link=$(find "$WINEPREFIX/drive_c/users" -ipath '*/temp/*' -name port -type f)
    [[ -n $local_link ]]
}

local_board_is_gone() {
    [[ $(windows_cli board status --port "Z:$local_link" 2>&1) == *"There is no serial port"* ]]
}

check_local_board() {
    say "The command line reads the window's local board between its polls"
    click_in_window 231 326 # Start a local board
    within_seconds 60 find_local_link || fail "The local board did not start."
    within_seconds 60 push_until has_pushed_digest windows_cli "Z:$local_link" ||
        fail "The window did not push to its local board."
    local until=$((SECONDS + 5))
    while ((SECONDS < until)); do
        has_pushed_digest windows_cli "Z:$local_link" || fail "The window kept the port to itself."
    done

    say "The local board ends when the window crashes"
    kill -KILL "$window_process"
    within_seconds 20 local_board_is_gone || fail "The local board outlived the window."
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
    pactl set-default-source microphone
    # Noise at -85 dB, because exact silence counts as a dropout.
    start_helper noise.log pacat --raw --device=card --rate=48000 --channels=8 \
        --channel-map="$layout" --volume=3000 --latency-msec=50 /dev/urandom
}

# Usage: expect_measured_gain DB OPTION...    from 100 Hz to 10 kHz, within 0.2 dB
expect_measured_gain() {
    windows_cli measure -o take.evenseat --replace "${@:2}" >take.log 2>&1 ||
        fail "The take failed. $(<take.log)"
    linux_cli export take.evenseat --format responses -o responses >/dev/null
    /usr/bin/python3 - "$1" responses/*.wav <<'END' || fail "The measured gain should be $1 dB."
import sys, numpy, soundfile
response, rate = soundfile.read(sys.argv[2])
hz = numpy.fft.rfftfreq(len(response), 1 / rate)
db = 20 * numpy.log10(abs(numpy.fft.rfft(response))[(hz > 100) & (hz < 10000)])
print(f"Measured {db.min():.2f} to {db.max():.2f} dB through a path of {sys.argv[1]} dB")
sys.exit(0 if abs(db - float(sys.argv[1])).max() < 0.2 else 1)
END
}

check_sound() {
    say "Takes through WASAPI find the known path"
    # Wine calls the default output and the default input alike, so they are listed as one device.
    [[ $(windows_cli devices --json | jq -r '[.devices[] | select(.simulated | not) |
        "\(.name) \(.inputs) \(.outputs)"] | sort | join("/")') == \
        "Monitor of Карта 8 0/PulseAudio 2 8/Карта 0 8/麦克风 2 0" ]] ||
        fail "The devices are listed wrongly: $(windows_cli devices)"
    expect_measured_gain -6.02 --device Карта --input-device 麦克风 --outputs 3 --inputs 1 \
        --role 3=full-range --loopback 6:2
    expect_measured_gain -12.04 --device PulseAudio --outputs 6 --inputs 2 --role 6=full-range --signal sweep

    say "A pause of the program is reported as a dropout"
    start_helper paused.log wine "$windows_programs/evenseat-cli.exe" measure -o paused.evenseat \
        --device PulseAudio --outputs 3 --inputs 1 --role 3=full-range --periods 8
    local take=$!
    within_seconds 60 grep -qs Measuring paused.log || fail "The take did not start. $(<paused.log)"
    kill -STOP "$take" && sleep 0.3 && kill -CONT "$take"
    if wait "$take" || ! grep -q "output underflow" paused.log; then
        fail "The dropout was missed. $(<paused.log)"
    fi
}

# Usage: check_windows_devices WINDOWS_PROGRAMS LINUX_PROGRAMS WORK_FOLDER
check_windows_devices() (
    install_packages "${device_check_packages[@]}"
    windows_programs=$(realpath "$1") linux_programs=$(realpath "$2") helpers=()
    mkdir -p "$3"
    cd "$(mktemp -d -p "$(realpath "$3")" devices.XXXX)" || exit
    sockets=$(mktemp -d) # a socket's path must be short
    export WINEPREFIX=$PWD/prefix PULSE_SERVER=unix:$sockets/socket LC_ALL=C.UTF-8 WINEDEBUG=-all \
        WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe='
    trap end_helpers EXIT

    start_sound_server
    start_screen
    make_device_prefix
    linux_cli simulate -o car.evenseat >/dev/null
    linux_cli design car.evenseat -o car.evenseat >/dev/null 2>&1
    check_port_list
    check_cli_push
    check_sound
    check_window_push
    check_local_board
)
