# shellcheck shell=bash
# Cross-builds our own targets for Windows.

: "${root:?}" "${build_dir:?}"
source "$root/scripts/lib/packages.sh"
source "$root/scripts/lib/windows_libraries.sh"
windows_build=$build_dir/windows

# Usage: build_for_windows TARGET...
build_for_windows() {
    install_windows_packages
    provide_windows_libraries
    [[ -f $windows_build/build.ninja ]] ||
        configure_for_windows "$root" "$windows_build" -DEigen3_DIR=/usr/share/eigen3/cmake
    build_targets "$windows_build" "$@"
}
