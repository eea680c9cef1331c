# shellcheck shell=bash
# Downloads the source of a library.

# Usage: fetch_from_debian PACKAGE ARCHIVE_NAME WORK_FOLDER SUITE...
# Tries each suite in turn, because a suite can move on to another version or its index can expire.
fetch_from_debian() {
    local package=$1 archive=$2 work=$3 suite
    for suite in "${@:4}"; do
        if fetch_with_apt "$suite" "$package" "$work/$suite" && [[ -f $work/$suite/$archive ]]; then
            mv "$work/$suite/$archive" "$work/$archive"
            return
        fi
        say "Debian $suite did not supply $archive"
    done
    return 1
}

# Usage: fetch_with_apt SUITE PACKAGE WORK_FOLDER
# Downloads a source package's archives. It uses its own lists, so the system's apt is unchanged.
fetch_with_apt() {
    local suite=$1 package=$2 work=$3 mirror
    command -v apt-get >/dev/null || return 1
    # shellcheck disable=SC2016 # apt expands this, not the shell
    mirror=$(apt-get indextargets --no-release-info --format '$(REPO_URI)' |
        grep -v security | head -n 1)
    [[ -n $mirror ]] || return 1
    mkdir -p "$work/lists/partial" "$work/cache/archives/partial"
    echo "deb-src [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $suite main" \
        >"$work/sources.list"
    local options=(-qq -o "Dir::Etc::SourceList=$work/sources.list" -o Dir::Etc::SourceParts=-
        -o "Dir::State::Lists=$work/lists" -o "Dir::Cache=$work/cache"
        -o "APT::Sandbox::User=$(id -un)")
    (cd "$work" && apt-get "${options[@]}" update &&
        apt-get "${options[@]}" source --download-only --tar-only "$package") >&2
}

# Usage: fetch_url URL FILE
fetch_url() {
    echo "file(DOWNLOAD \"$1\" \"$2\" TLS_VERIFY ON)" >"$2.cmake"
    cmake -P "$2.cmake" && [[ -s $2 ]]
}

# Usage: has_sha256 FILE SUM
has_sha256() { [[ $(cmake -E sha256sum "$1") == "$2"* ]]; }

# Usage: unpack_source PACKAGE ARCHIVE_NAME SHA256 FOLDER SUITE...
# Fills FOLDER from the archive of a Debian source package, which is kept in the cache.
unpack_source() {
    local package=$1 archive=${cache_dir:?}/archives/$2 sha256=$3 folder=$4
    mkdir -p "${archive%/*}" "$folder"
    [[ -f $archive ]] || fetch_from_debian "$package" "$2" "${archive%/*}" "${@:5}" ||
        fail "$2 could not be downloaded. Put a copy in ${archive%/*}."
    has_sha256 "$archive" "$sha256" ||
        fail "The SHA-256 of $archive should be $sha256. Delete the file and try again."
    tar -xf "$archive" -C "$folder" --strip-components=1 --no-same-owner
}
