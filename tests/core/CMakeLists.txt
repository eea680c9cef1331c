evenseat_tests(evenseat_core evenseat_engine evenseat_formats Eigen3::Eigen)
