# Each *_test.sh tests a script on files that it makes up.
if(UNIX)
    file(GLOB tests CONFIGURE_DEPENDS *_test.sh)
    foreach(script IN LISTS tests)
        get_filename_component(name "${script}" NAME_WE)
        add_test(NAME scripts_${name} COMMAND bash "${script}")
        set_tests_properties(scripts_${name} PROPERTIES
            ENVIRONMENT "EVENSEAT_BUILD_DIR=${PROJECT_BINARY_DIR}")
    endforeach()
endif()
