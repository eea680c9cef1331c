# shellcheck shell=bash
# clang-tidy on the sources for Windows alone, since scripts/lint sees only the Linux build.

: "${root:?}" "${build_dir:?}" "${windows_build:?}"

check_lint() {
    local options
    build_for_windows {formats,link,linux}_tests # for what moc writes
    sed -E 's# -include [^ ]*/cmake_pch\.hxx##; s# -(Wno-subobject-linkage|Wa,-mbig-obj|fno-ipa-ra)##g' \
        "$windows_build/compile_commands.json" >compile_commands.json
    # Clang does not find the cross compiler's C++ library by itself.
    mapfile -t options < <(x86_64-w64-mingw32-g++-posix -xc++ -E -v /dev/null 2>&1 |
        sed -nE 's#^ (/[^ ]*/include/c\+\+[^ ]*)$#--extra-arg=-isystem\1#p')
    jq -r '.[].file | select(test("(_windows(_test)?|/windows/[^/]*)[.]cpp$"))' compile_commands.json |
        grep -vF "$windows_build/" |
        xargs -d '\n' -n 1 -P "${EVENSEAT_JOBS:-$(nproc)}" \
            clang-tidy-19 --quiet -p . --extra-arg=--target=x86_64-w64-mingw32 "${options[@]}"
}
