evenseat_tests(evenseat_linux_board link_test_helpers evenseat_formats PkgConfig::SndFile)
add_dependencies(linux_tests evenseat-board)
if(TEST linux_recovery_posix_test)
    # While its board restarts, another test's board could get the pseudo-terminal that it links to.
    set_tests_properties(linux_recovery_posix_test PROPERTIES RUN_SERIAL ON)
endif()
