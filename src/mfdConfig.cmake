include(CMakeFindDependencyMacro)
find_dependency(TBB)
include("${CMAKE_CURRENT_LIST_DIR}/mfdTargets.cmake")

# A program can lie anywhere, so it is told where this installation keeps the helper that runs CBC.
get_target_property(_mfd_helper mfd::mfd-cbc LOCATION)
set(_mfd_locator "${CMAKE_BINARY_DIR}/CMakeFiles/mfd_cbc_location.cpp")
file(CONFIGURE OUTPUT "${_mfd_locator}" @ONLY
     CONTENT "extern \"C\" __attribute__((weak)) const char* mfd_cbc_location() { return R\"mfd(@_mfd_helper@)mfd\"; }\n")
set_property(TARGET mfd::mfd PROPERTY INTERFACE_SOURCES "${_mfd_locator}")
unset(_mfd_helper)
unset(_mfd_locator)
