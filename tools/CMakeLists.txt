add_library(mfd_block_cache OBJECT block_cache.cpp)

file(GLOB mains CONFIGURE_DEPENDS mfd-*.cpp)
foreach(main IN LISTS mains)
  get_filename_component(tool ${main} NAME_WE)
  add_executable(${tool} ${main})
  target_link_libraries(${tool} PRIVATE mfd_internal)
  if(NOT MFD_SANITIZE) # the cache would hide faults from the sanitizer
    target_link_libraries(${tool} PRIVATE mfd_block_cache)
  endif()
  target_link_options(${tool} PRIVATE LINKER:--as-needed)
  add_dependencies(${tool} mfd-cbc)
endforeach()
