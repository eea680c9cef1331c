if(NOT UNIX)
    return()
endif()

evenseat_library(evenseat_linux_board)
target_link_libraries(evenseat_linux_board PUBLIC evenseat_link
    PRIVATE PkgConfig::PortAudio PkgConfig::SndFile)

add_executable(evenseat-board main.cpp)
target_link_libraries(evenseat-board PRIVATE evenseat_linux_board)
target_compile_definitions(evenseat-board PRIVATE EVENSEAT_VERSION="${PROJECT_VERSION}")
