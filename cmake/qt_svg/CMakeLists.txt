# Builds QSvgGenerator, all that we use of Qt SVG, against an older Qt than its own.
# scripts/lib/windows_libraries.sh fetches the source and runs this.
cmake_minimum_required(VERSION 3.22)
project(QtSvgGenerator LANGUAGES CXX)
find_package(Qt6 REQUIRED COMPONENTS Gui)

set(headers "${PROJECT_BINARY_DIR}/include")
file(COPY "${SVG_SOURCE_DIR}/qsvggenerator.h" DESTINATION "${headers}/QtSvg")
file(WRITE "${headers}/QtSvg/QSvgGenerator" "#include \"qsvggenerator.h\"\n")
file(WRITE "${headers}/QtSvg/qtsvgglobal.h" "#define Q_SVG_EXPORT\n") # MinGW then exports everything

add_library(qt-svg-generator SHARED "${SVG_SOURCE_DIR}/qsvggenerator.cpp")
target_include_directories(qt-svg-generator PRIVATE "${headers}")
target_link_libraries(qt-svg-generator PRIVATE Qt6::GuiPrivate)
# Qt 6.4 joins a QString and a QStringView only this way.
target_compile_definitions(qt-svg-generator PRIVATE QT_USE_QSTRINGBUILDER)

install(TARGETS qt-svg-generator)
install(DIRECTORY "${headers}" DESTINATION .)
