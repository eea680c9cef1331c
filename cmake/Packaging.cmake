# Installs the component `app`, and packs it and `board` as two Debian packages.
include(GNUInstallDirs)
set(data "${CMAKE_INSTALL_DATADIR}")
install(TARGETS evenseat evenseat-cli evenseat-report COMPONENT app)
install(FILES resources/evenseat.desktop DESTINATION "${data}/applications" COMPONENT app)
install(FILES resources/evenseat.xml DESTINATION "${data}/mime/packages" COMPONENT app)
install(FILES resources/evenseat.svg DESTINATION "${data}/icons/hicolor/scalable/apps" COMPONENT app)
install(FILES resources/70-evenseat.rules DESTINATION lib/udev/rules.d COMPONENT app)
install(FILES README.md resources/NOTICES DESTINATION "${data}/doc/evenseat" COMPONENT app)
install(DIRECTORY docs DESTINATION "${data}/doc/evenseat" COMPONENT app)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "EvenSeat maintainers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Multi-seat equalizer for cars and rooms")
set(CPACK_STRIP_FILES ON)
set(CPACK_COMPONENTS_ALL app board)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION sound)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)

set(CPACK_DEBIAN_APP_PACKAGE_NAME evenseat)
set(CPACK_DEBIAN_APP_DESCRIPTION
    "Measures from every speaker to every seat, designs filters, and sends them to a DSP board.")
# Plugins, fonts and programs used at run time, which dpkg-shlibdeps cannot find.
set(CPACK_DEBIAN_APP_PACKAGE_DEPENDS
    "evenseat-board (= ${PROJECT_VERSION}), qt6-qpa-plugins, libqt6svg6, fonts-dejavu-core")
set(CPACK_DEBIAN_APP_PACKAGE_SUGGESTS ffmpeg) # decodes phones' m4a recordings

set(CPACK_DEBIAN_BOARD_PACKAGE_NAME evenseat-board)
file(GLOB CPACK_DEBIAN_BOARD_PACKAGE_CONTROL_EXTRA "${PROJECT_SOURCE_DIR}/resources/board/debian/*")
set(CPACK_DEBIAN_BOARD_DESCRIPTION
    "Makes a Linux computer with a sound card the DSP board that plays EvenSeat's filters.")
include(CPack)
