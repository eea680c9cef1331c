# shellcheck shell=bash
# Changes the system's files, and finds out whether they outlast a power cut.

: "${top?}"
state_folder=/var/lib/private/evenseat-board

# Usage: replace_file PATH TEXT
# Keeps the old file as a numbered backup. The new one is renamed into place, so it is never torn.
replace_file() {
    local file=$top$1 number=1
    if [[ -e $file ]]; then
        [[ $(<"$file") != "$2" ]] || return 0
        while [[ -e $file.backup-$number ]]; do ((++number)); done
        cp "$file" "$file.backup-$number" || fail "$1 cannot be backed up. Make its folder writable."
        echo "Kept the old $1 as $1.backup-$number."
    fi
    if ! { mkdir -p "${file%/*}" && printf '%s\n' "$2" >"$file.new" && sync "$file".* &&
        mv "$file.new" "$file" && sync "${file%/*}"; }; then
        fail "$1 cannot be written. Check that its folder is writable and has room."
    fi
    echo "Wrote $1."
}

# Prints the path with its links followed.
real_path() {
    local path
    path=$(realpath -m "$top$1")
    printf '%s\n' "${path#"$top"}"
}

is_volatile() {
    local path mount_point type nearest='' nearest_type=''
    path=$(real_path "$1")
    while read -r _ mount_point type _; do
        if [[ $path/ == "${mount_point%/}"/* ]] && ((${#mount_point} >= ${#nearest})); then
            nearest=$mount_point nearest_type=$type
        fi
    done <"$top/proc/mounts"
    [[ $nearest_type =~ ^(overlay|tmpfs|ramfs)$ ]]
}

warn_of_volatile_state() {
    ! is_volatile "$state_folder" ||
        warn "$state_folder is on an overlay or in memory, so what you push will be lost at" \
            "power-off. Put it on a writable partition, and use overlayroot=tmpfs:recurse=0 for a" \
            "read-only root."
}
