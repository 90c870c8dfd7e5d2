# Settings that every target of this project shares.
function(gramprobe_configure_target target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion $<$<BOOL:${GRAMPROBE_WERROR}>:-Werror>)
endfunction()
