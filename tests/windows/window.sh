# shellcheck shell=bash
# The window from the zip, worked by mouse and keys: the demo, a pick, a push, and its files.
# It leaves a picture of each page.

: "${build_dir:?}" "${programs:?}"
user_folder=$WINEPREFIX/drive_c/users/$(id -un)
theme_key='HKCU\Software\Microsoft\Windows\CurrentVersion\Themes\Personalize'

has_window() { xdotool search --onlyvisible --name "$1" >/dev/null; }
lacks_window() { ! has_window "$1"; }
has_file() { [[ -n $(find "$user_folder" -path "$1") ]]; }
click() { xdotool mousemove "$1" "$2" sleep 0.3 click 1 sleep 1; }

# Usage: show_page NUMBER NAME
show_page() {
    xdotool mousemove 1000 30 key "ctrl+$1" sleep 3
    import -window root -strip "$2.png"
}

# Usage: save_in_dialog TITLE FILE
save_in_dialog() {
    wait_until "The dialog \"$1\" did not open." has_window "$1"
    xdotool sleep 2 key Home shift+End Delete type "$(windows_path "$2" | tr / '\134')"
    xdotool key Return
    wait_until "$2 was not written." test -s "$2"
}

# Only edited work is saved automatically, so the copy shows that the click took.
pick_worst_peak() {
    click 228 236
    has_file '*/AppData/Local/EvenSeat/autosave/*/unsaved.evenseat'
}

ask_to_push() {
    xdotool key ctrl+Return sleep 1
    has_window "Push these filters"
}

check_demo() {
    wine "$programs/evenseat.exe" --demo &
    local program=$! port
    wait_until "The demo did not open." has_window simulated
    wait_until "The pick was not taken." pick_worst_peak

    show_page 4 push
    click 235 349 # Start a local board
    wait_until "The window did not offer to push." ask_to_push
    xdotool key Left space # Push anyway, as the demo has a miswired tweeter
    wait_until "The local board got no filters." has_file '*/Temp/*/preset-1.bin'
    show_page 4 push
    show_page 1 measure
    show_page 3 design
    show_page 5 verify
    show_page 2 analyze

    click 662 194 # the first plot's menu
    xdotool key Up Up Return
    save_in_dialog "Export plot" plot.svg
    rsvg-convert -o plot.png plot.svg
    grep -qF ">Condition number</text>" plot.svg || fail "The exported plot lacks its axis."

    xdotool key ctrl+s
    save_in_dialog "Save the project" demo.evenseat
    [[ $(unzip -p demo.evenseat manifest.json | jq '[.. | .picks_hz? | arrays[]] | length') == 1 ]] ||
        fail "The saved project lacks the pick."
    port=$(windows_path "$(find "$user_folder" -path '*/Temp/*/port')")
    wine "$programs/evenseat-cli.exe" board status --port "$port" --json >held.json
    wine "$programs/evenseat-cli.exe" push demo.evenseat --port "$port" --json >saved.json
    jq -es '.[0].presets[0].digest == .[1].digest and .[1].digest != null' held.json saved.json >/dev/null ||
        fail "The board held other filters than the project's."

    xdotool key ctrl+q
    wait_until "The window did not close." lacks_window EvenSeat
    wait "$program"
    has_file '*/AppData/Roaming/EvenSeat/window-1.ini' || fail "The settings were not stored."
    ! has_file '*/Temp/*/port' || fail "The local board outlived the window."
}

is_dark() {
    import -window root -strip dark.png
    [[ $(convert dark.png -crop 1200x600+50+100 -format '%[fx:mean>0.05 && mean<0.3]' info:) == 1 ]]
}

check_dark_windows() {
    cp demo.evenseat "Машина 車.evenseat"
    wine reg add "$theme_key" /v AppsUseLightTheme /t REG_DWORD /d 0 /f >/dev/null
    wine "$programs/evenseat.exe" "Машина 車.evenseat" &
    local program=$!
    wait_until "The project did not open." has_window simulated
    sleep 3
    wait_until "The window is not dark, though Windows is." is_dark
    xdotool key ctrl+q
    wait_until "The window did not close." lacks_window EvenSeat
    wait "$program"
}

check_window() {
    check_demo
    check_dark_windows
}
