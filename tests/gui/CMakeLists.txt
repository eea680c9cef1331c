evenseat_tests(evenseat_gui)
add_dependencies(gui_window_test evenseat evenseat-board)
add_dependencies(gui_habits_test evenseat evenseat-board)
