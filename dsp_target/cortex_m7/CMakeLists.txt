# A project of its own, since it has another compiler. cmake/Firmware.cmake builds it.
cmake_minimum_required(VERSION 3.22)
project(EvenSeatFirmware LANGUAGES C CXX)

get_filename_component(root "${PROJECT_SOURCE_DIR}/../.." ABSOLUTE)
include("${root}/cmake/BuildSettings.cmake")
set(CMAKE_POSITION_INDEPENDENT_CODE OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
add_compile_options(-O3 -ffp-contract=fast -fno-math-errno -ffunction-sections -fdata-sections
    "$<$<COMPILE_LANGUAGE:CXX>:-fno-exceptions;-fno-rtti;-fcx-limited-range;-Wno-psabi>")

add_library(kissfft STATIC "${KissFFT_SOURCE_DIR}/kiss_fft.c" "${KissFFT_SOURCE_DIR}/kiss_fftr.c")
target_include_directories(kissfft SYSTEM PUBLIC "${KissFFT_SOURCE_DIR}")
# The engine gives it memory, and uses only sizes that need no more.
target_compile_options(kissfft PRIVATE -w "-DKISS_FFT_MALLOC(bytes)=0" "-DKISS_FFT_FREE(memory)=")

file(GLOB portable CONFIGURE_DEPENDS ../engine/*.cpp ../protocol/*.cpp)
list(FILTER portable EXCLUDE REGEX "/offline_renderer\\.cpp$")
add_library(portable STATIC ${portable})
target_include_directories(portable PUBLIC "${root}")
target_link_libraries(portable PRIVATE kissfft)

# NAME.elf, from a source that defines run() and the folder of a board.
function(evenseat_firmware name source board)
    file(GLOB board_sources CONFIGURE_DEPENDS ${board}/*.cpp)
    set(script "${PROJECT_SOURCE_DIR}/${board}/memory.ld")
    add_executable(${name} "${source}" runtime.cpp ${board_sources})
    target_link_libraries(${name} PRIVATE portable)
    target_link_options(${name} PRIVATE -nostartfiles --specs=nano.specs -Wl,--gc-sections
        "-L${PROJECT_SOURCE_DIR}" "-T${script}")
    set_target_properties(${name} PROPERTIES
        SUFFIX .elf LINK_DEPENDS "${script};${PROJECT_SOURCE_DIR}/sections.ld")
endfunction()

evenseat_firmware(evenseat-mps2-an500 main.cpp mps2)
evenseat_firmware(benchmark-mps2-an500 "${root}/tests/benchmarks/firmware/main.cpp" mps2)
