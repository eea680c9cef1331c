#!/bin/bash
# evenseat-board-setup: chooses and checks a board's sound card and serial link, and starts it.
set -euo pipefail
shopt -s nullglob
umask 022
export LC_ALL=C.UTF-8 JACK_NO_START_SERVER=1

parts=$(dirname "$(realpath "$0")")
# Tests name a folder that stands in for /, and put their own systemctl and journalctl on the PATH.
top=${EVENSEAT_SETUP_ROOT:+$(realpath "$EVENSEAT_SETUP_ROOT")}
# shellcheck source=resources/board/setup/dialog.sh
source "$parts/dialog.sh"
# shellcheck source=resources/board/setup/files.sh
source "$parts/files.sh"
# shellcheck source=resources/board/setup/settings.sh
source "$parts/settings.sh"
# shellcheck source=resources/board/setup/card.sh
source "$parts/card.sh"
# shellcheck source=resources/board/setup/link.sh
source "$parts/link.sh"
# shellcheck source=resources/board/setup/boot.sh
source "$parts/boot.sh"
# shellcheck source=resources/board/setup/service.sh
source "$parts/service.sh"

show_help() {
    cat <<'END'
Usage: sudo evenseat-board-setup [OPTIONS]

Chooses the board's sound card and its serial link to the laptop, checks both
without a sound, and starts the service. It asks for what the options leave open.

Options:
  --card NAME    The sound card, by its number in the list or part of its name.
  --speakers N   Refuse a card with fewer outputs.
  --rate HZ      The sample rate; by default the present one, or 48000.
  --link LINK    usb for a Pi's USB-C socket, uart for its pins 8 and 10, or the
                 path of any serial port.
  --supply-5a    The supply gives 5 A, so a Pi 5 need not limit USB to 600 mA.
  --yes          Ask nothing: take the defaults, and make the boot changes.
  --list         List the sound cards and links, and change nothing.
  --check        Check the present set-up, and change nothing.
  -h, --help     Show this text.

It exits with 0 when the board is ready, 1 on failure, 2 on wrong usage, and 3
when a reboot is needed.
END
}

job=set_up card='' speakers='' rate_hz='' link='' supply_5a=false

read_options() {
    while (($# > 0)); do
        case $1 in
        --card=* | --speakers=* | --rate=* | --link=*) set -- "${1%%=*}" "${1#*=}" "${@:2}" ;;
        esac
        case $1 in
        --card | --speakers | --rate | --link) [[ -n ${2:-} ]] || misuse "$1 needs a value." ;;
        esac
        case $1 in
        --card) card=$2 && shift ;;
        --speakers) speakers=$2 && shift ;;
        --rate) rate_hz=$2 && shift ;;
        --link) link=$2 && shift ;;
        --supply-5a) supply_5a=true ;;
        --yes) take_defaults ;;
        --list | --check) job=${1#--} ;;
        -h | --help) show_help && exit ;;
        *) misuse "Unknown option: $1." ;;
        esac
        shift
    done
    is_within "${speakers:-1}" 1 16 || misuse "--speakers takes a whole number from 1 to 16."
    is_within "${rate_hz:-48000}" 16000 96000 ||
        misuse "--rate takes a whole number from 16000 to 96000."
    [[ $job == set_up || -z $card$rate_hz$link ]] ||
        misuse "--$job changes nothing, so it takes no --card, --rate or --link."
}

choose_card() {
    find_cards
    if [[ -z $card ]]; then
        show_cards
        local usual
        usual=$(setting DEVICE)
        [[ -n $usual ]] || ((card_count > 0)) ||
            fail "No free sound card has both inputs and outputs. Plug one in, or stop what uses it."
        [[ -n $usual ]] || ((card_count > 1)) || usual=1
        card=$(ask --card "Which sound card, by number or name?" "$usual")
    fi
    card=$(card_named "$card")
}

