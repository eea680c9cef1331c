evenseat_library(evenseat_link)
target_link_libraries(evenseat_link PUBLIC evenseat_protocol evenseat_core Qt6::Core
    PRIVATE Qt6::SerialPort)
