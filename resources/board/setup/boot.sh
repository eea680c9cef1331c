# shellcheck shell=bash
# Plans and makes the changes to a Raspberry Pi's boot that a link needs.

: "${top?}"
boot_folder=/boot/firmware
[[ -e $top$boot_folder/config.txt ]] || boot_folder=/boot
module_file=/etc/modules-load.d/evenseat-board.conf
reboot_mark=$top/run/evenseat-board-needs-reboot # a reboot empties /run

new_config_lines=()
dropped_consoles=()
dropped_logins=()
loads_gadget=false

# Usage: config_line PATTERN
# Prints the last such line of config.txt that surely applies to this model.
config_line() {
    awk -v pattern="^$1" -v own="[$(pi_family)]" '
        { sub(/^[ \t]+/, ""); sub(/[ \t\r]+$/, "") }
        $0 == "[all]" { other_model = other_filter = 0; next }
        /^\[(pi|cm)[0-9]/ { other_model = $0 != own; next }
        /^\[/ { other_filter = 1 }
        !other_model && !other_filter && $0 ~ pattern { last = $0 }
        END { print last }' "$top$boot_folder/config.txt"
}

# Usage: plan_config_line PATTERN LINE
plan_config_line() {
    [[ -e $top$boot_folder/config.txt ]] ||
        fail "config.txt is missing. Mount the boot partition on /boot/firmware."
    [[ $(config_line "$1") == "$2" ]] || new_config_lines+=("$2")
}

kernel_words() { tr -s ' \t\r' '\n' 2>/dev/null <"$top$boot_folder/cmdline.txt" || true; }

modules_loaded_at_boot() {
    cat /dev/null "$top/etc/modules" "$top"/{etc,usr/lib}/modules-load.d/*.conf 2>/dev/null |
        awk '{ print $1 }' || true
    kernel_words | sed -n 's/^modules[-_]load=//p' | tr , '\n'
}

# Usage: plan_no_console TERMINAL...
plan_no_console() {
    local terminal unit
    for terminal in "$@"; do
        mapfile -t -O "${#dropped_consoles[@]}" dropped_consoles \
            < <(kernel_words | grep -E "^console=$terminal(,|$)")
        for unit in "$top"/etc/systemd/system/*.wants/*getty@"$terminal".service; do
            dropped_logins+=("${unit##*/}")
        done
    done
}

plan_gadget() {
    local modules rival
    plan_config_line 'dtoverlay=dwc2([,:]|$)' dtoverlay=dwc2,dr_mode=peripheral
    [[ $(config_line otg_mode=) != otg_mode=1 ]] || new_config_lines+=(otg_mode=0)
    modules=$(modules_loaded_at_boot)
    grep -qx g_serial <<<"$modules" || loads_gadget=true
    rival=$(awk '/^g_/ && $0 != "g_serial" { print; exit }' <<<"$modules")
    [[ -z $rival ]] || fail "The USB-C socket is taken by the gadget $rival. Take that out of" \
        "cmdline.txt, /etc/modules or modules-load.d, or choose the link uart."
    plan_no_console ttyGS0
}

plan_uart() {
    if [[ $(pi_family) == pi5 ]]; then
        plan_config_line 'dtparam=uart0(=|$)' dtparam=uart0=on
    else
        plan_config_line enable_uart= enable_uart=1
    fi
    # Even a Pi 5 moves serial0 to the pins if enable_uart is set.
    plan_no_console serial0 ttyAMA0 ttyS0
}

plan_link_changes() {
    case $1 in
    "$(usb_port)") plan_gadget ;;
    "$(uart_port)") plan_uart ;;
    esac
}

limits_usb_current() {
    [[ $(pi_family) == pi5 && $(config_line usb_max_current_enable=) != *=1 ]]
}

plan_full_usb_current() { plan_config_line usb_max_current_enable= usb_max_current_enable=1; }

has_boot_changes() { [[ -n $(list_boot_changes) ]]; }

list_boot_changes() {
    local item
    for item in "${new_config_lines[@]}"; do echo "  add $item to $boot_folder/config.txt"; done
    for item in "${dropped_consoles[@]}"; do echo "  take $item out of $boot_folder/cmdline.txt"; done
    for item in "${dropped_logins[@]}"; do echo "  turn off the login console $item"; done
    ! $loads_gadget || echo "  load g_serial, through $module_file"
}

show_boot_changes() {
    echo "The boot needs these changes. Each changed file gets a backup."
    list_boot_changes
}

make_boot_changes() {
    local config=$boot_folder/config.txt
    if ((${#new_config_lines[@]} > 0)); then
        replace_file "$config" "$(printf '%s\n' "$(<"$top$config")" "" \
            "# Added by evenseat-board-setup" "[all]" "${new_config_lines[@]}")"
    fi
    if ((${#dropped_consoles[@]} > 0)); then
        # The firmware reads only the first line.
        replace_file "$boot_folder/cmdline.txt" "$(awk -v dropped=" ${dropped_consoles[*]} " '
            NR == 1 {
                sub(/\r$/, "")
                for (i = 1; i <= NF; ++i)
                    if (!index(dropped, " " $i " ")) kept = kept (kept ? " " : "") $i
                $0 = kept
            }
            { print }' "$top$boot_folder/cmdline.txt")"
    fi
    ((${#dropped_logins[@]} == 0)) || systemctl --quiet disable "${dropped_logins[@]}"
    ! $loads_gadget || replace_file "$module_file" g_serial
    touch "$reboot_mark"
}

awaits_reboot() { [[ -e $reboot_mark ]]; }
