# Gives every C++ symbol that the object INPUT defines a private name, and writes the object OUTPUT.
#
# The linker keeps one copy of an inline function such as `std::vector<int>::push_back`. If that is the fuzz
# target's, the mutator runs instrumented code: it adds to the coverage, and AddressSanitizer sees containers that
# are annotated by only half their users. If it is ours, the target loses its checks. Sealed, they share nothing.
execute_process(COMMAND ${NM} --defined-only --portability ${INPUT} OUTPUT_VARIABLE table COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL "\n_Z[^ ]+" names "\n${table}")
list(TRANSFORM names STRIP)
list(REMOVE_DUPLICATES names)
list(TRANSFORM names REPLACE "^(.+)$" "\\1 \\1.sealed\n")
list(JOIN names "" renames)
file(WRITE ${OUTPUT}.names "${renames}")
execute_process(COMMAND ${OBJCOPY} --redefine-syms=${OUTPUT}.names ${INPUT} ${OUTPUT} COMMAND_ERROR_IS_FATAL ANY)
