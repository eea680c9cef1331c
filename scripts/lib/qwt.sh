# shellcheck shell=bash
# Debian 12 has no Qwt for Qt 6, so it is built once from source into the user's cache folder.

: "${root:?}" "${cache_dir:?}"
source "$root/scripts/lib/sources.sh"
qwt_version=6.3.0
qwt_sha256=dcb085896c28aaec5518cbc08c0ee2b4e60ada7ac929d82639f6189851a6129a
# Forky and sid carry this version. Testing is listed for when it names a later release than forky.
qwt_suites=forky,sid,testing
qwt_archive=qwt_$qwt_version.orig.tar.bz2

build_qwt() {
    local prefix=$1 work=$1.work
    say "Building Qwt $qwt_version into $prefix (once)"
    rm -rf "$work"
    unpack_source "$qwt_archive" "$qwt_suites" "$qwt_sha256" "$work/source" \
        "https://downloads.sourceforge.net/qwt/qwt-$qwt_version.tar.bz2" "${EVENSEAT_QWT_TARBALL:-}"
    cmake -S "$root/cmake/qwt" -B "$work/build" -G Ninja -DCMAKE_BUILD_TYPE=Release \
        -DQWT_SOURCE_DIR="$work/source/src" >/dev/null
    cmake --build "$work/build" --parallel "${EVENSEAT_JOBS:-$(nproc)}" >&2
    # Moved into place last, so that an interrupted build is never taken for a finished one.
    cmake --install "$work/build" --prefix "$work/installed" >/dev/null
    mv "$work/installed" "$prefix"
    rm -rf "$work"
}

# Sets qwt_prefix to where Qwt is, building it first if the system has none.
provide_qwt() {
    export qwt_prefix=/usr
    if apt-cache show libqwt-qt6-dev 2>/dev/null | grep -q '^Package:'; then
        install_packages libqwt-qt6-dev
    elif ! pkg-config --exists Qt6Qwt6; then
        qwt_prefix="$cache_dir/qwt-$qwt_version"
        [[ -d $qwt_prefix ]] || build_qwt "$qwt_prefix"
    fi
}
