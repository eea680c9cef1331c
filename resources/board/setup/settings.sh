# shellcheck shell=bash
# Reads and writes the service's settings by the rules of systemd's EnvironmentFile. A shell cannot
# source the file: systemd takes OPTIONS=--rate 48000 without quotes, and expands nothing.

: "${top?}" "${parts:?}"
settings_file=/etc/evenseat-board.conf

has_settings() { [[ -e $top$settings_file ]]; }

# Prints a file with each continued line joined to the next.
joined_lines() { sed -E -e 's/\r$//' -e ':more' -e '/^\s*[#;]/!{/\\$/{N;s/\\\n//;bmore}}' "$1"; }

# Quotes count only where a value starts, or straight after other quotes.
unquoted() {
    local rest=$1 value=''
    local single="^[[:space:]]*'([^']*)'(.*)" double='^[[:space:]]*"(([^"\]|\\.)*)"(.*)'
    while true; do
        if [[ $rest =~ $single ]]; then
            value+=${BASH_REMATCH[1]} rest=${BASH_REMATCH[2]}
        elif [[ $rest =~ $double ]]; then
            rest=${BASH_REMATCH[3]}
            value+=$(sed -E 's/\\(["\\`$])/\1/g' <<<"${BASH_REMATCH[1]}")
        else
            printf '%s%s\n' "$value" "$(sed -E 's/^\s+|\s+$//g; s/\\(.)/\1/g' <<<"$rest")"
            return
        fi
    done
}

quoted() { sed -E 's/["\\`$]/\\&/g; s/.*/"&"/' <<<"$1"; }

# Usage: setting KEY
setting() {
    has_settings || return 0
    unquoted "$(joined_lines "$top$settings_file" | sed -En "s/^\s*$1\s*=//p" | tail -n 1)"
}

# Usage: with_setting KEY VALUE <FILE
with_setting() {
    local line found=false
    while IFS= read -r line; do
        if [[ $line =~ ^[[:space:]]*$1[[:space:]]*= ]]; then
            line=$1=$(quoted "$2") found=true
        fi
        printf '%s\n' "$line"
    done
    $found || printf '%s=%s\n' "$1" "$(quoted "$2")"
}

# Usage: write_settings PORT DEVICE OPTIONS
# Comments and other settings stay. A new file starts as the example.
write_settings() {
    local from=$parts/../evenseat-board.conf text
    if has_settings; then
        [[ $(setting PORT) != "$1" || $(setting DEVICE) != "$2" || $(setting OPTIONS) != "$3" ]] ||
            return 0
        from=$top$settings_file
    fi
    text=$(printf '%s\n' "$(joined_lines "$from")" |
        with_setting PORT "$1" | with_setting DEVICE "$2" | with_setting OPTIONS "$3")
    replace_file "$settings_file" "$text"
}

# Usage: options_with_rate OPTIONS [HZ]
options_with_rate() {
    if [[ -z $2 ]]; then
        printf '%s\n' "$1"
    elif [[ $1 =~ (.*)--rate[=[:space:]]+[^[:space:]]+(.*) ]]; then
        printf '%s\n' "${BASH_REMATCH[1]}--rate $2${BASH_REMATCH[2]}"
    else
        printf '%s\n' "${1:+$1 }--rate $2"
    fi
}
