# shellcheck shell=bash
# Debian's KissFFT is compiled for the host, so the firmware's is compiled from the source.

: "${root:?}" "${cache_dir:?}"
source "$root/scripts/lib/sources.sh"
kissfft_version=131.1.0
kissfft_sha256=76c1aac87ddb7258f34b08a13f0eebf9e53afa299857568346aa5c82bcafaf1a
kissfft_suites=bookworm,trixie
kissfft_archive=kissfft_$kissfft_version.orig.tar.gz
kissfft_source=$cache_dir/kissfft-$kissfft_version

# Puts the source into kissfft_source, unless it is there.
provide_kissfft_source() {
    [[ ! -d $kissfft_source ]] || return 0
    say "Fetching KissFFT $kissfft_version into $kissfft_source (once)"
    local work
    mkdir -p "$cache_dir"
    work=$(mktemp -d "$kissfft_source.XXXXXX")
    unpack_source "$kissfft_archive" "$kissfft_suites" "$kissfft_sha256" "$work/source" \
        "https://github.com/mborgerding/kissfft/archive/$kissfft_version.tar.gz" \
        "${EVENSEAT_KISSFFT_TARBALL:-}"
    [[ -d $kissfft_source ]] || mv "$work/source" "$kissfft_source"
    rm -rf "$work"
}
