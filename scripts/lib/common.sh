# shellcheck shell=bash
# Shared by every script: the main folders, and functions that print messages.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
export root
export build_dir="$root/build"
export cache_dir="${XDG_CACHE_HOME:-$HOME/.cache}/evenseat"

say() { printf '== %s\n' "$*" >&2; }

fail() {
    printf 'error: %s\n' "$*" >&2
    exit 1
}

# Usage: build_targets BUILD_FOLDER TARGET...
build_targets() {
    # Relative paths let checkouts in different folders share one compiler cache.
    CCACHE_BASEDIR=$root CCACHE_NOHASHDIR=1 CCACHE_SLOPPINESS=pch_defines,time_macros \
        cmake --build "$1" --parallel "${EVENSEAT_JOBS:-$(nproc)}" --target "${@:2}" >&2
}
