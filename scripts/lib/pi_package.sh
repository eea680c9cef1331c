# shellcheck shell=bash
# Cross-builds the board, and packs it for 64-bit Raspberry Pi OS.

: "${root:?}" "${build_dir:?}"
source "$root/scripts/lib/packages.sh"
source "$root/scripts/lib/pi_sysroot.sh"
pi_build_dir=$build_dir/pi
pi_build_packages=(
    g++-aarch64-linux-gnu cmake ninja-build ccache pkg-config dpkg-dev debian-archive-keyring
)

build_for_pi() {
    provide_pi_sysroot
    cmake -S "$root" -B "$pi_build_dir" -G Ninja --log-level=WARNING --install-prefix /usr \
        --toolchain "$root/cmake/PiToolchain.cmake" -DCMAKE_SYSROOT="$pi_sysroot" \
        -DEVENSEAT_BOARD_ONLY=ON >&2
    build_targets "$pi_build_dir" evenseat-board
}

# Usage: pi_depends_of PROGRAM
pi_depends_of() {
    # dpkg-shlibdeps insists on this file.
    mkdir -p "$pi_build_dir/debian"
    : >"$pi_build_dir/debian/control"
    (cd "$pi_build_dir" && DEB_HOST_ARCH=arm64 dpkg-shlibdeps -O -S"$pi_sysroot" "$1") |
        sed 's/^shlibs:Depends=//'
}

pi_package_version() { sed -n 's/^CMAKE_PROJECT_VERSION:STATIC=//p' "$pi_build_dir/CMakeCache.txt"; }
pi_package_file() { echo "$build_dir/packages/evenseat-board_$(pi_package_version)_arm64.deb"; }

# Writes the package into build/packages, and prints its path.
package_for_pi() {
    install_packages "${pi_build_packages[@]}" >&2
    umask 022
    build_for_pi

    local stage=$pi_build_dir/package depends
    rm -rf "$stage"
    DESTDIR=$stage cmake --install "$pi_build_dir" --component board --strip >/dev/null
    install -D -t "$stage/DEBIAN" "$root"/resources/board/debian/*
    depends=$(pi_depends_of "$stage/usr/bin/evenseat-board")
    cat >"$stage/DEBIAN/control" <<END
Package: evenseat-board
Version: $(pi_package_version)
Architecture: arm64
Maintainer: EvenSeat maintainers
Installed-Size: $(du -sk --apparent-size "$stage/usr" | cut -f 1)
Depends: $depends
Recommends: alsa-utils, systemd
Section: sound
Priority: optional
Description: EvenSeat's DSP board, for 64-bit Raspberry Pi OS
 Plays EvenSeat's filters through a sound card. After installing, run evenseat-board-setup.
END
    (cd "$stage" && find usr -type f -exec md5sum {} + | sort -k 2 >DEBIAN/md5sums)

    mkdir -p "$build_dir/packages"
    dpkg-deb --root-owner-group -Zxz --build "$stage" "$(pi_package_file)" >/dev/null
    pi_package_file
}
