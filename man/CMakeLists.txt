find_program(LOWDOWN lowdown REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS *.md)
foreach(source IN LISTS sources)
  get_filename_component(page ${source} NAME_WLE)
  string(REGEX MATCH "^(.+)\\.([0-9])$" page ${page})
  string(TOUPPER ${CMAKE_MATCH_1} title)
  add_custom_command(OUTPUT ${page} DEPENDS ${source} VERBATIM
    COMMAND ${LOWDOWN} -s -Tman --out-no-smarty -M title=${title} -M section=${CMAKE_MATCH_2}
            -M "source=mfd ${PROJECT_VERSION}" -M "volume=mfd manual" -o ${page} ${source})
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man${CMAKE_MATCH_2})
  list(APPEND pages ${page})
endforeach()
add_custom_target(manual ALL DEPENDS ${pages})
