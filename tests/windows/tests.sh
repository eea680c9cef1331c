# shellcheck shell=bash
# The test programs that build for Windows, which find the DLLs where they were built.

check_tests() {
    build_for_windows {core,formats,measurement,protocol,link,linux}_tests
    # This keeps Wine's own programs running. If a test started them, they would hold its output open.
    wine notepad >notepad.log 2>&1 &
    wait_until "Notepad did not start." xdotool search --name Notepad >/dev/null
    WINEPATH=$(windows_dll_folders | sed 's/^/Z:/' | paste -sd ';') \
    EVENSEAT_REFERENCE=${EVENSEAT_REFERENCE:+$(windows_path "$EVENSEAT_REFERENCE")} \
        ctest --test-dir "${windows_build:?}" --output-on-failure --no-tests=error \
        --parallel "${EVENSEAT_JOBS:-$(nproc)}"
}
