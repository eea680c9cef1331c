# shellcheck shell=bash
# The installer, silently both ways.

uninstall_key='HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\EvenSeat'
open_key='HKCU\Software\Classes\EvenSeat.Project\shell\open\command'
suffix_key='HKCU\Software\Classes\.evenseat'

has_key() { wine reg query "$1" >/dev/null 2>&1; }

check_installer() {
    local app_data folder shortcut key
    app_data=$WINEPREFIX/drive_c/users/$(id -un)/AppData
    folder=$app_data/Local/Programs/EvenSeat
    shortcut="$app_data/Roaming/Microsoft/Windows/Start Menu/Programs/EvenSeat.lnk"

    wine "${windows_installer:?}" /S
    diff -r -x uninstall-evenseat.exe "${programs:?}" "$folder" || fail "It installed other files than the zip's."
    [[ -f $shortcut ]] || fail "The Start menu has no entry."
    for key in "$uninstall_key" "$suffix_key"; do has_key "$key" || fail "$key is missing."; done
    wine reg query "$open_key" | grep -qF 'Programs\EvenSeat\evenseat.exe" "%1"' ||
        fail "Projects do not open in the installed program."

    # The user's own files, even in the program's folders, outlast installing again and uninstalling.
    local own=("$folder/car.evenseat" "$folder/manual/notes.txt"
        "$app_data/Roaming/EvenSeat/kept.ini" "$app_data/Local/EvenSeat/autosave/kept")
    mkdir -p "${own[@]%/*}"
    touch "${own[@]}"
    wine "$windows_installer" /S

    wine "$folder/evenseat-board.exe" --state state --pty port >/dev/null &
    local board=$!
    wait_until "The installed board did not start." test -e port
    ! wine "$windows_installer" /S || fail "It installed over a running program."
    wine taskkill /f /im evenseat-board.exe >/dev/null
    wait "$board" || true

    wine "$folder/uninstall-evenseat.exe" /S # which hands over to a copy of itself, and returns
    wait_until "The uninstall entry stayed." eval "! has_key '$uninstall_key'"
    for key in "$open_key" "$suffix_key"; do ! has_key "$key" || fail "$key stayed."; done
    [[ ! -e $shortcut ]] || fail "The Start menu's entry stayed."
    rm "${own[@]}" || fail "Uninstalling removed a file of the user's."
    rmdir "$folder/manual" "$folder" || fail "Uninstalling left: $(find "$folder")"
}
