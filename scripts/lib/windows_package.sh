# shellcheck shell=bash
# Packs the Windows programs as a portable zip and as an installer.

: "${root:?}" "${build_dir:?}"
source "$root/scripts/lib/html_manual.sh"
source "$root/scripts/lib/windows_build.sh"
windows_files=$windows_build/package/EvenSeat

# Prints the folders that hold our libraries' DLLs and the compiler's.
windows_dll_folders() {
    printf '%s\n' "$windows_qt/bin" "$windows_libraries/bin" /usr/x86_64-w64-mingw32/lib \
        "$(dirname "$(x86_64-w64-mingw32-g++-posix -print-libgcc-file-name)")"
}

# Usage: add_dlls_of FILE...    all that they need, but Windows' own
add_dlls_of() {
    local dll folder
    for dll in $(x86_64-w64-mingw32-objdump -p "$@" | sed -n 's/.*DLL Name: //p' | sort -u); do
        while read -r folder; do
            [[ -f $folder/$dll && ! -f $windows_files/$dll ]] || continue
            x86_64-w64-mingw32-strip -o "$windows_files/$dll" "$folder/$dll"
            add_dlls_of "$folder/$dll"
        done < <(windows_dll_folders)
    done
}

# Usage: source_note PACKAGE DETAILS
source_note() { printf '\n%s\n  %s\n' "$1" "$2"; }

# Usage: write_notices FOLDER
write_notices() {
    local archive sha256 package source_package version
    cp -r "$windows_libraries/notices" "$1"
    cp -r "$windows_qt/notices" "$1/qt6-base_$qt_version"
    {
        cat "$root/resources/windows/NOTICES.txt"
        while read -r archive _ sha256 _; do
            source_note "${archive%%_*}" "$archive, SHA-256 $sha256"
        done <<<"$qt_archive bookworm $qt_sha256"$'\n'"$windows_library_table"
        # What comes ready built from Debian. The compiler's runtime is GCC's.
        for package in libeigen3-dev libz-mingw-w64 mingw-w64-common gcc-mingw-w64-base gcc-12-base nsis; do
            read -r source_package version < <(
                dpkg-query -W -f '${source:Package} ${source:Version}\n' "$package")
            install -D -m 644 "/usr/share/doc/$package/copyright" "$1/$source_package/copyright"
            source_note "$source_package" "version $version"
        done
    } >"$1/NOTICES.txt"
    # Debian's notices name these licences without quoting them.
    install -D -m 644 -t "$1/common-licenses" \
        /usr/share/common-licenses/{Apache-2.0,GPL-3,LGPL-2.1,LGPL-3,MPL-2.0}
}

gather_windows_files() {
    rm -rf "${windows_files%/*}"
    cmake --install "$windows_build" --component windows --prefix "$windows_files" --strip >/dev/null
    cp "$root/resources/windows/qt.conf" "$windows_files"
    (cd "$windows_qt" && cp --parents plugins/{platforms/qwindows,imageformats/qico}.dll "$windows_files")
    add_dlls_of "$windows_files"/*.exe "$windows_files"/plugins/*/*.dll
    write_html_manual "$windows_files/manual"
    write_notices "$windows_files/notices"
}

# Usage: write_installer VERSION FILE
write_installer() {
    local removals=$windows_build/package/removals.nsh
    # shellcheck disable=SC2016 # NSIS expands this, not the shell
    find "$windows_files" -mindepth 1 -depth -type d -printf 'RMDir "$INSTDIR/%P"\n' \
        -o -printf 'Delete "$INSTDIR/%P"\n' | sed 's#/#\\#g' >"$removals"
    makensis -V2 -WX -DVERSION="$1" -DOUTPUT="$2" -DFILES="$windows_files" -DREMOVALS="$removals" \
        -DSIZE_KB="$(du -sk "$windows_files" | cut -f 1)" -DICON="$windows_build/resources/evenseat.ico" \
        "$root/resources/windows/installer.nsi" >&2
}

# Writes windows_zip and windows_installer into build/packages, and prints their paths.
package_for_windows() {
    build_for_windows evenseat evenseat-cli evenseat-board
    gather_windows_files
    local version
    version=$(sed -n 's/^CMAKE_PROJECT_VERSION:STATIC=//p' "$windows_build/CMakeCache.txt")
    windows_zip=$build_dir/packages/EvenSeat-$version-windows.zip
    windows_installer=$build_dir/packages/EvenSeat-$version-setup.exe
    mkdir -p "$build_dir/packages"
    rm -f "$windows_zip"
    (cd "${windows_files%/*}" && zip -qrX "$windows_zip" EvenSeat)
    write_installer "$version" "$windows_installer"
    printf '%s\n' "$windows_zip" "$windows_installer"
}
