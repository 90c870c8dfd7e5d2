# Settings that every target of this project shares. Call it once the target has its sources.
function(gramprobe_configure_target target)
  target_compile_features(${target} PRIVATE cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion $<$<BOOL:${GRAMPROBE_WERROR}>:-Werror>)

  # A folder's files share most of their headers and templates, so compiling them as one is several times faster.
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${GRAMPROBE_UNITY} UNITY_BUILD_MODE GROUP)
  # g++ then takes a source file for a header, and objects to its anonymous namespace.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    if(IS_ABSOLUTE "${folder}")
      cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
      string(MAKE_C_IDENTIFIER ${folder} group)
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endif()
  endforeach()
endfunction()

if(GRAMPROBE_SANITIZE)
  # The counters let the targets in fuzz/self be guided by the library's branches.
  add_compile_options(-O1 -gline-tables-only -fsanitize=address,undefined -fno-sanitize-recover=all
                      -fsanitize-coverage=inline-8bit-counters)
  add_compile_definitions(_GLIBCXX_ASSERTIONS GRAMPROBE_SANITIZED)
  add_link_options(-fsanitize=address,undefined)
endif()
