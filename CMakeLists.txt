cmake_minimum_required(VERSION 3.22)
project(EvenSeat VERSION 0.1.0 LANGUAGES CXX)

option(EVENSEAT_BOARD_ONLY "Build only evenseat-board, which needs none of the window's libraries" OFF)
option(EVENSEAT_UNITY "Compile each folder as one unit, with precompiled headers" ON)

list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/cmake")
include(BuildSettings)
include(Dependencies)
include(Targets)

if(EVENSEAT_BOARD_ONLY)
    foreach(folder engine protocol linux)
        add_subdirectory(dsp_target/${folder})
    endforeach()
    return()
endif()

# docs/dev/developing.md says which folder may use which.
foreach(folder
        dsp_target/engine dsp_target/protocol core dsp_target/link dsp_target/linux measurement
        plots app/project app/formats app/actions app/workflow app/report app/cli app/gui)
    add_subdirectory(${folder})
endforeach()
if(WIN32)
    include(WindowsPrograms)
else()
    include(Firmware)
    include(Packaging)
endif()

option(BUILD_TESTING "Build the tests and benchmarks" ON)
if(BUILD_TESTING)
    enable_testing()
    add_subdirectory(tests)
endif()
