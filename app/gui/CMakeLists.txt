evenseat_library(evenseat_gui)
evenseat_precompile(evenseat_gui Widgets)
set_target_properties(evenseat_gui PROPERTIES AUTOMOC ON)
target_link_libraries(evenseat_gui PUBLIC evenseat_workflow evenseat_plots Qt6::Widgets)

if(NOT WIN32)
    # D-Bus tells whether the desktop is light or dark. Only one source needs the headers.
    find_package(Qt6 6.4 REQUIRED COMPONENTS DBus)
    target_link_libraries(evenseat_gui INTERFACE $<LINK_ONLY:Qt6::DBus>)
endif()

add_executable(evenseat WIN32 main.cpp "${PROJECT_SOURCE_DIR}/resources/resources.qrc")
set_target_properties(evenseat PROPERTIES AUTORCC ON)
target_compile_definitions(evenseat PRIVATE "EVENSEAT_VERSION=\"${PROJECT_VERSION}\"")
target_link_libraries(evenseat PRIVATE evenseat_gui)
add_dependencies(evenseat evenseat-report)
