# Run by CPack on the staged files: adds and compresses what Debian's policy asks for.
set(share ${CPACK_TEMPORARY_DIRECTORY}/usr/share)

file(WRITE ${share}/doc/mfd/copyright
     "Copyright 2026 The mfd maintainers\n\nNo licence has been chosen for mfd, so this package states none.\n")

string(TIMESTAMP date "%a, %d %b %Y %H:%M:%S +0000" UTC)
file(WRITE ${share}/doc/mfd/changelog
     "mfd (${CPACK_PACKAGE_VERSION}) unstable; urgency=medium\n\n"
     "  * Version ${CPACK_PACKAGE_VERSION}, as its manual describes it.\n\n"
     " -- ${CPACK_PACKAGE_CONTACT}  ${date}\n")

file(GLOB site ${CPACK_TEMPORARY_DIRECTORY}/usr/lib/python3.*)
if(site)
  file(RENAME ${site}/site-packages ${site}/dist-packages)
  file(RENAME ${site} ${CPACK_TEMPORARY_DIRECTORY}/usr/lib/python3)
endif()

file(GLOB pages ${share}/man/*/*.[0-9])
execute_process(COMMAND gzip -9nf ${pages} ${share}/doc/mfd/changelog COMMAND_ERROR_IS_FATAL ANY)
execute_process(COMMAND chmod -R u=rwX,go=rX ${CPACK_TEMPORARY_DIRECTORY}/usr COMMAND_ERROR_IS_FATAL ANY)
