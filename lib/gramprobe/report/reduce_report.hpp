/// The output of `reduce`.
#pragma once

#include <ostream>
#include <string>

#include "gramprobe/fuzz/reduce_file.hpp"
#include "gramprobe/reduce/reduce_text.hpp"

namespace gramprobe {

/// What the program did with the file, as a clause: "crashes with SIGSEGV in parse_name".
[[nodiscard]] std::string reaction_text(const FailureTest& test);

/// "12,000 bytes (3,100 tokens) to 9 bytes (3 tokens), in 61 runs".
[[nodiscard]] std::string reduction_text(const Oracle& oracle, const std::string& original,
                                         const Reduction& reduction);

void write_reduction_json(std::ostream& out, const Oracle& oracle, const std::string& original,
                          const FailureTest& test, const Reduction& reduction);

}  // namespace gramprobe
