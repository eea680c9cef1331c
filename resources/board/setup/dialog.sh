# shellcheck shell=bash
# Messages and questions.

asks=true
take_defaults() { asks=false; }

warn() { printf 'warning: %s\n' "$*" >&2; }

fail() {
    printf 'error: %s\n' "$*" >&2
    exit 1
}

misuse() {
    printf 'error: %s See evenseat-board-setup --help.\n' "$*" >&2
    exit 2
}

# Usage: is_within TEXT LOWEST HIGHEST
is_within() { [[ $1 =~ ^[1-9][0-9]{0,8}$ ]] && (($1 >= $2 && $1 <= $3)); }

# Usage: ask OPTION QUESTION [DEFAULT]
# Prints the answer. OPTION is the one that answers the question beforehand.
ask() {
    local answer=''
    if $asks; then
        printf '%s %s' "$2" "${3:+[$3] }" >&2
        read -r answer || fail "No answer came. Give $1, or --yes to take the defaults."
    fi
    [[ -n ${answer:=${3:-}} ]] || fail "\"$2\" has no default. Answer it, or give $1."
    printf '%s\n' "$answer"
}

# Usage: confirm QUESTION y|n
# The letter is the answer that --yes gives. A person has to type y.
confirm() {
    local answer=$2
    if $asks; then
        printf '%s [y/N] ' "$1" >&2
        read -r answer || fail "No answer came. Give --yes to take the defaults."
    fi
    [[ ${answer,,} == y || ${answer,,} == yes ]]
}
