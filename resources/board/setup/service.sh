# shellcheck shell=bash
# The board's systemd service.

: "${top?}"
unit=evenseat-board.service
paused=false

has_systemd() { [[ -d $top/run/systemd/system ]]; }

service_runs() { systemctl --quiet is-active "$unit"; }

# Frees the sound card. The service starts again however the set-up ends.
pause_service() {
    service_runs || return 0
    echo "Stopping the board meanwhile."
    paused=true
    systemctl stop "$unit"
}

resume_service() {
    trap '' HUP INT TERM # a dropped SSH connection sends more than one
    ! $paused || systemctl start "$unit"
}

enable_service() {
    systemctl daemon-reload
    systemctl --quiet enable "$unit" || fail "The service cannot be enabled. Install the board again."
}

restart_service() {
    paused=false
    systemctl restart "$unit" || fail "The service did not start. See: journalctl -u evenseat-board"
}

# Prints the log of the service's present run, once it says Ready, or after 30 s.
await_service_log() {
    local run log tries
    for ((tries = 0; tries < 60; ++tries)); do
        run=$(systemctl show --value --property InvocationID "$unit")
        log=$(journalctl --quiet --all --output cat "_SYSTEMD_INVOCATION_ID=$run")
        ! grep -q '^Ready on ' <<<"$log" || break
        sleep 0.5
    done
    printf '%s\n' "${log:-Its log is empty. See: systemctl status evenseat-board}"
}

service_trouble() {
    if ! systemctl --quiet is-enabled "$unit"; then
        echo "It does not start at boot. Run: sudo evenseat-board-setup"
    elif ! service_runs; then
        echo "It is not running. See: journalctl -u evenseat-board"
    fi
}
