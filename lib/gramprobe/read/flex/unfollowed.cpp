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
bool names_mode_in_passing(const FlexRule& rule, const FlexFile& file, const FlexActions& actions) {
  const auto named = std::ranges::count_if(code_tokens(rule.action), [&](std::string_view word) {
    return std::ranges::count(file.modes, word) > 0;
  });
  return named > 0 && named > std::ssize(actions.understand(rule.action).mode_changes);
}

/// A `goto`, or a `break` that is in no loop and so ends the action before its `return`.
bool jumps(const Span& action) {
  const std::vector<std::string_view> words = code_tokens(action);
  const auto has = [&](std::initializer_list<std::string_view> any) {
    return std::ranges::find_first_of(words, any) != words.end();
  };
  return has({"goto"}) ||
         (has({"break", "continue", "YY_BREAK"}) && has({"return"}) && !has({"for", "while", "switch"}));
}

Span first_steering_code(const FlexFile& file, const FlexActions& actions) {
  if (actions.steering_code()) {
    return actions.steering_code();
  }
  for (const Span& action : file.end_actions) {
    const FlexAction effect = actions.understand(action);
    const bool only_ends =
        effect.result.kind == FlexResult::Kind::End || effect.result.kind == FlexResult::Kind::Nothing;
    if (!only_ends || !effect.doubts.empty()) {
      return action;
    }
  }
  const auto rule = std::ranges::find_if(file.rules, [&](const FlexRule& each) {
    return each.action && (jumps(each.action) || names_mode_in_passing(each, file, actions));
  });
  return rule == file.rules.end() ? Span() : rule->action;
}

}  // namespace

Digest digest_of_scanner(const SourcePtr& source, const FlexFile& file) {
  std::vector<Span> code = file.code;
  code.insert(code.end(), file.comments.begin(), file.comments.end());
  code.insert(code.end(), file.end_actions.begin(), file.end_actions.end());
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

Assumptions assumptions_about_other_code(const FlexFile& file, const FlexActions& actions,
                                         const std::vector<Rule>& grammar_rules) {
  Span place = first_steering_code(file, actions);
  const std::vector<Span> steering_rules = rules_that_lead_to(grammar_rules, [&](const Rule& rule) {
    const auto steering = std::ranges::find_if(rule.layout.code, [&](const Span& code) {
      return std::ranges::any_of(code_tokens(code),
                                 [&](std::string_view word) { return actions.steers(word); });
    });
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
