find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(gramprobe_cli ${sources})
add_executable(gramprobe::program ALIAS gramprobe_cli)
gramprobe_configure_target(gramprobe_cli)
set_target_properties(gramprobe_cli PROPERTIES OUTPUT_NAME gramprobe EXPORT_NAME program
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
target_compile_definitions(gramprobe_cli PRIVATE GRAMPROBE_VERSION="${PROJECT_VERSION}")
target_link_libraries(gramprobe_cli PRIVATE gramprobe_internal CLI11::CLI11 fmt::fmt)
