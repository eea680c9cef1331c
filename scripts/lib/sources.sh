# shellcheck shell=bash
# Downloads the source of a library.

# Prints the Debian mirror that the system's apt uses, or nothing.
debian_mirror() {
    command -v apt-get >/dev/null || return 0
    # shellcheck disable=SC2016 # apt expands this, not the shell
    apt-get indextargets --no-release-info --format '$(REPO_URI)' |
        awk '/debian/ && !/security/ && !found++'
}

# Usage: fetch_with_apt SUITE PACKAGE WORK_FOLDER
# Downloads a source package's archives. It uses its own lists, so the system's apt is unchanged.
fetch_with_apt() {
    local suite=$1 package=$2 work=$3 mirror
    mirror=$(debian_mirror)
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

# Usage: fetch_archive FILE SUITE,... [UPSTREAM_URL]
# Tries each suite in turn, because a suite can move on to another version or its index can expire.
fetch_archive() {
    local name=${1##*/} folder=${1%/*} suite
    for suite in ${2//,/ }; do
        if fetch_with_apt "$suite" "${name%%_*}" "$folder/$suite" && [[ -f $folder/$suite/$name ]]; then
            mv "$folder/$suite/$name" "$1"
            return
        fi
        say "Debian $suite did not supply $name"
    done
    [[ -n ${3:-} ]] && fetch_url "$3" "$folder/download" && mv "$folder/download" "$1"
}

# Usage: unpack_source ARCHIVE_NAME SUITE,... SHA256 FOLDER [UPSTREAM_URL [USERS_COPY]]
# Fills FOLDER from the archive that Debian calls ARCHIVE_NAME, which is kept in the cache.
unpack_source() {
    local archive=${6:-${cache_dir:?}/archives/$1} sha256=$3 folder=$4
    mkdir -p "$cache_dir/archives" "$folder"
    [[ -z ${6:-} || -f $6 ]] || fail "There is no file $6."
    [[ -f $archive ]] || fetch_archive "$archive" "$2" "${5:-}" ||
        fail "$1 could not be downloaded. Put a copy in $cache_dir/archives."
    [[ $(cmake -E sha256sum "$archive") == "$sha256"* ]] ||
        fail "$archive is not $1, whose SHA-256 is $sha256. Replace or delete it."
    tar -xf "$archive" -C "$folder" --strip-components=1 --no-same-owner
}
