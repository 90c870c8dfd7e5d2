/// Telling the user where a file could be read in two ways, and which was taken.
#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <string_view>

#include "gramprobe/grammar/diagnostic.hpp"

namespace gramprobe {

enum class Slash : std::uint8_t { Choice, Terminal };

class Guesses {
 public:
  explicit Guesses(Diagnostics& diagnostics) : diagnostics_(diagnostics) {}

  /// Says what was read, and how to get the other reading: once for each topic, at its first place.
  void tell(const std::string& topic, const Span& place, std::string reading, std::string otherwise,
            Severity severity = Severity::Note);

  /// How a bare `/` that may stand for `|` was read.
  void tell_of_slash(const Span& place, Slash reading);

  /// A line that is no rule. Above the rules that is usual; among them it may be a mistake, hence a warning.
  void skip_prose(const Span& line, bool is_above_rules);

 private:
  Diagnostics& diagnostics_;
  std::set<std::string> topics_;
  std::size_t prose_index_ = 0;  ///< Of the diagnostic about prose among the rules.
};

/// Whether a line that starts no rule was surely meant as one, or as a part of one.
[[nodiscard]] bool is_broken_rule(std::string_view line);

}  // namespace gramprobe
