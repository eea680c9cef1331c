evenseat_library(evenseat_workflow)
set_target_properties(evenseat_workflow PROPERTIES AUTOMOC ON)
target_link_libraries(evenseat_workflow PUBLIC
    evenseat_formats evenseat_measurement evenseat_link evenseat_core Qt6::Core)
