# The examples of docs/library.md, as a user's tests: C++17, with nothing but the installed package.
cmake_minimum_required(VERSION 3.25)
project(examples LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 17)
find_package(gramprobe REQUIRED)
find_package(GTest REQUIRED)

add_executable(examples examples.cpp)
target_compile_options(examples PRIVATE -Wall -Wextra -Wpedantic -Werror)
set_target_properties(examples PROPERTIES NO_SYSTEM_FROM_IMPORTED ON)
target_link_libraries(examples PRIVATE gramprobe::gramprobe GTest::gmock GTest::gtest_main)
