# A .deb and a .tar.gz, from CPack. Include this after every install rule.
set(CPACK_GENERATOR TGZ)
find_program(BITGB_DPKG_SHLIBDEPS dpkg-shlibdeps)
if(BITGB_DPKG_SHLIBDEPS)
  list(APPEND CPACK_GENERATOR DEB)
endif()

set(CPACK_PACKAGE_NAME bit-graphblas)
set(CPACK_PACKAGE_VENDOR "The Bit-GraphBLAS project")
set(CPACK_PACKAGE_CONTACT ${CPACK_PACKAGE_VENDOR})
set(CPACK_PACKAGE_FILE_NAME bit-graphblas-${PROJECT_VERSION}-linux-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR}/packages)
set(CPACK_PROJECT_CONFIG_FILE ${CMAKE_CURRENT_LIST_DIR}/PackageOptions.cmake)
set(CPACK_BITGB_DEBIAN_PREFIX ${BITGB_DEFAULT_PREFIX})
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "The library, its headers and the bitgb tool. They live under ${BITGB_DEFAULT_PREFIX},
so that SuiteSparse:GraphBLAS can be installed beside them.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Only linking libgraphblas.a needs these.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "g++, libhwy-dev, liblz4-dev, libzstd-dev")
if(BITGB_BUILD_TOOL)
  foreach(script postinst prerm)
    configure_file(${CMAKE_CURRENT_LIST_DIR}/debian/${script}.in package/${script} @ONLY)
    list(APPEND CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_BINARY_DIR}/package/${script})
  endforeach()
  set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
endif()

include(CPack)
