# The target `firmware`, which cross-compiles dsp_target/cortex_m7 into firmware/.
find_program(ARM_COMPILER arm-none-eabi-g++)
if(NOT ARM_COMPILER OR NOT EXISTS "${KissFFT_SOURCE_DIR}/kiss_fft.c")
    set(reason "The firmware is left out: it needs arm-none-eabi-g++ and KissFFT_SOURCE_DIR.")
    add_custom_target(firmware ALL COMMAND "${CMAKE_COMMAND}" -E echo "${reason}" VERBATIM)
    return()
endif()

include(ExternalProject)
ExternalProject_Add(firmware
    SOURCE_DIR "${PROJECT_SOURCE_DIR}/dsp_target/cortex_m7"
    BINARY_DIR "${PROJECT_BINARY_DIR}/firmware"
    CMAKE_ARGS --log-level=WARNING "-DKissFFT_SOURCE_DIR=${KissFFT_SOURCE_DIR}"
        "-DCMAKE_TOOLCHAIN_FILE=${CMAKE_CURRENT_LIST_DIR}/CortexM7Toolchain.cmake"
    BUILD_ALWAYS ON
    INSTALL_COMMAND "")
set(EVENSEAT_HAS_FIRMWARE ON)
