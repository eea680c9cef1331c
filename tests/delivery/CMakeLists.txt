evenseat_tests(evenseat_gui)
add_dependencies(delivery_delivery_test evenseat evenseat-cli evenseat-board)
target_compile_definitions(delivery_delivery_test PRIVATE "CMAKE_PROGRAM=\"${CMAKE_COMMAND}\"")
