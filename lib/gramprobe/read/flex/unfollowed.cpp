#include "gramprobe/read/flex/unfollowed.hpp"

#include <algorithm>
#include <sstream>
#include <string>
#include <string_view>

#include "gramprobe/read/common/code.hpp"
#include "gramprobe/read/common/unfollowed.hpp"

namespace gramprobe {
namespace {

/// An action can name a start condition to a macro from a header, which may enter it.
bool names_mode_in_passing(const FlexRule& rule, const FlexFile& file, const flex::Program& program) {
  const std::vector<std::string_view> words = code_tokens(rule.action);
  return std::ranges::find_first_of(words, file.modes) != words.end() && !steers(program, rule.action) &&
         std::ranges::count(words, "=") == 0;
}

Span first_steering_code(const FlexFile& file, const flex::Program& program) {
  if (program.is_wrapped()) {
    return file.code.front();
  }
  const auto rule = std::ranges::find_if(file.rules, [&](const FlexRule& each) {
    return each.action && names_mode_in_passing(each, file, program);
  });
  return rule == file.rules.end() ? Span() : rule->action;
}

}  // namespace

Digest digest_of_scanner(const SourcePtr& source, const FlexFile& file) {
  std::vector<Span> code = file.code;
  code.insert(code.end(), file.comments.begin(), file.comments.end());
  code.insert(code.end(), file.entry_code.begin(), file.entry_code.end());
  for (const FlexRule& rule : file.rules) {
    code.push_back(rule.action);
  }
  std::erase_if(code, [](const Span& piece) { return piece.text().empty(); });
  std::ranges::sort(code, {}, &Span::begin);
  code.erase(std::unique(code.begin(), code.end()), code.end());
  std::string text;
  std::size_t done = 0;
  const auto add_patterns = [&](std::size_t end) {
    std::istringstream lines(std::string(source->text().substr(done, end - std::min(end, done))));
    for (std::string line; std::getline(lines >> std::ws, line);) {
      text += '\n' + line.substr(0, line.find_last_not_of(" \t") + 1);
    }
  };
  for (const Span& piece : code) {
    add_patterns(piece.begin());
    for (const std::string_view token : code_tokens(piece)) {
      text.append(1, '\0').append(token);
    }
    done = piece.end();
  }
  add_patterns(source->text().size());
  return digest_of(text);
}

bool steers(const flex::Program& program, const Span& code) {
  return std::ranges::any_of(code_tokens(code),
                             [&](std::string_view word) { return program.steers(std::string(word)); });
}

Assumptions assumptions_about_other_code(const FlexFile& file, const flex::Program& program,
                                         const std::vector<Rule>& grammar_rules) {
  Span place = first_steering_code(file, program);
  const std::vector<Span> steering_rules = rules_that_lead_to(grammar_rules, [&](const Rule& rule) {
    const auto steering =
        std::ranges::find_if(rule.layout.code, [&](const Span& code) { return steers(program, code); });
    place = place || steering == rule.layout.code.end() ? place : *steering;
    return steering != rule.layout.code.end();
  });
  if (!place) {
    return {};
  }
  return {{Assumption::About::Text,
           "the code in and around the scanner that is not followed changes no token", place,
           digest_of_code(steering_rules)}};
}

}  // namespace gramprobe
