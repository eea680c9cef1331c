# shellcheck shell=bash
# The serial links that each Raspberry Pi has, and whether a port is free.

: "${top?}"
model=$(tr -d '\0' 2>/dev/null <"$top/proc/device-tree/model" || true)

# Prints the filter of config.txt that covers this model, or nothing on another computer.
pi_family() {
    case $model in
    "Raspberry Pi 5"* | "Raspberry Pi Compute Module 5"*) echo pi5 ;;
    "Raspberry Pi 4"* | "Raspberry Pi Compute Module 4"*) echo pi4 ;;
    "Raspberry Pi Zero"*) echo pi0 ;;
    "Raspberry Pi 2"*) echo pi2 ;;
    "Raspberry Pi"*) echo pi3 ;;
    esac
}

# Earlier models have no gadget, or one that takes the only socket for a sound card. A Compute
# Module's depends on its carrier.
usb_port() { [[ $model != "Raspberry Pi "[45]* ]] || echo /dev/ttyGS0; }

uart_port() {
    case $(pi_family) in
    pi5) echo /dev/ttyAMA0 ;;
    pi*) echo /dev/serial0 ;;
    esac
}

show_links() {
    local port
    echo "Links to the laptop${model:+, on this $model}:"
    [[ -z $(usb_port) ]] || echo "  usb   a cable to the USB-C socket, with power through the header"
    [[ -z $(uart_port) ]] || echo "  uart  a 3.3 V serial adapter on pins 6, 8 and 10"
    for port in "$top"/dev/serial/by-id/*; do
        echo "  ${port#"$top"}"
    done
    echo "  or the path of any serial port"
}

# Usage: usual_link [PRESENT_PORT]
# The UART is the default because it leaves the power socket alone.
usual_link() {
    case $1 in
    "") [[ -z $(uart_port) ]] || echo uart ;;
    "$(usb_port)") echo usb ;;
    "$(uart_port)") echo uart ;;
    *) printf '%s\n' "$1" ;;
    esac
}

port_of_link() {
    local port
    case $1 in
    usb) port=$(usb_port) ;;
    uart) port=$(uart_port) ;;
    /*) port=$1 ;;
    *) fail "\"$1\" is not a link. Give usb, uart or a path such as /dev/ttyUSB0." ;;
    esac
    [[ -n $port ]] || fail "The link $1 cannot be set up on this ${model:-computer}." \
        "See evenseat-board-setup --list."
    printf '%s\n' "$port"
}

warn_of_port() {
    if [[ $(real_path "$1") == /dev/ttyAMA10 ]]; then
        warn "$1 is this Pi's debug socket. For pins 8 and 10, choose the link uart."
    fi
}

# Prints why the board cannot have the port to itself, if it cannot.
port_trouble() {
    local device descriptor holder
    device=$(real_path "$1")
    if [[ $1 != /* || ! -e $top$device || -d $top$device ]]; then
        echo "The port $1 does not exist. Plug it in, or let evenseat-board-setup make its boot" \
            "changes, and reboot."
        return
    fi
    if grep -qs "^${device##*/} " "$top/proc/consoles"; then
        echo "$1 is the system's console. Take its console= off the kernel's command line, and reboot."
        return
    fi
    while read -r descriptor; do
        holder=$(cat "${descriptor%/fd/*}/comm" 2>/dev/null) || continue
        if [[ $holder != evenseat-board ]]; then
            echo "$1 is in use by $holder. Turn that program or login console off."
            return
        fi
    done < <(find "$top/proc" -maxdepth 3 -path '*/fd/*' -lname "$device" 2>/dev/null)
}

# Usage: port_trouble_in_log LOG
port_trouble_in_log() {
    awk '/ (cannot be opened as a serial port|has gone away)/ { trouble = $0 }
         / is back\.$/ { trouble = "" }
         END { sub(/^evenseat-board: /, "", trouble); print trouble }' <<<"$1"
}
