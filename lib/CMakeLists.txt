find_package(Boost 1.74 REQUIRED)
find_package(fmt REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc)
find_package(nlohmann_json REQUIRED)
find_package(Threads REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS gramprobe/*.cpp)
add_library(gramprobe STATIC ${sources})
add_library(gramprobe::gramprobe ALIAS gramprobe)
gramprobe_configure_target(gramprobe)
target_link_libraries(gramprobe PRIVATE ICU::uc Threads::Threads
  $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:fmt::fmt-header-only> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

# Users see only the facade in include/, and of the library only the file that implements it does.
target_compile_features(gramprobe INTERFACE cxx_std_17)
target_include_directories(gramprobe PRIVATE . INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
set_source_files_properties(gramprobe/api/probe.cpp PROPERTIES INCLUDE_DIRECTORIES ${PROJECT_SOURCE_DIR}/include)

# The library with all its headers, for this project's own programs.
add_library(gramprobe_internal INTERFACE)
target_include_directories(gramprobe_internal INTERFACE .)
target_link_libraries(gramprobe_internal INTERFACE gramprobe)

set_source_files_properties(gramprobe/report/review/sarif.cpp PROPERTIES
  COMPILE_DEFINITIONS GRAMPROBE_VERSION="${PROJECT_VERSION}")
