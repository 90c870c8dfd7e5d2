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

# What nearly every folder includes, and would otherwise parse again.
set(gramprobe_common_headers
  <algorithm> <array> <cstdint> <deque> <filesystem> <functional> <map> <memory> <mutex> <optional> <set> <span>
  <sstream> <stdexcept> <string> <string_view> <tuple> <unordered_map> <unordered_set> <utility> <vector> <fmt/core.h>)

# Takes the arguments of target_precompile_headers. A compiler loads only one such header, and the user's wins.
function(gramprobe_precompile target)
  if(NOT CMAKE_CXX_FLAGS MATCHES -include)
    target_precompile_headers(${target} ${ARGN})
    # Clang would refuse a header from ccache, for the dates in it.
    target_compile_options(${target} PRIVATE "$<$<CXX_COMPILER_ID:Clang>:SHELL:-Xclang -fno-pch-timestamp>")
  endif()
endfunction()

# AFL++'s mutator is a shared library, for a process that has no sanitizer's runtime. It takes other options than a
# program, and Clang loads a user's precompiled header only with those that made it.
if(GRAMPROBE_SANITIZE OR CMAKE_CXX_FLAGS MATCHES "-fsanitize|-include-pch")
  set(gramprobe_is_loadable OFF)
else()
  set(gramprobe_is_loadable ON)
endif()

if(GRAMPROBE_SANITIZE)
  # The counters let the targets in fuzz/self be guided by the library's branches.
  add_compile_options(-O1 -gline-tables-only -fsanitize=address,undefined -fno-sanitize-recover=all
                      -fsanitize-coverage=inline-8bit-counters)
  # These add a test to every use of a pointer, which is a third of the build. A null or stray pointer is still
  # caught, by AddressSanitizer.
  add_compile_options(-fno-sanitize=null,alignment,object-size,vptr,pointer-overflow)
  add_compile_definitions(_GLIBCXX_ASSERTIONS GRAMPROBE_SANITIZED)
  add_link_options(-fsanitize=address,undefined)

  # Some forty large programs are linked, each several times faster than by GNU ld.
  include(CheckLinkerFlag)
  check_linker_flag(CXX -fuse-ld=lld GRAMPROBE_HAS_LLD)
  add_link_options($<$<BOOL:${GRAMPROBE_HAS_LLD}>:-fuse-ld=lld>)
endif()
