find_package(GTest REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(rapidcheck REQUIRED)

# Test code is compiled unoptimised, which halves its build time; the library under test is not.
file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(gramprobe_test_support STATIC ${support_sources})
gramprobe_configure_target(gramprobe_test_support)
target_include_directories(gramprobe_test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_options(gramprobe_test_support INTERFACE -O0)
target_compile_definitions(gramprobe_test_support PRIVATE
  GRAMPROBE_SOURCE_DIR="${PROJECT_SOURCE_DIR}" GRAMPROBE_PROGRAM="$<TARGET_FILE:gramprobe_cli>")
target_link_libraries(gramprobe_test_support PUBLIC
  gramprobe_internal nlohmann_json::nlohmann_json GTest::gmock GTest::gtest_main rapidcheck)

# One precompiled header for all test programs. It needs a target with their options, and that needs a source.
file(CONFIGURE OUTPUT empty.cpp CONTENT "")
add_library(gramprobe_test_headers OBJECT empty.cpp)
gramprobe_configure_target(gramprobe_test_headers)
target_link_libraries(gramprobe_test_headers PRIVATE gramprobe_test_support)
gramprobe_precompile(gramprobe_test_headers PRIVATE ${gramprobe_common_headers} <gmock/gmock.h>)

# Each folder that holds *_test.cpp files becomes one program, FOLDER_tests.
file(GLOB test_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.cpp)
list(TRANSFORM test_files REPLACE "/.*" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
foreach(folder IN LISTS folders)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${folder}_tests ${sources})
  gramprobe_configure_target(${folder}_tests)
  target_link_libraries(${folder}_tests PRIVATE gramprobe_test_support)
  gramprobe_precompile(${folder}_tests REUSE_FROM gramprobe_test_headers)
  add_test(NAME ${folder} COMMAND ${folder}_tests --gtest_brief=1)
  set_tests_properties(${folder} PROPERTIES TIMEOUT 600)
endforeach()

# The longest start first, so that no core is left with one of them at the end.
set_tests_properties(cli conflicts parse robustness PROPERTIES COST 100)

if(NOT GRAMPROBE_SANITIZE)
  add_test(NAME package COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/package/run ${PROJECT_BINARY_DIR})
endif()

add_executable(lr_counts benchmarks/lr_counts.cpp)
gramprobe_configure_target(lr_counts)
target_link_libraries(lr_counts PRIVATE gramprobe_internal)

# How many random grammars each comparison takes. The sanitized run repeats the first few.
if(GRAMPROBE_SANITIZE)
  set(tables 5)
  set(grammars 10)
else()
  set(tables 15)
  set(grammars 40)
endif()

find_package(Python3 COMPONENTS Interpreter)

# A script of benchmarks/ that holds gramprobe against another tool. The test is left out if a program is missing.
function(gramprobe_add_comparison name script)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" "" "NEEDS;ARGUMENTS")
  foreach(program IN LISTS arg_NEEDS)
    string(TOUPPER ${program}_PROGRAM found)
    find_program(${found} ${program})
    if(NOT Python3_FOUND OR NOT ${found})
      list(JOIN arg_NEEDS ", " needs)
      message(STATUS "The test ${name} is left out: it needs python3, ${needs}")
      return()
    endif()
  endforeach()
  add_test(NAME ${name} COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/benchmarks/${script} ${arg_ARGUMENTS})
endfunction()

set(cli $<TARGET_FILE:gramprobe_cli>)
gramprobe_add_comparison(bison_tables bison_tables.py NEEDS bison gcc ARGUMENTS --count ${tables} ${cli} $<TARGET_FILE:lr_counts>)
gramprobe_add_comparison(bison_conflicts lr_conflicts.py NEEDS bison gcc ARGUMENTS --count ${grammars} --effort 0.02 ${cli})
gramprobe_add_comparison(bison_glr_losses glr_losses.py NEEDS bison gcc ARGUMENTS --count ${tables} --effort 0.02 ${cli})
gramprobe_add_comparison(lemon_tables lemon_tables.py NEEDS lemon gcc ARGUMENTS --count ${grammars} ${cli})
gramprobe_add_comparison(flex_scanners flex_scanners.py NEEDS flex gcc ARGUMENTS --count 12 ${cli})
gramprobe_add_comparison(antlr_trees antlr_trees.py NEEDS antlr4 javac ARGUMENTS --count ${grammars} --gramprobe ${cli})
gramprobe_add_comparison(javacc_parsers javacc_parsers.py NEEDS javacc javac ARGUMENTS --count ${tables} --gramprobe ${cli})

find_package(benchmark REQUIRED)
add_executable(engines_benchmark benchmarks/engines_benchmark.cpp)
gramprobe_configure_target(engines_benchmark)
target_link_libraries(engines_benchmark PRIVATE gramprobe_internal benchmark::benchmark)
