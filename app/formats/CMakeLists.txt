evenseat_library(evenseat_formats)
target_link_libraries(evenseat_formats
    PUBLIC evenseat_core Qt6::Core
    PRIVATE PkgConfig::SndFile PkgConfig::Zip)
