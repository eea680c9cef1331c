set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_SYSTEM_PROCESSOR arm)
set(CMAKE_C_COMPILER arm-none-eabi-gcc)
set(CMAKE_CXX_COMPILER arm-none-eabi-g++)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
# Set outright, so that CFLAGS and the like, which are meant for the host, stay out.
foreach(language C CXX)
    set(CMAKE_${language}_FLAGS "-mcpu=cortex-m7 -mthumb -mfpu=fpv5-d16 -mfloat-abi=hard"
        CACHE STRING "")
endforeach()
set(CMAKE_EXE_LINKER_FLAGS "" CACHE STRING "")
