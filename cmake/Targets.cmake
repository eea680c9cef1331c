# Drops the other system's files from a list of relative paths: those named *_windows or *_posix,
# and those in a folder windows/ or posix/.
function(evenseat_keep_this_system list)
    if(WIN32)
        set(other posix)
    else()
        set(other windows)
    endif()
    list(FILTER ${list} EXCLUDE REGEX "_${other}(_test)?\\.(cpp|h)$|(^|/)${other}/")
    set(${list} ${${list}} PARENT_SCOPE)
endfunction()

# A static library of every source in or below this folder, except main.cpp and any other names given.
function(evenseat_library name)
    file(GLOB_RECURSE sources RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" CONFIGURE_DEPENDS *.cpp *.h)
    list(REMOVE_ITEM sources main.cpp ${ARGN})
    evenseat_keep_this_system(sources)
    add_library(${name} STATIC ${sources})
    target_include_directories(${name} PUBLIC "${PROJECT_SOURCE_DIR}")
    if(EVENSEAT_UNITY)
        list(FILTER sources INCLUDE REGEX "\\.cpp$")
        # These compile alone, so that the macros of windows.h reach no other source.
        list(FILTER sources EXCLUDE REGEX "_windows\\.cpp$|(^|/)windows/")
        list(TRANSFORM sources PREPEND "${CMAKE_CURRENT_SOURCE_DIR}/")
        evenseat_unity_build(${name} ${sources})
    endif()
endfunction()

# Compiles the sources of each folder as one unit, unity/<folder>.cpp, because most of the compiler's
# time goes on library headers. Names in anonymous namespaces must therefore differ within a folder.
#
# CMake's own UNITY_BUILD writes absolute paths, so ccache could not serve a second checkout.
function(evenseat_unity_build name)
    set(units)
    foreach(source IN LISTS ARGN)
        file(RELATIVE_PATH path "${PROJECT_SOURCE_DIR}" "${source}")
        cmake_path(GET path PARENT_PATH folder)
        string(REPLACE "/" "-" unit "${folder}")
        list(APPEND units ${unit})
        string(APPEND includes_${unit} "#include \"${path}\"\n")
    endforeach()
    list(REMOVE_DUPLICATES units)
    foreach(unit IN LISTS units)
        set(unit_file "${PROJECT_BINARY_DIR}/unity/${unit}.cpp")
        file(CONFIGURE OUTPUT "${unit_file}" CONTENT "${includes_${unit}}")
        target_sources(${name} PRIVATE "${unit_file}")
    endforeach()
    set_source_files_properties(${ARGN} PROPERTIES HEADER_FILE_ONLY ON)
    # GCC takes an included source for a header, and then warns about members of private types.
    target_compile_options(${name} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
endfunction()

# Gives a library the precompiled header of a Qt module, Core or Widgets.
function(evenseat_precompile name module)
    if(NOT EVENSEAT_UNITY)
        return()
    endif()
    set(owner evenseat_precompiled_${module})
    if(NOT TARGET ${owner})
        set(headers <algorithm> <complex> <filesystem> <functional> <map> <memory> <ranges> <span>
            <QCoreApplication> <QDateTime> <QDir> <QJsonArray> <QJsonObject> <QVariant>)
        if(module STREQUAL Widgets)
            list(APPEND headers <QApplication> <QBoxLayout> <QComboBox> <QDialog> <QLabel>
                <QMouseEvent> <QPainter> <QPushButton> <QTableWidget>)
        endif()
        file(CONFIGURE OUTPUT "${PROJECT_BINARY_DIR}/empty.cpp" CONTENT "")
        add_library(${owner} STATIC "${PROJECT_BINARY_DIR}/empty.cpp")
        target_link_libraries(${owner} PRIVATE Qt6::${module})
        target_precompile_headers(${owner} PRIVATE ${headers})
    endif()
    target_precompile_headers(${name} REUSE_FROM ${owner})
endfunction()

# Full optimization, for the targets that do the arithmetic.
function(evenseat_optimize name)
    if(NOT MSVC)
        target_compile_options(${name} PRIVATE $<$<CONFIG:Release>:-O3> -fno-math-errno)
    endif()
    if(MINGW)
        # From -O2 on, GCC counts on the registers that its own copy of an inline function spares,
        # though the linker may take another unit's copy. The program then crashes or never ends.
        target_compile_options(${name} PRIVATE -fno-ipa-ra)
    endif()
    if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
        # Without this, every complex product calls a routine that sorts out infinities.
        set_property(TARGET ${name} APPEND_STRING PROPERTY COMPILE_FLAGS " -fcx-limited-range")
    endif()
endfunction()
