# shellcheck shell=bash
# COM ports, the local board and sound.

source "${root:?}/scripts/lib/windows_device_checks.sh"

check_devices() { check_windows_devices "${programs:?}" "${build_dir:?}/bin" .; }
