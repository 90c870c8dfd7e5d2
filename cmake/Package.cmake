# What `cmake --install` and CPack give: the program, its manual, the headers, the libraries and a CMake package.
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/gramprobe)
set(exported gramprobe gramprobe_cli)
foreach(mutator gramprobe_fuzz gramprobe_afl)
  if(TARGET ${mutator})
    list(APPEND exported ${mutator})
  endif()
endforeach()
install(TARGETS ${exported} EXPORT gramprobeTargets LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT gramprobeTargets NAMESPACE gramprobe:: DESTINATION ${package_dir})
install(DIRECTORY include/gramprobe TYPE INCLUDE)

# Every release keeps the interfaces of all earlier ones.
write_basic_package_version_file(gramprobeConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/gramprobeConfig.cmake cmake/gramprobeTests.cmake ${PROJECT_BINARY_DIR}/gramprobeConfigVersion.cmake
        DESTINATION ${package_dir})

install(FILES completions/gramprobe.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
        RENAME gramprobe)
# Debian's zsh looks for a package's functions in one folder, and for those under /usr/local in another.
foreach(folder vendor-completions site-functions)
  install(FILES completions/_gramprobe DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/${folder})
endforeach()

install(FILES README.md TYPE DOC)
install(DIRECTORY docs corpus TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)

if(NOT CMAKE_CROSSCOMPILING)
  add_custom_command(OUTPUT gramprobe.1
    COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:gramprobe_cli> -DVERSION=${PROJECT_VERSION}
            -P ${CMAKE_CURRENT_LIST_DIR}/ManPage.cmake
    DEPENDS gramprobe_cli ${CMAKE_CURRENT_LIST_DIR}/ManPage.cmake
    VERBATIM)
  add_custom_target(gramprobe_manual ALL DEPENDS gramprobe.1)
  install(FILES ${PROJECT_BINARY_DIR}/gramprobe.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The gramprobe authors")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS libicu-dev) # The static libraries link with it.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "afl++, git, graphviz")
include(CPack)
