# ICU's data is 31 MB of locales, encodings and dictionaries. We ask only for properties of characters, and most of
# those are in ICU's code. This gives `target` the few files that hold the rest, under the name that ICU looks for,
# so that the linker takes nothing from `archive`.
function(gramprobe_add_unicode_data target archive)
  find_package(ICU REQUIRED COMPONENTS uc)
  find_program(GRAMPROBE_ICUPKG icupkg PATHS /usr/sbin)
  if(NOT GRAMPROBE_ICUPKG OR NOT CMAKE_OBJCOPY OR CMAKE_CROSSCOMPILING
     OR NOT CMAKE_CXX_BYTE_ORDER STREQUAL LITTLE_ENDIAN)
    message(STATUS "The program gets all of ICU's data: leaving some out needs icupkg, and a little-endian host")
    return()
  endif()

  string(REGEX MATCH "^[0-9]+" major ${ICU_VERSION})
  set(package icudt${major}l.dat)
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/unicode)
  file(CONFIGURE OUTPUT ${folder}/wanted.txt CONTENT "nfkc.nrm\nnfkc_cf.nrm\nuemoji.icu\nulayout.icu\nunames.icu\n")
  file(CONFIGURE OUTPUT ${folder}/data.cpp @ONLY CONTENT [[
asm(R"(.pushsection .rodata
.balign 16
.globl icudt@major@_dat
icudt@major@_dat:
.incbin "@folder@/@package@"
.popsection)");
]])
  add_custom_command(OUTPUT ${folder}/${package}
    COMMAND ${CMAKE_COMMAND} -E make_directory whole
    COMMAND ${CMAKE_COMMAND} -E chdir whole ${CMAKE_AR} x ${archive}
    COMMAND ${CMAKE_OBJCOPY} -O binary -j .rodata whole/icudt${major}l_dat.o whole/${package}
    COMMAND ${GRAMPROBE_ICUPKG} --extract wanted.txt --destdir whole whole/${package}
    COMMAND ${GRAMPROBE_ICUPKG} --add wanted.txt --sourcedir whole new ${package}
    COMMAND ${CMAKE_COMMAND} -E rm -r whole
    DEPENDS ${archive} ${folder}/wanted.txt
    WORKING_DIRECTORY ${folder}
    VERBATIM)
  target_sources(${target} PRIVATE ${folder}/data.cpp)
  set_source_files_properties(${folder}/data.cpp PROPERTIES OBJECT_DEPENDS ${folder}/${package})
endfunction()
