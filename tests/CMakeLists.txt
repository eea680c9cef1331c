find_package(Qt6 REQUIRED COMPONENTS Test)
# Qt would also define each test's folder, which keeps the compiler cache from serving a new checkout.
set_property(TARGET Qt6::Test PROPERTY INTERFACE_COMPILE_DEFINITIONS QT_TESTLIB_LIB)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests/bin")

# A QtTest program for each *_test.cpp at or below this folder, linked to the given libraries.
# The folder's other sources are helpers, shared by its tests as the library <folder>_test_helpers.
function(evenseat_tests)
    get_filename_component(folder "${CMAKE_CURRENT_SOURCE_DIR}" NAME)
    set(libraries evenseat_test_support ${ARGN})

    file(GLOB_RECURSE helpers CONFIGURE_DEPENDS *.cpp)
    list(FILTER helpers EXCLUDE REGEX "_test\\.cpp$")
    if(helpers)
        add_library(${folder}_test_helpers STATIC ${helpers})
        target_link_libraries(${folder}_test_helpers PUBLIC ${libraries})
        set(libraries ${folder}_test_helpers)
    endif()

    file(GLOB_RECURSE tests CONFIGURE_DEPENDS *_test.cpp)
    foreach(source IN LISTS tests)
        get_filename_component(name "${source}" NAME_WE)
        set(name ${folder}_${name})
        add_executable(${name} "${source}")
        set_target_properties(${name} PROPERTIES AUTOMOC ON)
        target_link_libraries(${name} PRIVATE ${libraries})
        add_test(NAME ${name} COMMAND ${name})
        set_tests_properties(${name} PROPERTIES TIMEOUT 600 ENVIRONMENT QT_QPA_PLATFORM=offscreen)
    endforeach()
endfunction()

file(GLOB folders CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(list_file IN LISTS folders)
    get_filename_component(folder "${list_file}" DIRECTORY)
    add_subdirectory("${folder}")
endforeach()
