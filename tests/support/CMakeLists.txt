evenseat_library(evenseat_test_support)
target_link_libraries(evenseat_test_support PUBLIC Qt6::Test)
set_source_files_properties(paths.cpp PROPERTIES COMPILE_DEFINITIONS
    "EVENSEAT_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";EVENSEAT_BUILD_DIR=\"${PROJECT_BINARY_DIR}\"")
