# shellcheck shell=bash
# The command line from the zip, against the Linux one.

: "${root:?}" "${build_dir:?}"

windows_cli() { wine "${programs:?}/evenseat-cli.exe" "$@"; }
linux_cli() { "$build_dir/bin/evenseat-cli" "$@"; }

# Usage: require_same_decibels WHAT JSON_FILE JSON_FILE
require_same_decibels() {
    local gap
    gap=$(jq -n --slurpfile a "$2" --slurpfile b "$3" '
        [$a[0] | paths(numbers) as $path | select($path[-1] | tostring | endswith("_db")) |
         getpath($path) - ($b[0] | getpath($path)) | fabs] | max')
    say "$1 differ by at most $gap dB"
    jq -en "$gap != null and $gap <= 0.1" >/dev/null || fail "$1 differ by over 0.1 dB."
}

check_design() {
    local input=cabin.evenseat options=(--band 40:300) system
    if [[ -n ${EVENSEAT_REFERENCE:-} ]]; then
        input=lab options+=(--positions '1-9,21-29')
        cp -r "$EVENSEAT_REFERENCE/data/lab" lab
    else
        linux_cli simulate -o "$input" >/dev/null
    fi
    for system in linux windows; do
        "${system}_cli" design "$input" "${options[@]}" -o "Машина 車 $system.evenseat" --json >"$system.json"
        "${system}_cli" export "Машина 車 $system.evenseat" --format wav -o "фильтры $system" >/dev/null
        [[ $input != lab ]] ||
            /usr/bin/python3 "$EVENSEAT_REFERENCE/tools/score.py" "$EVENSEAT_REFERENCE/data/lab-repeat" \
                "фильтры $system" --band 40:300 --positions "$(seq -s , 10 20),$(seq -s , 30 40)" \
                >"$system-unseen.json"
    done
    require_same_decibels "The designs' figures for $input" linux.json windows.json
    [[ $input != lab ]] ||
        require_same_decibels "The scores at unseen positions" linux-unseen.json windows-unseen.json
    jq -e '.project | endswith("Машина 車 windows.evenseat")' windows.json >/dev/null ||
        fail "The project's name came back changed."
}

# Each system exports the other's project as the other did.
check_exchange() {
    linux_cli export "Машина 車 windows.evenseat" --format wav -o "windows by linux" >/dev/null
    windows_cli export "Машина 車 linux.evenseat" --format wav -o "linux by windows" >/dev/null
    /usr/bin/python3 - <<'END' || fail "A project plays differently on the other system."
from pathlib import Path
import numpy, soundfile
for own, other in ("фильтры windows", "windows by linux"), ("фильтры linux", "linux by windows"):
    a, b = (numpy.concatenate([soundfile.read(file)[0] for file in sorted(Path(folder).glob("*.wav"))])
            for folder in (own, other))
    error = numpy.linalg.norm(a - b) / numpy.linalg.norm(a)
    print(f"== The export of {other} differs by {error:.1e} of its level")
    assert error < 1e-5
END
}

check_report() {
    local text words
    windows_cli report "Машина 車 windows.evenseat" -o "отчёт.pdf" >/dev/null
    text=$(pdftotext "отчёт.pdf" -)
    for words in "Машина" "Speaker" "1 / $(pdfinfo "отчёт.pdf" | sed -n 's/^Pages: *//p')"; do
        grep -qF "$words" <<<"$text" || fail "The report lacks the text \"$words\"."
    done
}

check_audio_formats() {
    local suffix
    for suffix in flac mp3 ogg opus; do
        ffmpeg -v error -f lavfi -i sine=duration=1:sample_rate=48000 "звук.$suffix"
        linux_cli inspect "звук.$suffix" --json >linux-audio.json
        windows_cli inspect "звук.$suffix" --json >windows-audio.json
        require_same_decibels "The levels of a .$suffix file" linux-audio.json windows-audio.json
    done
}

check_names() {
    local deep
    deep=$(printf 'a long name for a folder/%.0s' {1..12}) # past Windows' old limit of 260 letters
    windows_cli export "Машина 車 linux.evenseat" --format responses -o "$deep" >/dev/null
    windows_cli import "$deep/s*_p1.wav" -o imported.evenseat >/dev/null
    ! windows_cli inspect "нет 無.wav" 2>refusal.txt || fail "A missing file was not refused."
    grep -qF '"нет 無.wav" does not exist' refusal.txt || fail "The refusal was: $(<refusal.txt)"
}

check_cli() {
    check_design
    check_exchange
    check_report
    check_audio_formats
    check_names
}
