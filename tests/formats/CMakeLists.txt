evenseat_tests(evenseat_formats PkgConfig::SndFile)
add_dependencies(formats_readers_test evenseat-cli)
add_dependencies(formats_import_test evenseat-cli)
