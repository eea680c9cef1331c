# shellcheck shell=bash
# The Debian packages that each job needs, and how the missing ones are installed.

build_packages=(
    build-essential cmake ninja-build ccache mold pkg-config bzip2 ca-certificates
    debian-archive-keyring qt6-base-dev qt6-svg-dev qt6-serialport-dev qt6-qpa-plugins libgl-dev
    fonts-dejavu-core libeigen3-dev libkissfft-dev portaudio19-dev libsndfile1-dev libsoxr-dev
    libzip-dev libasound2-dev
)
firmware_packages=(gcc-arm-none-eabi libnewlib-arm-none-eabi libstdc++-arm-none-eabi-newlib)
test_packages=(
    jackd2 jconvolver xvfb xauth xdotool python3-numpy python3-scipy python3-soundfile
    qemu-system-arm ffmpeg brutefir pipewire-bin poppler-utils desktop-file-utils
)
fuzz_packages=(clang-19 libclang-rt-19-dev llvm-19)
benchmark_packages=(libzita-convolver-dev qemu-system-arm time)
screenshot_packages=(xvfb xauth xdotool imagemagick)
lint_packages=(git clang-format clang-tidy-19 shellcheck)
packaging_packages=(dpkg-dev file desktop-file-utils)
# The cross-build runs Debian's own moc and rcc, which qt6-base-dev brings.
windows_packages=(
    build-essential cmake ninja-build ccache pkg-config bzip2 xz-utils ca-certificates
    debian-archive-keyring qt6-base-dev libeigen3-dev g++-mingw-w64-x86-64-posix libz-mingw-w64-dev
    librsvg2-bin icoutils cmark-gfm nsis zip
)
wine_packages=(
    wine wine64 fonts-dejavu-core xvfb xdotool imagemagick unzip jq ffmpeg poppler-utils pulseaudio
    pulseaudio-utils python3-numpy python3-scipy python3-soundfile clang-tidy-19
)

as_root() {
    if ((EUID == 0)); then
        "$@"
    elif command -v sudo >/dev/null; then
        sudo "$@"
    else
        fail "sudo is not installed. Run this as root, then try again: $*"
    fi
}

install_packages() {
    if ! command -v apt-get >/dev/null; then
        say "This is not Debian, so nothing is installed for you. Install the equivalents of: $*"
        return
    fi
    local installed package missing=()
    installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n')
    for package in "$@"; do
        grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0
    say "Installing ${missing[*]}"
    as_root apt-get update -q
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qy --no-install-recommends "${missing[@]}"
}

install_build_packages() { install_packages "${build_packages[@]}"; }
install_firmware_packages() { install_packages "${firmware_packages[@]}"; }
install_test_packages() {
    install_packages "${build_packages[@]}" "${firmware_packages[@]}" "${test_packages[@]}"
}
install_fuzz_packages() { install_packages "${build_packages[@]}" "${fuzz_packages[@]}"; }
install_packaging_packages() { install_packages "${packaging_packages[@]}"; }
install_benchmark_packages() { install_packages "${benchmark_packages[@]}"; }
install_lint_packages() { install_packages "${lint_packages[@]}" "${benchmark_packages[@]}"; }
install_windows_packages() { install_packages "${windows_packages[@]}"; }
install_wine_packages() { install_packages "${wine_packages[@]}"; }
install_screenshot_packages() { install_packages "${screenshot_packages[@]}"; }
