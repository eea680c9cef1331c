# shellcheck shell=bash
# Lists and tries sound cards. The board program does both, so it sees what the service will see.

: "${top?}"
cards=()
card_count=0

# Usage: try_card NAME [OPTIONS]
# Prints the log of a short run. This board has no filters, so it is silent.
try_card() (
    work=$(mktemp -d) board=''
    trap '[[ -z $board ]] || kill "$board" 2>/dev/null; rm -rf "$work"' EXIT
    # xargs splits quoted words as systemd does.
    mapfile -d '' words < <(xargs -r printf '%s\0' <<<"${2:-}")
    exec 3< <(exec evenseat-board --state "$work/state" --pty "$work/port" --device "$1" \
        "${words[@]}" 2>&1 </dev/null)
    board=$!
    while IFS= read -r -t 60 -u 3 line; do
        [[ $line == *"$work/state"* ]] || printf '%s\n' "$line"
        if [[ $line == "Ready on "* ]]; then
            sleep 3 # the board takes 2 s to notice a card that opens but has no clock
            break
        fi
    done
    kill "$board" 2>/dev/null || true
    board=''
    timeout 10 cat <&3 || true
)

# The board answers a wrong name with the choices. Cards come first, and then ALSA's plugins.
find_cards() {
    local log rest name
    log=$(try_card "no such card")
    [[ $log == *'"no such card"'* ]] || fail "evenseat-board cannot list the sound cards. $log"
    rest=$(sed -n 's/^.*\. Choose from: //p' <<<"$log")
    while [[ $rest == *" (hw:"*")"* ]]; do
        name=${rest%%" (hw:"*}
        rest=${rest#*" (hw:"}
        cards+=("${name#"; "} (hw:${rest%%")"*})")
        rest=${rest#*")"}
    done
    card_count=${#cards[@]}
}

# Usage: card_named NUMBER|NAME
card_named() {
    if is_within "$1" 1 "$card_count"; then
        printf '%s\n' "${cards[$1 - 1]}"
    elif is_within "$1" 1 9; then
        fail "The list has no sound card $1. See evenseat-board-setup --list."
    else
        printf '%s\n' "$1"
    fi
}

# Usage: why_unusable ALSA_CARD_NUMBER
why_unusable() {
    local folder=$top/proc/asound/card$1 owner
    local inputs=("$folder"/pcm*c) outputs=("$folder"/pcm*p)
    owner=$(awk '$1 == "owner_pid" { print $3; exit }' /dev/null "$folder"/pcm*/sub*/status)
    if ((${#inputs[@]} == 0)); then
        echo "has no inputs"
    elif ((${#outputs[@]} == 0)); then
        echo "has no outputs"
    elif [[ -n $owner ]]; then
        echo "is in use by $(cat "$top/proc/$owner/comm")"
    else
        echo "cannot open inputs and outputs as one device"
    fi
}

show_cards() {
    local index number name
    echo "Sound cards:"
    for index in "${!cards[@]}"; do
        printf '  %d  %s\n' $((index + 1)) "${cards[index]}"
    done
    [[ -e $top/proc/asound/cards ]] || return 0
    sed -En 's/^ *([0-9]+) \[[^]]*\]: [^ ]* - /\1 /p' "$top/proc/asound/cards" |
        while read -r number name; do
            [[ ${cards[*]} == *"(hw:$number,"* ]] ||
                printf '  -  %s %s\n' "$name" "$(why_unusable "$number")"
        done
}

# Usage: card_format LOG
card_format() {
    sed -En 's/^Ready on [^"]*: ([0-9]+ inputs and [0-9]+ outputs at [0-9]+ Hz).*/\1/p' <<<"$1" |
        tail -n 1
}

# Usage: card_outputs LOG
card_outputs() { card_format "$1" | cut -d ' ' -f 4; }

# Usage: card_trouble LOG SPEAKERS
# Prints what is wrong with the card at the end of a board's log, if anything.
card_trouble() {
    local line trouble='' since_ready='' outputs
    while IFS= read -r line; do
        line=${line#evenseat-board: }
        case $line in
        # A board says Ready without its card too, and again after it restarts for a new one.
        "Ready on "*) trouble=$since_ready since_ready='' ;;
        *" The board keeps trying." | *"has one input"*) trouble=$line since_ready=$line ;;
        "The sound card has stopped."*) trouble="The sound card has stopped. Check its cable and clock." ;;
        "The sound card is playing.") [[ $trouble == *"has one input"* ]] || trouble='' since_ready='' ;;
        esac
    done <<<"$1"
    outputs=$(card_outputs "$1")
    if [[ -z $outputs ]]; then
        line=${1##*$'\n'}
        echo "The board did not start. ${line#evenseat-board: }"
    elif [[ $trouble == *"has one input"* ]]; then
        echo "The sound card has one input. Choose one with two line inputs."
    elif [[ -n $trouble ]]; then
        printf '%s\n' "$trouble"
    elif ((outputs < $2)); then
        echo "$outputs outputs are too few for $2 speakers. Choose a larger card, or raise any" \
            "--outputs in /etc/evenseat-board.conf."
    fi
}
