cmake_minimum_required(VERSION 3.25)
project(gramprobe VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Verifies context-free grammars and fuzzes the parsers built from them")

option(GRAMPROBE_WERROR "Treat compiler warnings as errors" OFF)
option(GRAMPROBE_UNITY "Compile each folder as one file; turn off for quick rebuilds after small edits" ON)
option(GRAMPROBE_STATIC_PROGRAM "Link ICU and the C++ library into the program, where static ones exist" ${LINUX})
option(GRAMPROBE_SANITIZE "Build with AddressSanitizer and UBSan, and link the targets in fuzz/self; needs Clang" OFF)

if(PROJECT_IS_TOP_LEVEL)
  option(BUILD_TESTING "Build the tests" ON)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
endif()

include(cmake/Targets.cmake)
include(GNUInstallDirs)

add_subdirectory(lib)
add_subdirectory(cli)

if(PROJECT_IS_TOP_LEVEL AND BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()

# Sealing the mutator relies on ELF's tools.
if(CMAKE_EXECUTABLE_FORMAT STREQUAL ELF)
  add_subdirectory(fuzz)
endif()

include(cmake/gramprobeTests.cmake)
if(PROJECT_IS_TOP_LEVEL)
  include(cmake/Package.cmake)
endif()
