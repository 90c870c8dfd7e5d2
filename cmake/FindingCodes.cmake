# Turns the rows of docs/findings.md into initialisers for grammar/codes.cpp.
function(gramprobe_write_finding_codes output)
  set(page ${PROJECT_SOURCE_DIR}/docs/findings.md)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page})
  file(READ ${page} text)
  string(REGEX REPLACE "\n\\| `([a-z0-9-]+)` \\|[^|\n]*\\| ([^\n]*) \\|" "\n{\"\\1\", R\"doc(\\2)doc\"}," text "\n${text}")
  string(REGEX REPLACE "\n+[^{\n][^\n]*" "" rows "${text}")
  file(CONFIGURE OUTPUT ${output} CONTENT "@rows@" @ONLY)
endfunction()
