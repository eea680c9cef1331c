# shellcheck shell=bash
# Cross-builds every library but Qt itself for Windows, once, into the user's cache folder.

: "${root:?}" "${cache_dir:?}"
source "$root/scripts/lib/kissfft.sh"
source "$root/scripts/lib/qwt.sh"
source "$root/scripts/lib/windows_qt.sh"
windows_libraries=$cache_dir/windows/libraries

# In the order of building: Debian's archive, its suites, its SHA-256 and its licence files.
# The function cross_build_PACKAGE builds each, in the folder of its source.
windows_library_table="\
libogg_1.3.5.orig.tar.xz bookworm c4d91be36fc8e54deae7575241e03f4211eb102afb3fc0775fbbc1b740016705 COPYING
libvorbis_1.3.7.orig.tar.gz bookworm 0e982409a9c3fc82ee06e08205b1355e5c6aa4c36bca58146ef399621b0ce5ab COPYING
flac_1.4.2+ds.orig.tar.xz bookworm 47274ac8fcb1f0e6caa91d29f943925d7a40c0a3f6357c3275773bdb1ee46638 COPYING.Xiph
opus_1.3.1.orig.tar.gz bookworm 65b58e1e25b2a114157014736a3d9dfeaad8d41be1c8179866f144a2fb44ff9d COPYING
mpg123_1.31.2.orig.tar.bz2 bookworm b17f22905e31f43b6b401dfdf6a71ed11bb7d056f68db449d70b9f9ae839c7de COPYING AUTHORS
lame_3.100.orig.tar.gz bookworm ddfe36cab873794038ae2c1210557ad34857a4b6bdc515785d1da9e175b1da1e COPYING LICENSE
libsndfile_1.2.0.orig.tar.gz bookworm 62dc4e2bcd45f6f0e89cbc3522cc90eb174dca0eef0a0d19ead289833b390cd7 COPYING src/ALAC/LICENSE src/GSM610/COPYRIGHT
libsoxr_0.1.3.orig.tar.xz bookworm b111c15fdc8c029989330ff559184198c161100a59312f5dc19ddeb9b5a15889 LICENCE COPYING.LGPL
libzip_1.7.3.orig.tar.xz bookworm a60473ffdb7b4260c08bfa19c2ccea0438edac11193c3afbbb1f17fbcf6c6132 LICENSE
portaudio19_19.7.0.orig.tar.gz forky,sid,testing 5af29ba58bbdbb7bbcefaaecc77ec8fc413f0db6f4c4e286c40c3e1b83174fa0 LICENSE.txt
$kissfft_archive $kissfft_suites $kissfft_sha256 COPYING LICENSES/BSD-3-Clause
qt6-svg_6.8.2.orig.tar.xz trixie aa2579f21ca66d19cbcf31d87e9067e07932635d36869c8239d4decd0a9dc1fa LICENSES/LGPL-3.0-only.txt LICENSES/GPL-3.0-only.txt
$qwt_archive $qwt_suites $qwt_sha256 COPYING"

# Usage: configure_for_windows SOURCE_FOLDER BUILD_FOLDER [CMAKE OPTION...]
configure_for_windows() {
    cmake -S "$1" -B "$2" -G Ninja --toolchain "$root/cmake/MingwToolchain.cmake" \
        -DCMAKE_PREFIX_PATH="$windows_qt;$windows_libraries" -DCMAKE_BUILD_TYPE=Release \
        -DQT_HOST_PATH=/usr -DQT_HOST_PATH_CMAKE_DIR="/usr/lib/$(gcc -print-multiarch)/cmake" \
        --log-level=WARNING -Wno-dev --no-warn-unused-cli "${@:3}" >&2
}

# Usage: install_with_cmake SOURCE_FOLDER [CMAKE OPTION...]
install_with_cmake() {
    configure_for_windows "$1" cross-build --install-prefix "$windows_libraries" \
        -DCMAKE_INSTALL_LIBDIR=lib -DCMAKE_INSTALL_INCLUDEDIR=include \
        -DCMAKE_C_FLAGS_RELEASE="-O2 -DNDEBUG" -DBUILD_SHARED_LIBS=ON \
        -DBUILD_{TESTING,TESTS,PROGRAMS,EXAMPLES}=OFF "${@:2}"
    build_targets cross-build install/strip
}

