# libFuzzer targets for gramprobe itself. They are always compiled, and linked only in a sanitized build, where a
# test replays each one's seeds. scripts/fuzz runs them for longer.
foreach(source reader scanner mutator engines verdicts)
  add_library(fuzz_${source}_object OBJECT ${source}.cpp)
  gramprobe_configure_target(fuzz_${source}_object)
  target_link_libraries(fuzz_${source}_object PUBLIC gramprobe_internal)
endforeach()
target_compile_definitions(fuzz_mutator_object PRIVATE GRAMPROBE_CORPUS="${PROJECT_SOURCE_DIR}/corpus/")

if(NOT GRAMPROBE_SANITIZE)
  return()
endif()

file(GLOB names RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/seeds CONFIGURE_DEPENDS seeds/*)
foreach(name IN LISTS names)
  add_executable(fuzz_${name})
  if(TARGET fuzz_${name}_object)
    target_link_libraries(fuzz_${name} PRIVATE fuzz_${name}_object)
  else()
    target_link_libraries(fuzz_${name} PRIVATE fuzz_reader_object)
  endif()
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  add_test(NAME fuzz_${name} COMMAND fuzz_${name} -runs=0 ${CMAKE_CURRENT_SOURCE_DIR}/seeds/${name})
endforeach()
