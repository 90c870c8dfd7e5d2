# A user's project. With -DGRAMPROBE_GIT=URL it fetches gramprobe; otherwise it finds the installed package.
cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES CXX)

if(GRAMPROBE_GIT)
  include(FetchContent)
  FetchContent_Declare(gramprobe GIT_REPOSITORY ${GRAMPROBE_GIT} GIT_TAG ${GRAMPROBE_TAG})
  FetchContent_MakeAvailable(gramprobe)
else()
  find_package(gramprobe REQUIRED)
endif()

add_executable(balanced balanced.cpp)
target_link_libraries(balanced PRIVATE gramprobe::gramprobe)

add_executable(tour tour.cpp)
target_link_libraries(tour PRIVATE gramprobe::gramprobe)

add_executable(released released.cpp)
target_link_libraries(released PRIVATE gramprobe::gramprobe)

enable_testing()
add_test(NAME released COMMAND released WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
add_test(NAME tour COMMAND tour)
set_tests_properties(tour PROPERTIES PASS_REGULAR_EXPRESSION "^agree on .*reads item , item.*accepts-invalid: `")

gramprobe_add_check(check GRAMMAR balanced.bnf)
gramprobe_add_fuzzer(fuzz GRAMMAR balanced.bnf COUNT 40 COMMAND balanced)

gramprobe_add_check(check_fails GRAMMAR balanced.bnf OPTIONS --valid CMakeLists.txt)
set_tests_properties(check_fails PROPERTIES PASS_REGULAR_EXPRESSION "must be valid")

if(CMAKE_CXX_COMPILER_ID MATCHES Clang)
  gramprobe_add_fuzzer(libfuzzer GRAMMAR balanced.bnf SOURCES off_by_one.cpp)
  set_tests_properties(libfuzzer PROPERTIES WILL_FAIL ON)
endif()