# Usage: write_pkg_config NAME [COMPILER OPTION...]
write_pkg_config() {
    printf '%s\n' "Name: $1" "Description: $1" "Version: 0" "Libs: -L$windows_libraries/lib -l$1" \
        "Cflags: -I$windows_libraries/include ${*:2}" >"$windows_libraries/lib/pkgconfig/$1.pc"
}

cross_build_libogg() {
    install_with_cmake . -DINSTALL_DOCS=OFF
    mv "$windows_libraries"/bin/{libogg,ogg}.dll # the name that its import library asks for
}

cross_build_libvorbis() {
    sed -i '/^LIBRARY/d' win32/*.def # MinGW's linker refuses the line without a name
    install_with_cmake .
}

cross_build_flac() {
    install_with_cmake . -D{BUILD_CXXLIBS,BUILD_DOCS,INSTALL_MANPAGES}=OFF
}

cross_build_opus() {
    touch opus_buildtype.cmake # missing from the release
    install_with_cmake . -DCMAKE_C_STANDARD_LIBRARIES=-lssp -DOPUS_X86_MAY_HAVE_{SSE4_1,AVX}=OFF
}

cross_build_mpg123() { install_with_cmake ports/cmake -DBUILD_LIBOUT123=OFF; }

# We write no MP3, but libsndfile reads it only if it has this encoder too.
cross_build_lame() {
    sed -i -E '/lame_init_old|hip_|lame_decode/d' include/libmp3lame.sym # gone, or of its decoder
    ./configure --quiet --host=x86_64-w64-mingw32 CC=x86_64-w64-mingw32-gcc-posix CFLAGS="-O1 -w" \
        --prefix="$windows_libraries" --disable-{static,frontend,decoder,gtktest} >&2
    make --silent --jobs="${EVENSEAT_JOBS:-$(nproc)}" -C libmp3lame install-strip >/dev/null
    make --silent -C include install >&2
}

# It must agree with mpg123 on the size of a file offset.
cross_build_libsndfile() { install_with_cmake . -DCMAKE_C_FLAGS=-D_FILE_OFFSET_BITS=64; }

cross_build_libsoxr() {
    install_with_cmake . -DWITH_{OPENMP,LSR_BINDINGS}=OFF
    write_pkg_config soxr
}

cross_build_libzip() {
    install_with_cmake . -DENABLE_{COMMONCRYPTO,GNUTLS,MBEDTLS,OPENSSL,BZIP2,LZMA}=OFF \
        -DBUILD_{TOOLS,REGRESS,DOC}=OFF
}

cross_build_portaudio19() {
    sed -i 's/=0x0501/=0x0A00/g' CMakeLists.txt # Windows 10, not XP
    install_with_cmake . -DPA_USE_{ASIO,DS,WMME,WDMKS,WDMKS_DEVICE_INFO}=OFF -DPA_BUILD_SHARED=OFF
}

cross_build_kissfft() {
    install_with_cmake . -D{KISSFFT_TEST,KISSFFT_TOOLS,BUILD_SHARED_LIBS}=OFF -DKISSFFT_STATIC=ON
}

cross_build_qt6-svg() {
    install_with_cmake "$root/cmake/qt_svg" -DSVG_SOURCE_DIR="$PWD/src/svg"
    write_pkg_config qt-svg-generator "-I$windows_libraries/include/QtSvg"
}

cross_build_qwt() { install_with_cmake "$root/cmake/qwt" -DQWT_SOURCE_DIR="$PWD/src"; }

provide_windows_libraries() {
    provide_windows_qt
    local archive suites sha256 licences package notices work=$windows_libraries.work
    while read -r -u 3 archive suites sha256 licences; do
        package=${archive%%_*} notices=$windows_libraries/notices/${archive%.orig.*}
        [[ ! -d $notices ]] || continue
        say "Cross-building ${archive%.orig.*} into $windows_libraries (once)"
        read -ra licences <<<"$licences"
        rm -rf "$work"
        unpack_source "$archive" "$suites" "$sha256" "$work"
        mkdir -p "$work/notices" "${notices%/*}"
        (
            cd "$work" || exit
            "cross_build_$package"
            cp --parents -t notices "${licences[@]}"
        )
        # Moved into place last, so that an interrupted build is never taken for a finished one.
        mv "$work/notices" "$notices"
        rm -rf "$work"
    done 3<<<"$windows_library_table"
}
