# A libFuzzer program for each *_fuzzer.cpp, in the sanitized build that scripts/fuzz makes.
# Any other build only compiles them, which keeps them in step with the code and open to the lint.
function(evenseat_fuzzer name)
    if(EVENSEAT_FUZZ)
        add_executable(${name}_fuzzer ${name}_fuzzer.cpp)
        target_link_options(${name}_fuzzer PRIVATE -fsanitize=fuzzer)
    else()
        add_library(${name}_fuzzer OBJECT ${name}_fuzzer.cpp)
    endif()
    target_link_libraries(${name}_fuzzer PRIVATE ${ARGN})
endfunction()

evenseat_fuzzer(frame protocol_memory_board)
