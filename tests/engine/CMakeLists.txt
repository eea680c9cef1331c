evenseat_tests(evenseat_engine Threads::Threads)
