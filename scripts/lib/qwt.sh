# shellcheck shell=bash
# Debian 12 has no Qwt for Qt 6, so it is built once from source into the user's cache folder.

: "${root:?}" "${cache_dir:?}"
qwt_version=6.3.0
qwt_sha256=dcb085896c28aaec5518cbc08c0ee2b4e60ada7ac929d82639f6189851a6129a

# Asks a newer suite for the source package, with a scratch state that leaves apt's own alone.
fetch_qwt_with_apt() {
    local work=$1 mirror
    command -v apt-get >/dev/null || return 1
    # shellcheck disable=SC2016 # apt expands this, not the shell
    mirror=$(apt-get indextargets --no-release-info --format '$(REPO_URI)' |
        grep -v security | head -n 1)
    [[ -n $mirror ]] || return 1
    mkdir -p "$work/lists/partial" "$work/cache/archives/partial"
    echo "deb-src [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror forky main" \
        >"$work/sources.list"
    local options=(-qq -o "Dir::Etc::SourceList=$work/sources.list" -o Dir::Etc::SourceParts=-
        -o "Dir::State::Lists=$work/lists" -o "Dir::Cache=$work/cache"
        -o "APT::Sandbox::User=$(id -un)")
    (cd "$work" && apt-get "${options[@]}" update &&
        apt-get "${options[@]}" source --download-only --tar-only qwt &&
        mv "qwt_$qwt_version.orig.tar.bz2" qwt.tar.bz2) >&2
}

fetch_qwt_from_its_authors() {
    local url="https://downloads.sourceforge.net/qwt/qwt-$qwt_version.tar.bz2"
    echo "file(DOWNLOAD \"$url\" \"$1/qwt.tar.bz2\" TLS_VERIFY ON)" >"$1/download.cmake"
    cmake -P "$1/download.cmake" && [[ -s $1/qwt.tar.bz2 ]]
}

build_qwt() {
    local prefix=$1 work=$1.work
    say "Building Qwt $qwt_version into $prefix (once; a few minutes)"
    rm -rf "$work"
    mkdir -p "$work"
    if [[ -n ${EVENSEAT_QWT_TARBALL:-} ]]; then
        cp "$EVENSEAT_QWT_TARBALL" "$work/qwt.tar.bz2"
    else
        fetch_qwt_with_apt "$work" || fetch_qwt_from_its_authors "$work" ||
            fail "Qwt could not be downloaded. Set EVENSEAT_QWT_TARBALL to qwt-$qwt_version.tar.bz2."
    fi
    [[ $(cmake -E sha256sum "$work/qwt.tar.bz2") == "$qwt_sha256"* ]] ||
        fail "The Qwt archive is not Qwt $qwt_version: its SHA-256 should be $qwt_sha256."
    tar -xjf "$work/qwt.tar.bz2" -C "$work"
    cmake -S "$root/cmake/qwt" -B "$work/build" -G Ninja -DCMAKE_BUILD_TYPE=Release \
        -DQWT_SOURCE_DIR="$work/qwt-$qwt_version/src" >/dev/null
    cmake --build "$work/build" --parallel "$(nproc)" >&2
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
