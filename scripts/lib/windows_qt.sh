# shellcheck shell=bash
# Cross-builds the parts of Qt that the Windows programs use, once, into the user's cache folder.

: "${root:?}" "${cache_dir:?}"
source "$root/scripts/lib/sources.sh"
# Debian 12's own version, because its moc and rcc serve the cross-build.
qt_version=6.4.2
qt_archive=qt6-base_$qt_version+dfsg.orig.tar.xz
qt_sha256=4f14b89a9463a540fd84a6718b8519a2297119b454ef547721015a9e9019ae9e
windows_qt=$cache_dir/windows/qt-$qt_version

# Leaving these out saves much of the build's time.
qt_features_left_out=(
    sql network dbus xml printsupport opengl dynamicgl vulkan pkg_config icu glib zstd system_zlib
    jalalicalendar hijricalendar islamiccivilcalendar concatenatetablesproxymodel
    transposeproxymodel itemmodeltester
    freetype direct2d1_1 jpeg gif tabletevent textodfwriter textmarkdownreader textmarkdownwriter
    style_windowsvista graphicsview graphicseffect mdiarea wizard calendarwidget datetimeedit
    colordialog fontdialog fontcombobox columnview undoview lcdnumber toolbox splashscreen
    datawidgetmapper commandlinkbutton keysequenceedit errormessage progressdialog scroller
)

provide_windows_qt() {
    [[ ! -d $windows_qt ]] || return 0
    say "Cross-building Qt $qt_version into $windows_qt (once; an interrupted build carries on)"
    local work=$windows_qt.work source=$windows_qt.work/source feature options=()
    if [[ ! -f $work/build/build.ninja ]]; then
        unpack_source "$qt_archive" bookworm "$qt_sha256" "$source"
        for feature in "${qt_features_left_out[@]}"; do options+=("-DFEATURE_$feature=OFF"); done
        cmake -S "$source" -B "$work/build" -G Ninja --log-level=WARNING -Wno-dev "${options[@]}" \
            --toolchain "$root/cmake/MingwToolchain.cmake" --install-prefix "$windows_qt" \
            -DQT_HOST_PATH=/usr -DQT_HOST_PATH_CMAKE_DIR="/usr/lib/$(gcc -print-multiarch)/cmake" \
            -DQT_QMAKE_TARGET_MKSPEC=win32-g++ -DINPUT_opengl=no -DCMAKE_BUILD_TYPE=Release \
            -DQT_USE_DEFAULT_CMAKE_OPTIMIZATION_FLAGS=ON -DCMAKE_{C,CXX}_FLAGS_RELEASE="-O1 -DNDEBUG" >&2
    fi
    cmake --build "$work/build" --parallel "${EVENSEAT_JOBS:-$(nproc)}" >&2
    # Moved into place last, so that an interrupted build is never taken for a finished one.
    DESTDIR=$work/installed cmake --install "$work/build" --strip >/dev/null
    # The notices of Qt and of the libraries inside it.
    mkdir "$work/installed$windows_qt/notices"
    (cd "$source" && find LICENSES src -type f \( -path 'LICENSES/*' -o -name qt_attribution.json \
        -o -iname '*LICEN[CS]E*' -o -iname 'COPYING*' \) \
        -exec cp --parents -t "$work/installed$windows_qt/notices" {} +)
    mv "$work/installed$windows_qt" "$windows_qt"
    rm -rf "$work"
}
