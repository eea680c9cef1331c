# Builds Qwt's own source as a static library, for systems without Qwt for Qt 6.
# scripts/lib/qwt.sh fetches the source and runs this.
cmake_minimum_required(VERSION 3.22)
project(Qwt LANGUAGES CXX)

if(NOT MSVC)
    set(CMAKE_CXX_FLAGS_RELEASE "-O1 -DNDEBUG") # Qt does the drawing, so more only lengthens the build
endif()
find_package(Qt6 REQUIRED COMPONENTS Widgets Concurrent)

file(GLOB sources "${QWT_SOURCE_DIR}/*.cpp")
file(GLOB headers "${QWT_SOURCE_DIR}/*.h")
list(FILTER sources EXCLUDE REGEX "qwt_[a-z_]*(opengl|glcanvas|polar)[a-z_]*\\.cpp$")
list(FILTER headers EXCLUDE REGEX "qwt_[a-z_]*(opengl|glcanvas|polar)[a-z_]*\\.h$")
if(WIN32)
    list(FILTER sources EXCLUDE REGEX "qwt_plot_svgitem\\.cpp$")
endif()

add_library(qwt-qt6 STATIC ${sources} ${headers})
set_target_properties(qwt-qt6 PROPERTIES
    AUTOMOC ON POSITION_INDEPENDENT_CODE ON UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 16)
# These compile alone, because they share private names with other files.
set(clashing ${sources})
list(FILTER clashing INCLUDE REGEX "qwt_(arrow_button|date_scale_engine|spline_(local|pleasing))\\.cpp$")
set_source_files_properties(${clashing} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_compile_definitions(qwt-qt6 PRIVATE QWT_MOC_INCLUDE=1 QWT_NO_OPENGL)
target_include_directories(qwt-qt6 PRIVATE "${QWT_SOURCE_DIR}")
target_precompile_headers(qwt-qt6 PRIVATE <QWidget> <QPainter> <QVariant>)
target_link_libraries(qwt-qt6 PRIVATE Qt6::Widgets Qt6::Concurrent)
if(WIN32)
    # Our Qt for Windows neither prints nor reads SVG. Qwt includes the printer's header regardless.
    target_compile_definitions(qwt-qt6 PRIVATE QT_NO_PRINTER QWT_NO_SVG)
    file(TOUCH "${PROJECT_BINARY_DIR}/qprinter.h")
    target_include_directories(qwt-qt6 PRIVATE "${PROJECT_BINARY_DIR}")
else()
    find_package(Qt6 REQUIRED COMPONENTS Svg PrintSupport)
    target_link_libraries(qwt-qt6 PRIVATE Qt6::Svg Qt6::PrintSupport)
endif()

install(TARGETS qwt-qt6 ARCHIVE DESTINATION lib)
install(FILES ${headers} DESTINATION include/qwt-qt6)
