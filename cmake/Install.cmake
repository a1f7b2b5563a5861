# Installs the libraries, their headers, and the files by which CMake and pkg-config find them.
include(CMakePackageConfigHelpers)

set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/GraphBLAS)
set(pkgconfig_dir ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

# GraphBLAS.pc names every folder relative to itself, so an unpacked archive works anywhere.
foreach(folder PREFIX FULL_LIBDIR FULL_INCLUDEDIR)
  file(RELATIVE_PATH pkgconfig_to_${folder} ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
       ${CMAKE_INSTALL_${folder}})
endforeach()
get_target_property(static_dependencies graphblas_static INTERFACE_LINK_LIBRARIES)
list(JOIN static_dependencies " " static_dependencies)
configure_file(${CMAKE_CURRENT_LIST_DIR}/GraphBLAS.pc.in package/GraphBLAS.pc @ONLY)

configure_package_config_file(
  ${CMAKE_CURRENT_LIST_DIR}/GraphBLASConfig.cmake.in package/GraphBLASConfig.cmake
  INSTALL_DESTINATION ${config_dir}
  PATH_VARS CMAKE_INSTALL_INCLUDEDIR CMAKE_INSTALL_LIBDIR)
write_basic_package_version_file(
  package/GraphBLASConfigVersion.cmake
  VERSION ${BITGB_INTERFACE_VERSION}
  COMPATIBILITY AnyNewerVersion)

install(TARGETS graphblas graphblas_static EXPORT GraphBLASTargets
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/ TYPE INCLUDE FILES_MATCHING PATTERN "*.h")
install(EXPORT GraphBLASTargets NAMESPACE SuiteSparse:: DESTINATION ${config_dir})
install(FILES ${PROJECT_BINARY_DIR}/package/GraphBLASConfig.cmake
              ${PROJECT_BINARY_DIR}/package/GraphBLASConfigVersion.cmake DESTINATION ${config_dir})
install(FILES ${PROJECT_BINARY_DIR}/package/GraphBLAS.pc DESTINATION ${pkgconfig_dir})
