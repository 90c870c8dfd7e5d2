/// The words of a language, for a fuzzer that knows no grammar.
#pragma once

#include <string>

#include "gramprobe/read/language.hpp"

namespace gramprobe {

/// In the format of libFuzzer and AFL++: every fixed token, a few lexemes of each other one, and for a
/// character-level grammar the runs of characters that its rules spell out.
[[nodiscard]] std::string fuzzer_dictionary(const Language& language, Random& random);

}  // namespace gramprobe
