evenseat_library(evenseat_formats)
target_link_libraries(evenseat_formats
    PUBLIC evenseat_core evenseat_measurement Qt6::Core
    PRIVATE PkgConfig::SndFile PkgConfig::Zip)
set_source_files_properties(project_file.cpp PROPERTIES
    COMPILE_DEFINITIONS "EVENSEAT_VERSION=\"${PROJECT_VERSION}\"")
