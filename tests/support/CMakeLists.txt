# paths.cpp compiles alone, as the only source that depends on where the checkout is.
evenseat_library(evenseat_test_support paths.cpp)
target_sources(evenseat_test_support PRIVATE paths.cpp)
target_link_libraries(evenseat_test_support PUBLIC Qt6::Test Qt6::Widgets)
# PortAudio adds this to some tests, and a precompiled header needs the same flags as its users.
target_compile_options(evenseat_test_support PUBLIC -pthread)
target_precompile_headers(evenseat_test_support PRIVATE
    <QTest> <QSignalSpy> <QtCore> <QApplication> <QWidget>
    <algorithm> <complex> <functional> <map> <memory> <numeric> <random> <ranges> <span>)
if(WIN32)
    set(drive Z:) # on which Wine shows this computer's files
endif()
set_source_files_properties(paths.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON COMPILE_DEFINITIONS
    "EVENSEAT_SOURCE_DIR=\"${drive}${PROJECT_SOURCE_DIR}\";EVENSEAT_BUILD_DIR=\"${drive}${PROJECT_BINARY_DIR}\"")

add_library(evenseat_test_main OBJECT main.cpp)
target_link_libraries(evenseat_test_main PUBLIC evenseat_test_support)
target_precompile_headers(evenseat_test_main REUSE_FROM evenseat_test_support)
