evenseat_tests(evenseat_formats)
add_dependencies(cli_job_test evenseat-cli evenseat-board)
add_dependencies(cli_refusals_test evenseat-cli)
add_dependencies(cli_measure_test evenseat-cli)
