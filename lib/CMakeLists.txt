find_package(Boost 1.74 REQUIRED)
find_package(fmt REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc)
find_package(nlohmann_json REQUIRED)
find_package(Threads REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS gramprobe/*.cpp)
add_library(gramprobe STATIC ${sources})
add_library(gramprobe::gramprobe ALIAS gramprobe)
gramprobe_configure_target(gramprobe)
target_include_directories(gramprobe PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
# The installed headers are a facade over the library, so only the file that implements it may see them.
target_include_directories(gramprobe INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
set_source_files_properties(gramprobe/harness/probe.cpp PROPERTIES INCLUDE_DIRECTORIES ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(gramprobe PRIVATE Boost::headers fmt::fmt ICU::uc nlohmann_json::nlohmann_json Threads::Threads)

include(${PROJECT_SOURCE_DIR}/cmake/FindingCodes.cmake)
gramprobe_write_finding_codes(${CMAKE_CURRENT_BINARY_DIR}/generated/finding_codes.inc)
set_source_files_properties(gramprobe/verify/codes.cpp PROPERTIES
  INCLUDE_DIRECTORIES ${CMAKE_CURRENT_BINARY_DIR}/generated)
set_source_files_properties(gramprobe/report/review/review_sarif.cpp PROPERTIES
  COMPILE_DEFINITIONS GRAMPROBE_VERSION="${PROJECT_VERSION}")
