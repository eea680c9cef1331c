# shellcheck shell=bash
# The test programs that build for Windows, which find the DLLs where they were built.

check_tests() {
    build_for_windows {core,formats,measurement,protocol,link,linux}_tests
    WINEPATH=$(windows_dll_folders | sed 's/^/Z:/' | paste -sd ';') \
    EVENSEAT_REFERENCE=${EVENSEAT_REFERENCE:+$(windows_path "$EVENSEAT_REFERENCE")} \
        ctest --test-dir "${windows_build:?}" --output-on-failure --no-tests=error \
        --parallel "${EVENSEAT_JOBS:-$(nproc)}"
}
