evenseat_library(evenseat_linux_board)
target_link_libraries(evenseat_linux_board PUBLIC evenseat_protocol Qt6::Core
    PRIVATE PkgConfig::SndFile)
if(WIN32)
    target_sources(evenseat_linux_board PRIVATE ../link/windows/byte_stream.cpp)
    target_link_libraries(evenseat_linux_board PRIVATE advapi32)
else()
    target_link_libraries(evenseat_linux_board PRIVATE PkgConfig::PortAudio)
endif()

add_executable(evenseat-board main.cpp)
# The board needs only the status texts from the host's link library.
target_sources(evenseat-board PRIVATE ../link/board_text.cpp)
target_link_libraries(evenseat-board PRIVATE evenseat_linux_board)
target_compile_definitions(evenseat-board PRIVATE EVENSEAT_VERSION="${PROJECT_VERSION}")

if(NOT WIN32)
    include(BoardInstall)
endif()
