# shellcheck shell=bash
# The checks of scripts/test-pi on the package itself. They work in the current folder.

# Usage: check_depends PACKAGE DOWNLOADS_FOLDER PROGRAM
check_depends() {
    say "Depends"
    local name files='' libraries library
    for name in $(dpkg-deb --field "$1" Depends | sed -E 's/\([^)]*\)|,//g'); do
        files+=$(dpkg-deb --fsys-tarfile "$2/$name"_*.deb | tar -t)$'\n'
    done
    libraries=$(aarch64-linux-gnu-objdump -p "$3" | awk '$1 == "NEEDED" { print $2 }')
    for library in ${libraries:?}; do
        [[ $files == *"/$library"$'\n'* ]] || fail "No package in Depends holds $library."
    done
    echo "They hold ${libraries//$'\n'/, }."
}

# Usage: check_unit SYSTEM_FOLDER
check_unit() {
    say "systemd-analyze verify"
    local complaints
    # Every service depends on the standard targets.
    cp /usr/lib/systemd/system/*.target "$1/usr/lib/systemd/system"
    # It only warns of a setting that it cannot read, so any output is a failure.
    if ! complaints=$(systemd-analyze verify --man=no --root="$1" evenseat-board.service 2>&1) ||
        [[ -n $complaints ]]; then
        fail "systemd does not accept the unit: $complaints"
    fi
}

# Usage: expect_dpkg SERVICE_COMMANDS DPKG_ARGUMENT...
# Runs dpkg on the folder `installed`, where the commands for services are only recorded.
expect_dpkg() {
    : >calls.txt
    PATH=$PWD/stand-ins:$PATH:/usr/sbin:/sbin dpkg --root="$PWD/installed" --log=dpkg.log \
        --force-script-chrootless,not-root,architecture,depends "${@:2}" >dpkg.txt 2>&1 ||
        fail "dpkg ${*:2} failed: $(<dpkg.txt)"
    [[ $(paste -sd , calls.txt) == "$1" ]] || fail "dpkg ${*:2} should run $1, but ran $(<calls.txt)"
}

# Usage: check_install_upgrade_and_removal PACKAGE
check_install_upgrade_and_removal() {
    say "Installing, upgrading and removing"
    local command restart="daemon-reload,try-restart evenseat-board.service"
    local settings=installed/etc/evenseat-board.conf state=installed/var/lib/private/evenseat-board
    mkdir -p stand-ins installed/{etc,run/systemd/system,var/lib/dpkg} "$state"
    for command in systemctl deb-systemd-invoke; do
        printf '#!/bin/sh\necho "$*" >>"%s"\n' "$PWD/calls.txt" >"stand-ins/$command"
        chmod +x "stand-ins/$command"
    done

    expect_dpkg "$restart" --install "$1"
    grep -q "sudo evenseat-board-setup" dpkg.txt || fail "Installing should name the next step."
    installed/usr/bin/evenseat-board-setup --help >/dev/null
    echo mine | tee "$settings" >"$state/preset-1.bin"

    mkdir -p installed/usr/local/bin
    touch installed/usr/local/bin/evenseat-board
    expect_dpkg "$restart" --install "$1"
    grep -q "installed from source" dpkg.txt || fail "A copy that hides the package should be named."

    expect_dpkg "stop evenseat-board.service,daemon-reload" --remove evenseat-board
    [[ ! -e installed/usr/bin/evenseat-board ]] || fail "Removing should delete the program."
    [[ $(<"$settings") == mine ]] || fail "The settings should outlast an upgrade and removal."

    expect_dpkg "" --purge evenseat-board
    [[ ! -e $settings ]] || fail "Purging should delete the settings."
    [[ $(<"$state/preset-1.bin") == mine ]] || fail "The stored filters should always stay."
}
