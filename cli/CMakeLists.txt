find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")

# All but main(), so that a target of fuzz/self can link it too.
add_library(gramprobe_commands OBJECT ${sources})
gramprobe_configure_target(gramprobe_commands)
target_compile_definitions(gramprobe_commands PRIVATE GRAMPROBE_VERSION="${PROJECT_VERSION}")
target_link_libraries(gramprobe_commands PUBLIC gramprobe gramprobe_internal PRIVATE CLI11::CLI11)

add_executable(gramprobe_cli main.cpp)
add_executable(gramprobe::program ALIAS gramprobe_cli)
gramprobe_configure_target(gramprobe_cli)
set_target_properties(gramprobe_cli PROPERTIES OUTPUT_NAME gramprobe EXPORT_NAME program
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
# The library is named again, to stand before a static ICU.
target_link_libraries(gramprobe_cli PRIVATE gramprobe_commands gramprobe)

# Debian has no static toml++, so one file compiles it from its headers.
find_path(GRAMPROBE_TOML_HEADERS toml++/toml.h REQUIRED)
target_include_directories(gramprobe_commands SYSTEM PRIVATE ${GRAMPROBE_TOML_HEADERS})

# Debian's RE2 has no CMake package.
if(GRAMPROBE_STATIC_PROGRAM AND NOT GRAMPROBE_SANITIZE)
  find_library(GRAMPROBE_RE2 NAMES libre2.a re2 REQUIRED)
else()
  find_library(GRAMPROBE_RE2 re2 REQUIRED)
endif()
target_link_libraries(gramprobe_commands PRIVATE ${GRAMPROBE_RE2})

# On a small grammar, loading shared libraries would take longer than the answer. Linking them in also makes the
# program one file that a CI job can copy.
find_library(GRAMPROBE_STATIC_ICU libicuuc.a)
find_library(GRAMPROBE_STATIC_ICU_DATA libicudata.a)
if(GRAMPROBE_STATIC_PROGRAM AND GRAMPROBE_STATIC_ICU AND GRAMPROBE_STATIC_ICU_DATA AND NOT GRAMPROBE_SANITIZE)
  include(${PROJECT_SOURCE_DIR}/cmake/UnicodeData.cmake)
  gramprobe_add_unicode_data(gramprobe_cli ${GRAMPROBE_STATIC_ICU_DATA})
  target_link_libraries(gramprobe_cli PRIVATE ${GRAMPROBE_STATIC_ICU} ${GRAMPROBE_STATIC_ICU_DATA} ${CMAKE_DL_LIBS})
  target_link_options(gramprobe_cli PRIVATE -static-libstdc++ -static-libgcc LINKER:--as-needed,--gc-sections)
endif()
