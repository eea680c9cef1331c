# A static library of every source at or below this folder, but for a program's main.cpp.
function(evenseat_library name)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.h)
    list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
    add_library(${name} STATIC ${sources})
    target_include_directories(${name} PUBLIC "${PROJECT_SOURCE_DIR}")
endfunction()

# For the targets that do the arithmetic.
function(evenseat_optimize name)
    if(NOT MSVC)
        target_compile_options(${name} PRIVATE $<$<CONFIG:Release>:-O3> -fno-math-errno)
    endif()
    if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
        # Without this, every complex product calls a routine that sorts out infinities.
        set_property(TARGET ${name} APPEND_STRING PROPERTY COMPILE_FLAGS " -fcx-limited-range")
    endif()
endfunction()
