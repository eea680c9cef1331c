# shellcheck shell=bash
# Checks the Windows programs' serial ports, local board and sound under Wine. They reach only a
# pseudo-terminal and a sound server that are made here.

: "${root:?}"
source "$root/scripts/lib/packages.sh"
source "$root/scripts/lib/wine.sh"
device_check_packages=(pulseaudio pulseaudio-utils xdotool jq python3-numpy python3-soundfile)

# Usage: start_helper LOG COMMAND...    runs it until the checks end, with its id in $!
start_helper() {
    "${@:2}" >"$1" 2>&1 &
    helpers+=($!)
}

end_helpers() {
    stop_wine || true
    kill "${helpers[@]}" 2>/dev/null || true
    kill -CONT "${helpers[@]}" 2>/dev/null || true
    wait
    rm -rf "$sockets"
}

run_windows_cli() { wine "$windows_programs/evenseat-cli.exe" "$@"; }
run_linux_cli() { "$linux_programs/evenseat-cli" "$@"; }

# COM12 is the board's pseudo-terminal, entered as a USB adapter. COM40 leads nowhere, and is
# entered as the Pi's gadget. Wine maps this computer's own ports too, so those links are removed.
enter_devices_in_registry() {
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
    wine regedit /S devices.reg
    wineserver --kill && wineserver --wait # Wine reads its ports as it starts
    wineserver --persistent 2>>wine.log
    wine wineboot >>wine.log 2>&1
    find "$WINEPREFIX/dosdevices" -maxdepth 1 -name 'com*' ! -name com12 -delete
    [[ $(readlink "$WINEPREFIX/dosdevices/com12") == "$PWD/port" ]] ||
        fail "Wine did not map COM12 to the test's pseudo-terminal."
}

# Usage: start_linux_board STATE_FOLDER    behind COM12
start_linux_board() {
    start_helper "$1.log" "$linux_programs/evenseat-board" --state "$1" --pty port
    linux_board=$!
    wait_until "The Linux board did not start. See $PWD/$1.log." grep -qs ^Ready "$1.log"
}

# Usage: has_pushed_digest CLI PORT    whether the board holds what the command line sent
has_pushed_digest() {
    [[ $("$1" board status --port "$2" --json | jq -r '.presets[0].digest') == "$pushed_digest" ]]
}

# Usage: expect_refusal WORDS ARGUMENT...
expect_refusal() {
    local said
    if said=$(run_windows_cli "${@:2}" 2>&1) || [[ $said != *"$1"* ]]; then
        fail "evenseat-cli ${*:2} should have failed with \"$1\", but said: $said"
    fi
}

check_port_list() {
    say "COM ports have their friendly names"
    [[ $(run_windows_cli ports --json | jq -r '[.ports[:2][] | .path, .description] | join("/")') == \
        "COM12/Адаптер 串口/COM40/Linux USB gadget, such as an EvenSeat board" ]] ||
        fail "The ports are listed wrongly: $(run_windows_cli ports)"
    expect_refusal "There is no serial port COM40" board status --port COM40
}

check_cli_push() {
    say "The command line pushes to a Linux board through com12"
    start_linux_board first-board
    pushed_digest=$(run_windows_cli push car.evenseat --port com12 --json | jq -r .digest)
    if [[ ! $pushed_digest =~ ^[0-9a-f]{16}$ ]] || ! has_pushed_digest run_linux_cli ./port; then
        fail "The board does not hold the digest \"$pushed_digest\"."
    fi

    say "A silent board and an unplugged one are told apart"
    disown "$linux_board" # or the shell would announce its end
    kill -STOP "$linux_board"
    expect_refusal "does not answer" board status --port COM12
    (sleep 2 && kill -KILL "$linux_board") &
    expect_refusal "was lost" board status --port COM12
}

