# Finds Qwt 6.3 built for Qt 6, and defines Qwt::Qwt. Set Qwt_ROOT if it is not the system's.
find_path(Qwt_INCLUDE_DIR qwt_plot.h PATH_SUFFIXES qwt-qt6 qt6/qwt qwt)
find_library(Qwt_LIBRARY NAMES qwt-qt6 qwt)

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(Qwt REQUIRED_VARS Qwt_LIBRARY Qwt_INCLUDE_DIR
    REASON_FAILURE_MESSAGE "Run scripts/build, which provides Qwt.")

if(Qwt_FOUND AND NOT TARGET Qwt::Qwt)
    add_library(Qwt::Qwt UNKNOWN IMPORTED)
    set_target_properties(Qwt::Qwt PROPERTIES
        IMPORTED_LOCATION "${Qwt_LIBRARY}"
        INTERFACE_INCLUDE_DIRECTORIES "${Qwt_INCLUDE_DIR}"
        INTERFACE_LINK_LIBRARIES
            "Qt6::Widgets;Qt6::Svg;Qt6::Concurrent;$<TARGET_NAME_IF_EXISTS:Qt6::PrintSupport>")
endif()
