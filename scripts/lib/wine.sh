# shellcheck shell=bash
# A Wine of our own, with its own Windows folder and its own screen.

# Usage: start_wine FOLDER    call stop_wine when done
start_wine() {
    export WINEPREFIX=$1/prefix WINEDEBUG=-all LC_ALL=C.UTF-8
    # No .NET or browser, no entries in the user's menus, and an audio system without any card.
    export WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe,wineoss.drv=d'
    export PULSE_SERVER=unix:$1/no-sound-server ALSA_CONFIG_PATH=/dev/null
    mkdir -p "$WINEPREFIX"
    Xvfb -displayfd 3 -screen 0 1366x768x24 -noreset 3>"$1/display" 2>/dev/null &
    wine_screen=$!
    wait_until "Xvfb did not start." test -s "$1/display"
    export DISPLAY
    DISPLAY=:$(<"$1/display")
    # Wine links Documents and Desktop to the home folder that it sees first.
    HOME=$1 XDG_CONFIG_HOME=$1 wineserver --persistent
    HOME=$1 XDG_CONFIG_HOME=$1 wine wineboot --init >"$1/wine.log" 2>&1
    rm -f "$WINEPREFIX"/dosdevices/{com,lpt}* # this computer's own ports
    wine winecfg -v win10
}

stop_wine() {
    [[ -n ${wine_screen:-} ]] || return 0
    wineserver --kill || true
    wineserver --wait
    kill "$wine_screen"
}

# Usage: wait_until FAILURE COMMAND...
wait_until() {
    local deadline=$((SECONDS + 120))
    until "${@:2}"; do
        ((SECONDS < deadline)) || fail "$1"
        sleep 0.3
    done
}

# Usage: windows_path PATH
windows_path() { printf 'Z:%s\n' "$(realpath -m "$1")"; }