# Usage: click_in_window X Y
click_in_window() { xdotool mousemove --window "$window" "$1" "$2" sleep 0.2 click 1 sleep 0.5; }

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
    wait_until "The window did not push." push_until test -f second-board/preset-1.bin
    click_in_window 231 163 # Disconnect, as Wine lets two programs share a COM port
    has_pushed_digest run_linux_cli ./port || fail "The window pushed other filters."
}

find_local_link() {
    local_link=$(find "$WINEPREFIX/drive_c/users" -ipath '*/temp/*' -name port -type f)
    [[ -n $local_link ]]
}

local_board_is_gone() {
    [[ $(run_windows_cli board status --port "Z:$local_link" 2>&1) == *"There is no serial port"* ]]
}

check_local_board() {
    say "The command line reads the window's local board between its polls"
    click_in_window 231 326 # Start a local board
    wait_until "The local board did not start." find_local_link
    wait_until "The window did not push to its local board." \
        push_until has_pushed_digest run_windows_cli "Z:$local_link"
    local until=$((SECONDS + 5))
    while ((SECONDS < until)); do
        has_pushed_digest run_windows_cli "Z:$local_link" || fail "The window kept the port to itself."
    done

    say "The local board ends when the window crashes"
    disown "$window_process"
    kill -KILL "$window_process"
    wait_until "The local board outlived the window." local_board_is_gone
}

sound_server_answers() { pactl get-source-volume microphone >/dev/null 2>&1; }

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
    wait_until "PulseAudio did not start. See $PWD/pulse.log." sound_server_answers
    pactl set-source-volume microphone 0.5 0.25
    pactl set-default-source microphone
    # Noise at -85 dB, because exact silence counts as a dropout.
    start_helper noise.log pacat --raw --device=card --rate=48000 --channels=8 \
        --channel-map="$layout" --volume=3000 --latency-msec=50 /dev/urandom
}

# Usage: expect_measured_gain DB OPTION...    from 100 Hz to 10 kHz, within 0.2 dB
expect_measured_gain() {
    local attempt=1
    # On a busy computer, Wine and PulseAudio lose samples, and the take is rightly refused.
    until run_windows_cli measure -o take.evenseat --replace "${@:2}" >take.log 2>&1; do
        ((attempt++ < 4)) || fail "Four takes failed. $(<take.log)"
        say "Measuring again, after: $(tail -n 1 take.log)"
    done
    run_linux_cli export take.evenseat --format responses -o responses >/dev/null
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
    [[ $(run_windows_cli devices --json | jq -r '[.devices[] | select(.simulated | not) |
        "\(.name) \(.inputs) \(.outputs)"] | sort | join("/")') == \
        "Monitor of Карта 8 0/PulseAudio 2 8/Карта 0 8/麦克风 2 0" ]] ||
        fail "The devices are listed wrongly: $(run_windows_cli devices)"
    expect_measured_gain -6.02 --device Карта --input-device 麦克风 --outputs 3 --inputs 1 \
        --role 3=full-range --loopback 6:2
    expect_measured_gain -12.04 --device PulseAudio --outputs 6 --inputs 2 --role 6=full-range --signal sweep

    say "A pause of the program is reported as a dropout"
    start_helper paused.log wine "$windows_programs/evenseat-cli.exe" measure -o paused.evenseat \
        --device PulseAudio --outputs 3 --inputs 1 --role 3=full-range --periods 8
    local take=$!
    wait_until "The take did not start. See $PWD/paused.log." grep -qs Measuring paused.log
    kill -STOP "$take" && sleep 0.3 && kill -CONT "$take"
    # Both streams are late, and whichever wakes first ends the take.
    if wait "$take" || ! grep -qE "output underflow|input overflow" paused.log; then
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
    trap end_helpers EXIT
    start_wine "$PWD"
    export PULSE_SERVER=unix:$sockets/socket

    start_sound_server
    enter_devices_in_registry
    run_linux_cli simulate -o car.evenseat >/dev/null
    run_linux_cli design car.evenseat -o car.evenseat >/dev/null 2>&1
    check_port_list
    check_cli_push
    check_sound
    check_window_push
    check_local_board
)
