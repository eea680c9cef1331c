evenseat_library(evenseat_core)
evenseat_optimize(evenseat_core)
target_link_libraries(evenseat_core PRIVATE
    Eigen3::Eigen PkgConfig::KissFFT PkgConfig::Soxr Threads::Threads)
