# What goes into the wheel beside the Python files. scikit-build-core installs this component alone.

# A wheel holds no symbolic links, so the library's file takes its SONAME.
get_target_property(soversion graphblas SOVERSION)
set_target_properties(graphblas PROPERTIES VERSION ${soversion})
install(TARGETS graphblas LIBRARY DESTINATION lib COMPONENT wheel NAMELINK_SKIP)

set_target_properties(bitgb PROPERTIES INSTALL_RPATH "$ORIGIN/../lib")
install(TARGETS bitgb RUNTIME DESTINATION bin COMPONENT wheel)

if(TARGET bitgb_cuda)
  install(TARGETS bitgb_cuda LIBRARY DESTINATION lib COMPONENT wheel)
endif()
