# Installs the component `board`: the program, its service, its set-up command and its guide.
include(GNUInstallDirs)
set(board_files "${PROJECT_SOURCE_DIR}/resources/board")
set(board_data "${CMAKE_INSTALL_DATADIR}/evenseat")

install(TARGETS evenseat-board COMPONENT board)
install(FILES "${board_files}/evenseat-board.service" DESTINATION lib/systemd/system COMPONENT board)
# An example, so that installing again never overwrites the settings in /etc.
install(FILES "${board_files}/evenseat-board.conf" DESTINATION "${board_data}" COMPONENT board)
install(FILES "${board_files}/NOTICES" "${PROJECT_SOURCE_DIR}/docs/guide/board.md"
    DESTINATION "${CMAKE_INSTALL_DATADIR}/doc/evenseat-board" COMPONENT board)

# The command is a link to its main script, which finds the other parts beside itself.
install(DIRECTORY "${board_files}/setup" DESTINATION "${board_data}" COMPONENT board
    PATTERN main.sh EXCLUDE)
install(PROGRAMS "${board_files}/setup/main.sh" DESTINATION "${board_data}/setup" COMPONENT board)
file(RELATIVE_PATH setup_script
    "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_DATADIR}/evenseat/setup/main.sh")
set(setup_link "${CMAKE_CURRENT_BINARY_DIR}/evenseat-board-setup")
file(CREATE_LINK "${setup_script}" "${setup_link}" SYMBOLIC)
install(FILES "${setup_link}" TYPE BIN COMPONENT board)
