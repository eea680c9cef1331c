# Gives each Windows program its icon, version and manifest, and installs it.
enable_language(RC)
find_program(RSVG_CONVERT rsvg-convert REQUIRED)
find_program(ICOTOOL icotool REQUIRED)

set(made "${PROJECT_BINARY_DIR}/resources")
set(drawing "${PROJECT_SOURCE_DIR}/resources/evenseat.svg")
set(manifest "${PROJECT_SOURCE_DIR}/resources/windows/program.manifest")
set(icon "${made}/evenseat.ico")

set(draw_each_size)
set(pictures)
foreach(size 16 20 24 32 40 48 64 256)
    list(APPEND draw_each_size COMMAND "${RSVG_CONVERT}" -w ${size} -o ${size}.png "${drawing}")
    list(APPEND pictures ${size}.png)
endforeach()
list(INSERT pictures -1 --raw) # the largest stays compressed
add_custom_command(OUTPUT "${icon}" ${draw_each_size}
    COMMAND "${ICOTOOL}" --create -o "${icon}" ${pictures}
    DEPENDS "${drawing}" WORKING_DIRECTORY "${made}" VERBATIM)

add_library(evenseat_icon OBJECT)
target_link_libraries(evenseat_icon PRIVATE Qt6::Core)
file(CONFIGURE OUTPUT "${made}/icon.qrc"
    CONTENT "<RCC><qresource><file>evenseat.ico</file></qresource></RCC>")
add_custom_command(OUTPUT "${made}/icon.cpp" DEPENDS "${icon}"
    COMMAND Qt6::rcc --no-zstd --name icon -o icon.cpp icon.qrc WORKING_DIRECTORY "${made}" VERBATIM)
target_sources(evenseat_icon PRIVATE "${made}/icon.cpp")
target_link_libraries(evenseat PRIVATE evenseat_icon)

# MinGW frees a thread's storage before Qt destroys the stack that compiled regular expressions keep
# there, which crashes the thread as it ends. So every program has them interpreted.
file(CONFIGURE OUTPUT "${made}/no_regex_jit.cpp" CONTENT [[
#include <cstdlib>
const int regexJitOff = _putenv("QT_ENABLE_REGEXP_JIT=0");
]])
add_library(evenseat_no_regex_jit OBJECT "${made}/no_regex_jit.cpp")

function(evenseat_windows_program program description)
    configure_file(resources/windows/program.rc.in "${made}/${program}.rc" @ONLY)
    set_source_files_properties("${made}/${program}.rc" PROPERTIES OBJECT_DEPENDS "${icon};${manifest}")
    add_library(${program}-resources OBJECT "${made}/${program}.rc")
    target_link_libraries(${program} PRIVATE ${program}-resources evenseat_no_regex_jit)
    install(TARGETS ${program} DESTINATION . COMPONENT windows)
endfunction()

evenseat_windows_program(evenseat "EvenSeat")
evenseat_windows_program(evenseat-cli "EvenSeat's command line")
evenseat_windows_program(evenseat-report "EvenSeat's report writer")
evenseat_windows_program(evenseat-board "EvenSeat's local board")
