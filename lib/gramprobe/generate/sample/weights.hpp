/// Reading `--weight`.
#pragma once

#include <span>
#include <string>

#include "gramprobe/generate/sample/sample.hpp"
#include "gramprobe/grammar/grammar.hpp"

namespace gramprobe {

/// Each of `settings` is `SYMBOL=W`, for every production that names the symbol, or `NUMBER=W`, for one
/// production. Weights of one production multiply. Throws `InputError`.
[[nodiscard]] Weights read_weights(const Grammar& grammar, std::span<const std::string> settings);

}  // namespace gramprobe
