/// The oracle's verdict on a text, in words, for a test that has failed.
#pragma once

#include <string>
#include <string_view>

#include "gramprobe/generate/oracle.hpp"

namespace gramprobe {

/// For an invalid text, the diagnostic that marks where it goes wrong.
[[nodiscard]] std::string explain_verdict(const Oracle& oracle, std::string_view text, Validity validity);

}  // namespace gramprobe
