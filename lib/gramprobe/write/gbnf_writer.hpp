/// A grammar as GBNF, which has only characters: each token becomes a rule, and skipped text may follow it.
#pragma once

#include <string>

#include "gramprobe/write/fitting.hpp"

namespace gramprobe {

/// `fitting` has been fitted to W3C EBNF, which differs from GBNF only in its signs and its differences.
[[nodiscard]] std::string write_gbnf(Fitting& fitting);

/// `"a"` or `[\x00-\x1F]`.
[[nodiscard]] std::string gbnf_characters(const CharSet& characters);

}  // namespace gramprobe
