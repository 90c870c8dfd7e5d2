# gramprobe::fuzz, the libFuzzer mutator: the hooks and all that they need of the library, as one sealed object.
find_package(ICU REQUIRED COMPONENTS uc)
find_package(Threads REQUIRED)

add_library(gramprobe_fuzz_hooks OBJECT mutator/hooks.cpp)
gramprobe_configure_target(gramprobe_fuzz_hooks)
target_link_libraries(gramprobe_fuzz_hooks PRIVATE gramprobe_internal)

# A parent project may compile everything for its fuzzer, but gramprobe's branches are not what it wants covered.
if(NOT PROJECT_IS_TOP_LEVEL AND CMAKE_CXX_COMPILER_ID MATCHES Clang)
  foreach(target gramprobe gramprobe_fuzz_hooks)
    target_compile_options(${target} PRIVATE -fno-sanitize=fuzzer,fuzzer-no-link)
  endforeach()
endif()

add_custom_command(OUTPUT sealed.o
  COMMAND ${CMAKE_LINKER} -r -o joined.o $<TARGET_OBJECTS:gramprobe_fuzz_hooks> $<TARGET_FILE:gramprobe>
  COMMAND ${CMAKE_COMMAND} -DNM=${CMAKE_NM} -DOBJCOPY=${CMAKE_OBJCOPY} -DINPUT=joined.o -DOUTPUT=sealed.o
          -P ${CMAKE_CURRENT_SOURCE_DIR}/mutator/Seal.cmake
  DEPENDS gramprobe gramprobe_fuzz_hooks $<TARGET_OBJECTS:gramprobe_fuzz_hooks> mutator/Seal.cmake
  VERBATIM)

add_library(gramprobe_fuzz STATIC ${CMAKE_CURRENT_BINARY_DIR}/sealed.o)
add_library(gramprobe::fuzz ALIAS gramprobe_fuzz)
set_target_properties(gramprobe_fuzz PROPERTIES LINKER_LANGUAGE CXX EXPORT_NAME fuzz)
target_compile_features(gramprobe_fuzz INTERFACE cxx_std_17)
target_include_directories(gramprobe_fuzz INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(gramprobe_fuzz PRIVATE ICU::uc Threads::Threads)
# libFuzzer refers to its hooks weakly, which does not pull a member out of an archive.
target_link_options(gramprobe_fuzz INTERFACE LINKER:-u,LLVMFuzzerCustomMutator)

# The same mutator for AFL++.
if(gramprobe_is_loadable)
  add_library(gramprobe_afl MODULE mutator/afl.cpp)
  add_library(gramprobe::afl ALIAS gramprobe_afl)
  gramprobe_configure_target(gramprobe_afl)
  set(exports ${CMAKE_CURRENT_SOURCE_DIR}/mutator/afl.map)
  set_target_properties(gramprobe_afl PROPERTIES EXPORT_NAME afl LINK_DEPENDS ${exports}
    EXCLUDE_FROM_ALL $<NOT:$<BOOL:${PROJECT_IS_TOP_LEVEL}>>)
  target_link_libraries(gramprobe_afl PRIVATE gramprobe_internal)
  target_link_options(gramprobe_afl PRIVATE LINKER:--version-script=${exports},--gc-sections)
endif()

if(NOT (PROJECT_IS_TOP_LEVEL AND BUILD_TESTING))
  return()
endif()

add_subdirectory(self)

# These build real parsers, so each runs only where its tools are installed.
find_package(Python3 COMPONENTS Interpreter)
find_program(BISON_PROGRAM bison)
find_program(FLEX_PROGRAM flex)
find_program(COCO_PROGRAM cococpp)
find_program(CLANG_PROGRAM clang++)
if(Python3_FOUND AND BISON_PROGRAM AND FLEX_PROGRAM AND COCO_PROGRAM)
  add_test(NAME planted_bugs
    COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/prove.py $<TARGET_FILE:gramprobe_cli>
            --clean-count $<IF:$<BOOL:${GRAMPROBE_SANITIZE}>,2000,20000>)
  set_tests_properties(planted_bugs PROPERTIES COST 100) # It is among the longest, so it starts first.
else()
  message(STATUS "The test planted_bugs is left out: it needs python3, bison, flex and cococpp")
endif()
# A library that g++ built with sanitizers does not link with clang's.
if(Python3_FOUND AND CLANG_PROGRAM AND NOT GRAMPROBE_SANITIZE AND NOT CMAKE_CXX_FLAGS MATCHES -fsanitize)
  add_test(NAME libfuzzer
    COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/check_libfuzzer.py $<TARGET_FILE:gramprobe_fuzz>)
else()
  message(STATUS "The test libfuzzer is left out: it needs python3, clang++ and a build without sanitizers")
endif()
find_program(AFL_FUZZ_PROGRAM afl-fuzz)
find_program(AFL_COMPILER_PROGRAM afl-clang-fast++)
if(Python3_FOUND AND AFL_FUZZ_PROGRAM AND AFL_COMPILER_PROGRAM AND TARGET gramprobe_afl)
  add_test(NAME afl COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/check_afl.py $<TARGET_FILE:gramprobe_afl>
                            $<TARGET_FILE:gramprobe_cli>)
else()
  message(STATUS "The test afl is left out: it needs python3, afl++ and a build without sanitizers")
endif()
