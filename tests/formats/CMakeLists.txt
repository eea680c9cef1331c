evenseat_tests(evenseat_formats PkgConfig::SndFile PkgConfig::Zip)
add_dependencies(formats_readers_test evenseat-cli)
add_dependencies(formats_import_test evenseat-cli)
add_dependencies(formats_limits_test evenseat-cli)
