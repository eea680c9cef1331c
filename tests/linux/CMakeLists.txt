if(TARGET evenseat-board)
    evenseat_tests(evenseat_link protocol_test_helpers PkgConfig::SndFile)
    add_dependencies(linux_program_test evenseat-board)
endif()
