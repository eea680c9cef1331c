#!/usr/bin/env bash
# Where a library's source is looked for. Both downloaders are replaced, so no network is used.
# shellcheck disable=SC2317 # unpack_source calls the replacements
set -euo pipefail
# shellcheck source=tests/scripts/checks.sh
source "$(dirname "$0")/checks.sh"
source "$root/scripts/lib/sources.sh"

name=library_1.0.orig.tar.gz
write library-1.0/README "the source"
tar -czf good.tar.gz library-1.0
sha256=$(sha256sum good.tar.gz | cut -d ' ' -f 1)

fetch_with_apt() {
    echo "$1" >>asked
    case $1 in
    expired) return 100 ;;
    newer) write "$3/library_9.0.orig.tar.gz" "a later release" ;;
    changed) write "$3/$name" "another file of the same name" ;;
    *) install -D good.tar.gz "$3/$name" ;;
    esac
}
fetch_url() { echo upstream >>asked && cp good.tar.gz "$2"; }

empty_the_cache() { cache_dir=$(mktemp -d -p "$PWD"); }

# Usage: expect_asked "PLACE..." SUITE,... [USERS_COPY]
expect_asked() {
    : >asked
    rm -rf unpacked
    unpack_source "$name" "$2" "$sha256" unpacked "the library's site" "${3:-}"
    [[ $(<unpacked/README) == "the source" ]] || fail "The archive's top folder should be left out."
    [[ $(xargs <asked) == "$1" ]] || fail "With $2, it should ask \"$1\", not \"$(xargs <asked)\"."
}
empty_the_cache && expect_asked "first" first,second
expect_asked "" first,second
empty_the_cache && expect_asked "expired newer third" expired,newer,third
empty_the_cache && expect_asked "expired newer upstream" expired,newer
empty_the_cache && expect_asked "" first good.tar.gz

expect_failure "Put a copy in $cache_dir/archives" unpack_source "$name" expired "$sha256" unpacked
expect_failure "There is no file absent" unpack_source "$name" first "$sha256" unpacked "" absent
expect_failure "whose SHA-256 is $sha256" unpack_source "$name" changed "$sha256" unpacked
