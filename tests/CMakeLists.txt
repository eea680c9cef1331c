find_package(Qt6 REQUIRED COMPONENTS Test)
# Qt would also define each test's folder, which keeps the compiler cache from serving a new checkout.
set_property(TARGET Qt6::Test PROPERTY INTERFACE_COMPILE_DEFINITIONS QT_TESTLIB_LIB)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests/bin")
if(WIN32)
    set(launcher wine)
endif()

# One program, <folder>_tests, for all *_test.cpp of this folder, linked to the given libraries.
# Each file is a test of its own to CTest. The folder's other sources are helpers, which other
# folders can link as <folder>_test_helpers.
function(evenseat_tests)
    get_filename_component(folder "${CMAKE_CURRENT_SOURCE_DIR}" NAME)
    set(libraries evenseat_test_support ${ARGN})

    file(GLOB sources RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" CONFIGURE_DEPENDS *.cpp)
    evenseat_keep_this_system(sources)

    set(helpers ${sources})
    list(FILTER helpers EXCLUDE REGEX "_test\\.cpp$")
    if(helpers)
        add_library(${folder}_test_helpers STATIC ${helpers})
        target_link_libraries(${folder}_test_helpers PUBLIC ${libraries})
        target_precompile_headers(${folder}_test_helpers REUSE_FROM evenseat_test_support)
        set(libraries ${folder}_test_helpers)
    endif()

    set(tests ${sources})
    list(FILTER tests INCLUDE REGEX "_test\\.cpp$")
    add_executable(${folder}_tests ${tests})
    set_target_properties(${folder}_tests PROPERTIES AUTOMOC ON POSITION_INDEPENDENT_CODE OFF)
    target_compile_options(${folder}_tests PRIVATE ${CMAKE_CXX_COMPILE_OPTIONS_PIC})
    target_link_libraries(${folder}_tests PRIVATE evenseat_test_main ${libraries})
    target_precompile_headers(${folder}_tests REUSE_FROM evenseat_test_support)

    foreach(source IN LISTS tests)
        get_filename_component(name "${source}" NAME_WE)
        add_test(NAME ${folder}_${name} COMMAND ${launcher} $<TARGET_FILE:${folder}_tests> ${name})
        set_tests_properties(${folder}_${name} PROPERTIES
            TIMEOUT 600 ENVIRONMENT QT_QPA_PLATFORM=offscreen SKIP_RETURN_CODE 77)
    endforeach()
endfunction()

file(GLOB_RECURSE folders CONFIGURE_DEPENDS */CMakeLists.txt)
list(FILTER folders EXCLUDE REGEX "/tests/(support/)?CMakeLists.txt$")
if(WIN32) # the others need pseudo-terminals, ALSA or Qt's offscreen platform
    list(FILTER folders INCLUDE REGEX "/tests/(core|app/formats|measurement|dsp_target/(protocol|link|linux))/")
endif()
add_subdirectory(support)
foreach(list_file IN LISTS folders)
    get_filename_component(folder "${list_file}" DIRECTORY)
    add_subdirectory("${folder}")
endforeach()