check_card() {
    local log trouble
    echo "Trying $card without a sound."
    log=$(try_card "$card" "$options")
    trouble=$(card_trouble "$log" "${speakers:-1}")
    [[ -z $trouble ]] || fail "$trouble"
    echo "It plays with $(card_format "$log")."
    [[ -z $speakers ]] || return 0
    speakers=$(ask --speakers "How many speakers need an output?" "$(card_outputs "$log")")
    is_within "$speakers" 1 16 || fail "The board drives 1 to 16 speakers."
    trouble=$(card_trouble "$log" "$speakers")
    [[ -z $trouble ]] || fail "$trouble"
}

choose_port() {
    if [[ -z $link ]]; then
        show_links
        link=$(ask --link "Which link?" "$(usual_link "$(setting PORT)")")
    fi
    port=$(port_of_link "$link")
    warn_of_port "$port"
}

prepare_port() {
    local trouble
    plan_link_changes "$port"
    if limits_usb_current &&
        { $supply_5a || confirm "Does the supply give 5 A? If not, USB gets only 600 mA." n; }; then
        plan_full_usb_current
    fi
    if has_boot_changes; then
        show_boot_changes
        if confirm "Make these changes?" y; then
            make_boot_changes
        fi
    fi
    trouble=$(port_trouble "$port")
    [[ -z $trouble ]] || awaits_reboot || fail "$trouble Nothing was changed."
}

exit_if_reboot_is_needed() {
    awaits_reboot || return 0
    echo "A reboot is needed. Run: sudo reboot"
    echo "Then run: sudo evenseat-board-setup --check"
    exit 3
}

set_up() {
    local log trouble
    ! is_volatile /etc || warn "/etc is on an overlay or in memory, so this set-up will be lost" \
        "at power-off. Turn the overlay off in raspi-config, reboot, and run this again."
    warn_of_volatile_state
    echo "Turn the amplifiers down: a card can thump, and stored filters play at the end."
    pause_service
    options=$(options_with_rate "$(setting OPTIONS)" "$rate_hz")
    choose_card
    check_card
    choose_port
    prepare_port
    write_settings "$port" "$card" "$options"
    enable_service
    exit_if_reboot_is_needed

    restart_service
    log=$(await_service_log)
    echo "$log"
    trouble=$(card_trouble "$log" "$speakers")$(port_trouble_in_log "$log")
    [[ -z $trouble ]] || fail "The service is on, but not ready. $trouble"
    echo "The board is ready for a push, and starts whenever it has power."
}

list() {
    find_cards
    show_cards
    show_links
}

# Usage: report PART TROUBLE TEXT_IF_NONE
report() {
    if [[ -z $2 ]]; then
        echo "ok      $1: $3"
    else
        echo "FAILED  $1: $2"
        failed=true
    fi
}

check() {
    local log trouble failed=false
    has_settings || fail "The board is not set up. Run: sudo evenseat-board-setup"
    card=$(setting DEVICE) port=$(setting PORT)
    trouble=$(port_trouble "$port")
    # A running service holds the card, so its log is read instead, and the music plays on.
    if service_runs; then
        log=$(await_service_log)
        trouble=${trouble:-$(port_trouble_in_log "$log")}
    else
        log=$(try_card "$card" "$(setting OPTIONS)")
    fi
    report "Sound card" "$(card_trouble "$log" "${speakers:-1}")" "$card, $(card_format "$log")"
    report "Serial link" "$trouble" "$port"
    report Service "$(service_trouble)" "running, and starts at boot"
    warn_of_port "$port"
    warn_of_volatile_state
    exit_if_reboot_is_needed
    ! $failed
}

read_options "$@"
[[ -w $top/etc ]] || ((EUID == 0)) || fail "This needs root. Run: sudo evenseat-board-setup"
command -v evenseat-board >/dev/null || fail "evenseat-board is not on the PATH. Install it first."
has_systemd || fail "This computer does not run systemd. Start evenseat-board yourself: see its --help."
trap resume_service EXIT
trap 'exit 1' HUP INT TERM
"$job"
