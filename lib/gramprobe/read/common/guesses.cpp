#include "gramprobe/read/common/guesses.hpp"

#include <algorithm>
#include <utility>

#include "gramprobe/read/common/cursor.hpp"

namespace gramprobe {

void Guesses::tell(const std::string& topic, const Span& place, std::string reading, std::string otherwise,
                   Severity severity) {
  if (topics_.insert(topic).second) {
    diagnostics_.push_back(
        diagnose(severity, Code::GuessedReading, place, std::move(reading), std::move(otherwise)));
    diagnostics_.back().subject = topic;
  }
}

void Guesses::tell_of_slash(const Span& place, Slash reading) {
  if (reading == Slash::Choice) {
    tell("slash", place, "`/` was read as `|`, since the terminals are in quotes",
         "if it is a terminal, write `'/'`");
  } else {
    tell("bare slash", place, "`/` was read as a terminal",
         "if it separates alternatives, write `|`; if not, write `'/'`", Severity::Warning);
  }
}

void Guesses::skip_prose(const Span& line, bool is_above_rules) {
  constexpr std::size_t kMostLinesShown = 4;
  const std::string otherwise =
      "if it is a rule, give it a name and an arrow like the others; if it continues one, indent it";
  if (is_above_rules) {
    tell("title", line, "the text above the first rule was skipped", otherwise);
  } else if (!topics_.contains("prose")) {
    prose_index_ = diagnostics_.size();
    tell("prose", line, "text that is no rule was skipped", otherwise, Severity::Warning);
  } else if (std::vector<Label>& labels = diagnostics_[prose_index_].labels;
             labels.size() < kMostLinesShown) {
    labels.push_back({.span = line, .text = "also skipped"});
  }
}

bool is_broken_rule(std::string_view line) {
  // A sentence may mention an arrow or a bar, but not as early as a rule has it.
  const auto comes_early = [&](std::string_view mark, std::ptrdiff_t most_words) {
    const std::size_t at = line.find(mark);
    return at != std::string_view::npos && std::ranges::count(line.substr(0, at), ' ') <= most_words;
  };
  const bool is_set_or_bullet = has_part(line, "= {") || has_part(line, "={") || line.starts_with("- ");
  return comes_early("->", 3) || comes_early("→", 3) || comes_early("::=", 4) || comes_early("- >", 1) ||
         comes_early("<-", 1) || comes_early("←", 1) || (comes_early("|", 6) && !is_set_or_bullet);
}

}  // namespace gramprobe
