# shellcheck shell=bash
# Unpacks Debian's arm64 packages, of which 64-bit Raspberry Pi OS is made, into plain folders.

: "${root:?}" "${cache_dir:?}"
source "$root/scripts/lib/sources.sh"
pi_suite=bookworm
pi_sysroot=$cache_dir/pi/sysroot-$pi_suite
pi_sysroot_packages=(qt6-base-dev portaudio19-dev libsndfile1-dev libkissfft-dev libstdc++-12-dev)

# Usage: download_for_arm64 SUITE WORK_FOLDER PACKAGE...
# Puts the packages and all that they depend on into WORK_FOLDER/archives. A PACKAGE may be a file.
# It uses its own lists, so the system's apt is unchanged.
download_for_arm64() {
    local suite=$1 work=$2 mirror
    mirror=$(debian_mirror)
    [[ -n $mirror ]] || fail "apt names no Debian mirror. Build the Pi's package on Debian 12."
    mkdir -p "$work"/{lists,archives}/partial
    : >"$work/status"
    echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg]" \
        "$mirror $suite main" >"$work/sources.list"
    cat >"$work/apt.conf" <<END
#clear APT::Architectures;
#clear APT::Update;
APT { Architecture "arm64"; Architectures { "arm64"; }; Install-Recommends "false"; };
APT::Sandbox::User "$(id -un)";
Acquire { Languages "none"; Retries "3"; GzipIndexes "false"; };
Dir::Etc { SourceList "$work/sources.list"; SourceParts "-"; };
Dir::State "$work" { status "$work/status"; };
Dir::Cache "$work" { pkgcache "pkgcache.bin"; srcpkgcache "srcpkgcache.bin"; };
END
    if ! apt-get -c "$work/apt.conf" -qq --error-on=any update >&2 ||
        ! apt-get -c "$work/apt.conf" -qq --download-only install "${@:3}" >&2; then
        fail "Debian $suite did not supply the arm64 packages. apt gives the reason above."
    fi
}

# Usage: unpack_packages FOLDER PACKAGE_FILE...
unpack_packages() {
    local folder=$1 package link
    mkdir -p "$folder/usr/lib"
    ln -sfn usr/lib "$folder/lib"
    for package in "${@:2}"; do
        dpkg-deb --fsys-tarfile "$package" | tar -x --keep-directory-symlink -C "$folder"
    done
    # An absolute link would lead out of the folder, to this computer's own files.
    find "$folder" -lname '/*' -print0 | while IFS= read -rd '' link; do
        ln -sfnr "$folder$(readlink "$link")" "$link"
    done
}

provide_pi_sysroot() {
    [[ ! -d $pi_sysroot ]] || return 0
    say "Fetching the Raspberry Pi's libraries into $pi_sysroot (once)"
    local work=$pi_sysroot.work package list
    download_for_arm64 "$pi_suite" "$work" "${pi_sysroot_packages[@]}"
    rm -rf "$work/sysroot"
    unpack_packages "$work/sysroot" "$work"/archives/*.deb
    # dpkg-shlibdeps learns from these which package, from which version, supplies each symbol.
    mkdir "$work/sysroot/DEBIAN"
    for package in "$work"/archives/lib*.deb; do
        for list in shlibs symbols; do
            dpkg-deb --info "$package" "$list" >>"$work/sysroot/DEBIAN/$list" 2>/dev/null || true
        done
    done
    # Moved into place last, so that an interrupted run is never taken for a finished one.
    mv "$work/sysroot" "$pi_sysroot"
    rm -rf "$work"
}
