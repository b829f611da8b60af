add_library(mfd_block_cache OBJECT block_cache.cpp)

# The tool mfd-NAME runs the function run_NAME of src/mfd/stage/NAME.cpp.
foreach(stage IN ITEMS ytov greedy safe antichain ilp verify view correct fit import)
  set(tool mfd-${stage})
  add_executable(${tool} main.cpp)
  target_compile_definitions(${tool} PRIVATE MFD_RUN=run_${stage})
  target_link_libraries(${tool} PRIVATE mfd_internal)
  if(NOT MFD_SANITIZE) # the cache would hide faults from the sanitizer
    target_link_libraries(${tool} PRIVATE mfd_block_cache)
  endif()
  target_link_options(${tool} PRIVATE LINKER:--as-needed)
  add_dependencies(${tool} mfd-cbc)
  install(TARGETS ${tool} DESTINATION bin)
  install(FILES completion.bash DESTINATION share/bash-completion/completions RENAME ${tool})
endforeach()
