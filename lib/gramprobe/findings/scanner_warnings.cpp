#include "gramprobe/findings/scanner_warnings.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include <fmt/core.h>

#include "gramprobe/base/distinct.hpp"
#include "gramprobe/base/words.hpp"

namespace gramprobe {

Diagnostics with_scanner_summed_up(Diagnostics noticed) {
  const auto is_about_scanner = [](const Diagnostic& each) {
    return each.code == Code::FlexApproximated || each.code == Code::TokenNotReturned ||
           each.code == Code::UnenteredMode;
  };
  const auto first = std::ranges::find_if(noticed, is_about_scanner);
  if (first == noticed.end()) {
    return noticed;
  }
  std::vector<std::string> modes;
  for (const Diagnostic& each : noticed) {
    if (each.code == Code::UnenteredMode) {
      modes.push_back(ticked(each.subject));
    }
  }
  sort_distinct(modes);
  std::vector<std::string> parts;
  for (const Diagnostic& each : noticed) {
    if (is_about_scanner(each) && each.code != Code::UnenteredMode) {
      parts.push_back(each.message);
    }
  }
  if (!modes.empty()) {
    parts.push_back(fmt::format("no rule of the scanner enters {}", listed(modes, "or", 3)));
  }
  const Diagnostic summary =
      diagnose(first->code, {}, fmt::format("{}; `gramprobe check` has the details", listed(parts)));
  std::erase_if(noticed, is_about_scanner);
  noticed.push_back(summary);
  return noticed;
}

}  // namespace gramprobe
