# shellcheck shell=bash
# How the source of a library is fetched.

# Usage: fetch_with_apt SUITE PACKAGE WORK_FOLDER
# Asks a suite for a source package's archives, with a scratch state that leaves apt's own alone.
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
