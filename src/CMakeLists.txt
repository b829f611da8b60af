function(mfd_layers target)
  list(TRANSFORM ARGN REPLACE "(.+)" "mfd/\\1/*.cpp")
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  list(FILTER sources EXCLUDE REGEX "_main\\.cpp$")
  add_library(${target} OBJECT ${sources})
  target_include_directories(${target} PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
endfunction()

mfd_layers(mfd_solver_objects graph reduce safety bound heuristic search ilp solve)
target_link_libraries(mfd_solver_objects PUBLIC TBB::tbb)
set_source_files_properties(mfd/ilp/cbc.cpp PROPERTIES COMPILE_DEFINITIONS
  "MFD_CBC_RELATIVE=\"../libexec/mfd/mfd-cbc\";MFD_CBC_INSTALLED=\"${CMAKE_INSTALL_PREFIX}/libexec/mfd/mfd-cbc\"")

mfd_layers(mfd_filter_objects stream filter)
target_link_libraries(mfd_filter_objects PUBLIC TBB::tbb ZLIB::ZLIB Boost::iostreams PRIVATE CLI11::CLI11)
set_source_files_properties(mfd/filter/command_line.cpp PROPERTIES COMPILE_DEFINITIONS "MFD_VERSION=\"${PROJECT_VERSION}\"")

# All layers, for the tools and the tests.
add_library(mfd_internal STATIC)
target_link_libraries(mfd_internal PUBLIC mfd_solver_objects mfd_filter_objects)

add_executable(mfd-cbc mfd/ilp/cbc_main.cpp)
target_include_directories(mfd-cbc PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(mfd-cbc PRIVATE PkgConfig::CBC)
set_target_properties(mfd-cbc PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/libexec/mfd)
