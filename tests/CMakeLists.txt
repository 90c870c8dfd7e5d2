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
find_program(BISON_PROGRAM bison)
find_program(GCC_PROGRAM gcc)
if(Python3_FOUND AND BISON_PROGRAM AND GCC_PROGRAM)
  add_test(NAME bison_tables
    COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/benchmarks/bison_tables.py --count ${tables}
            $<TARGET_FILE:gramprobe_cli> $<TARGET_FILE:lr_counts>)
  add_test(NAME bison_conflicts
    COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/benchmarks/lr_conflicts.py --count ${grammars} --effort 0.02
            $<TARGET_FILE:gramprobe_cli>)
  add_test(NAME bison_glr_losses
    COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/benchmarks/glr_losses.py --count ${tables} --effort 0.02
            $<TARGET_FILE:gramprobe_cli>)
else()
  message(STATUS "The tests against Bison are left out: they need python3, bison and gcc")
endif()
find_program(LEMON_PROGRAM lemon)
if(Python3_FOUND AND LEMON_PROGRAM AND GCC_PROGRAM)
  add_test(NAME lemon_tables
    COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/benchmarks/lemon_tables.py --count ${grammars}
            $<TARGET_FILE:gramprobe_cli>)
else()
  message(STATUS "The test lemon_tables is left out: it needs python3, lemon and gcc")
endif()
find_program(FLEX_PROGRAM flex)
if(Python3_FOUND AND FLEX_PROGRAM AND GCC_PROGRAM)
  add_test(NAME flex_scanners
    COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/benchmarks/flex_scanners.py --count 12
            $<TARGET_FILE:gramprobe_cli>)
else()
  message(STATUS "The test flex_scanners is left out: it needs python3, flex and gcc")
endif()
find_program(ANTLR_PROGRAM antlr4)
find_program(JAVAC_PROGRAM javac)
if(Python3_FOUND AND ANTLR_PROGRAM AND JAVAC_PROGRAM)
  add_test(NAME antlr_trees
    COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/benchmarks/antlr_trees.py --count ${grammars}
            --gramprobe $<TARGET_FILE:gramprobe_cli>)
else()
  message(STATUS "The test antlr_trees is left out: it needs python3, antlr4 and a JDK")
endif()
find_program(JAVACC_PROGRAM javacc)
if(Python3_FOUND AND JAVACC_PROGRAM AND JAVAC_PROGRAM)
  add_test(NAME javacc_parsers
    COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/benchmarks/javacc_parsers.py --count ${tables}
            --gramprobe $<TARGET_FILE:gramprobe_cli>)
else()
  message(STATUS "The test javacc_parsers is left out: it needs python3, javacc and a JDK")
endif()

find_package(benchmark REQUIRED)
add_executable(engines_benchmark benchmarks/engines_benchmark.cpp)
gramprobe_configure_target(engines_benchmark)
target_link_libraries(engines_benchmark PRIVATE gramprobe_internal benchmark::benchmark)
