find_package(Boost 1.74 REQUIRED)
find_package(fmt REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc)
find_package(nlohmann_json REQUIRED)
find_package(Threads REQUIRED)

# fmt's headers. Its engine is compiled once, into the library, by a file that names parts of fmt 9.
add_library(gramprobe_fmt INTERFACE)
get_target_property(fmt_folders fmt::fmt-header-only INTERFACE_INCLUDE_DIRECTORIES)
target_include_directories(gramprobe_fmt SYSTEM INTERFACE ${fmt_folders})
if(NOT fmt_VERSION_MAJOR EQUAL 9)
  target_link_libraries(gramprobe_fmt INTERFACE fmt::fmt-header-only)
endif()
set_source_files_properties(gramprobe/base/fmt_once.cpp PROPERTIES
  COMPILE_DEFINITIONS FMT_HEADER_ONLY=1 SKIP_PRECOMPILE_HEADERS ON)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS gramprobe/*.cpp)
add_library(gramprobe STATIC ${sources})
add_library(gramprobe::gramprobe ALIAS gramprobe)
gramprobe_configure_target(gramprobe)
gramprobe_precompile(gramprobe PRIVATE ${gramprobe_common_headers})
target_link_libraries(gramprobe PRIVATE ICU::uc Threads::Threads
  $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:gramprobe_fmt> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

# One compilation serves the programs and AFL++'s shared library. Calls stay as direct as in a program.
if(gramprobe_is_loadable)
  set_target_properties(gramprobe PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_options(gramprobe PRIVATE -fno-semantic-interposition)
endif()

# Users see only the facade in include/, and of the library only the files that implement it do.
target_compile_features(gramprobe INTERFACE cxx_std_17)
target_include_directories(gramprobe PRIVATE . INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
set(facade inputs.cpp plain.cpp probe.cpp questions.cpp)
list(TRANSFORM facade PREPEND gramprobe/api/)
set_source_files_properties(${facade} PROPERTIES INCLUDE_DIRECTORIES ${PROJECT_SOURCE_DIR}/include)

# The library with all its headers, for this project's own programs.
add_library(gramprobe_internal INTERFACE)
target_include_directories(gramprobe_internal INTERFACE .)
target_link_libraries(gramprobe_internal INTERFACE gramprobe gramprobe_fmt)

set_source_files_properties(gramprobe/report/review/sarif.cpp PROPERTIES
  COMPILE_DEFINITIONS GRAMPROBE_VERSION="${PROJECT_VERSION}")
