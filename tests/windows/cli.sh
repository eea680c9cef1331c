# shellcheck shell=bash
# The command line from the zip, against the Linux one.

: "${root:?}" "${build_dir:?}"

windows_cli() { wine "${programs:?}/evenseat-cli.exe" "$@"; }
linux_cli() { "$build_dir/bin/evenseat-cli" "$@"; }

# Usage: require_same_decibels WHAT LIMIT_DB JSON_FILE JSON_FILE
require_same_decibels() {
    local gap
    gap=$(jq -n --slurpfile a "$3" --slurpfile b "$4" '
        [$a[0] | paths(numbers) as $path | select($path[-1] | tostring | endswith("_db")) |
         getpath($path) - ($b[0] | getpath($path)) | fabs] | max')
    say "$1 differ by at most $gap dB"
    jq -en "$gap != null and $gap <= $2" >/dev/null || fail "$1 differ by over $2 dB."
}

check_design() {
    local input=cabin.evenseat options=(--band 40:300) scores system
    if [[ -n ${EVENSEAT_REFERENCE:-} ]]; then
        input=lab options+=(--positions '1-9,21-29') scores='{before, after, expected, seats}'
        cp -r "$EVENSEAT_REFERENCE/data/lab" lab
    else
        # Only evenness, since this cabin's echoes move by 0.2 dB on Linux alone when glibc has no FMA.
        scores='[.before, .after, .expected | {deviation_db, worst_db, spread_db}] + .seats'
        linux_cli simulate -o "$input" >/dev/null
    fi
    for system in linux windows; do
        "${system}_cli" design "$input" "${options[@]}" -o "Машина 車 $system.evenseat" --json >"$system.json"
        jq "$scores" "$system.json" >"$system-scores.json"
        "${system}_cli" design "$input" "${options[@]}" --method inverse -o inverse.evenseat --json \
            >"$system-inverse.json"
        "${system}_cli" export "Машина 車 $system.evenseat" --format wav -o "фильтры $system" >/dev/null
        [[ $input != lab ]] ||
            /usr/bin/python3 "$EVENSEAT_REFERENCE/tools/score.py" "$EVENSEAT_REFERENCE/data/lab-repeat" \
                "фильтры $system" --band 40:300 --positions "$(seq -s , 10 20),$(seq -s , 30 40)" \
                >"$system-unseen.json"
    done
    # The systems' sines and logarithms differ in the last bit, which a search magnifies: it ends at
    # other filters that score alike. A method without a search agrees in every figure, but for
    # the rounding of the resampler.
    require_same_decibels "The scores for $input" 0.1 {linux,windows}-scores.json
    require_same_decibels "All figures of the plain inverse" 0.01 {linux,windows}-inverse.json
    [[ $input != lab ]] ||
        require_same_decibels "The scores at unseen positions" 0.1 {linux,windows}-unseen.json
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
    for words in "Машина" "Made by EvenSeat" "Frequency (Hz)"; do
        grep -qF "$words" <<<"$text" || fail "The report lacks the text \"$words\"."
    done
}

check_audio_formats() {
    local suffix
    for suffix in flac mp3 ogg opus; do
        ffmpeg -v error -f lavfi -i sine=duration=1:sample_rate=48000 "звук.$suffix"
        linux_cli inspect "звук.$suffix" --json >linux-audio.json
        windows_cli inspect "звук.$suffix" --json >windows-audio.json
        jq -es '.[0].samples == .[1].samples and (.[0].peak - .[1].peak | fabs) < 1e-6' \
            {linux,windows}-audio.json >/dev/null || fail "A .$suffix file reads differently."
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
