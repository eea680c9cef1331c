evenseat_tests(evenseat_measurement PkgConfig::PortAudio PkgConfig::SndFile)
