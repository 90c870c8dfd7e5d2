#include "gramprobe/read/flex/tidy_rules.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/read/common/builders.hpp"
#include "gramprobe/read/scanner/token_names.hpp"

namespace gramprobe::flex {
namespace {

using Kind = Expression::Kind;
using Action = TokenRule::Action;

/// What a pattern can match, by length.
struct Matches {
  bool nothing = false;  ///< The empty text.
  CharSet single{};
  bool longer = false;
};

Matches followed_by(const Matches& first, const Matches& second) {
  Matches both{.nothing = first.nothing && second.nothing,
               .single = second.nothing ? first.single : CharSet(),
               .longer = first.longer || second.longer || (!first.single.empty() && !second.single.empty())};
  both.single.add(first.nothing ? second.single : CharSet());
  return both;
}

Matches matches_of(const Expression& pattern) {
  if (pattern.kind == Kind::Characters) {
    return {.single = pattern.characters};
  }
  if (pattern.kind == Kind::Literal) {
    const std::u32string text = to_code_points(pattern.text);
    return text.size() == 1 ? Matches{.single = CharSet(text.front())} : Matches{.longer = true};
  }
  if (pattern.kind == Kind::Except) {
    return matches_of(pattern.items.front());  // Other cases of the same rule match the rest.
  }
  if (pattern.kind == Kind::Repeat) {
    Matches once = matches_of(pattern.items.front());
    Matches all = pattern.least > 1 ? followed_by(once, once) : once;
    all.nothing = all.nothing || pattern.least == 0;
    all.longer = all.longer || pattern.most > 1;
    return all;
  }
  Matches all{.nothing = pattern.kind == Kind::Sequence};
  for (const Expression& item : pattern.items) {
    const Matches part = matches_of(item);
    if (pattern.kind == Kind::Sequence) {
      all = followed_by(all, part);
    } else {
      all.nothing = all.nothing || part.nothing;
      all.single.add(part.single);
      all.longer = all.longer || part.longer;
    }
  }
  return all;
}

bool is_invalid(const TokenRule& rule) {
  return rule.action == Action::Reject || (rule.action == Action::Emit && rule.emits.text == kInvalidToken);
}

using ModeNames = std::set<std::string>;

/// Where the scanner is after a rule that applies in `mode`; `INITIAL` if that is not known.
const std::string& mode_after(const TokenRule& rule, const std::string& mode) {
  return rule.mode_changes.empty() ? mode : rule.mode_changes.back().mode;
}

/// Calls `visit` with each rule that is no error, and each of its modes, until a round changes nothing in
/// `modes`.
template <class Visit>
void settle_modes(const std::vector<TokenRule>& rules, const ModeNames& modes, const Visit& visit) {
  for (std::size_t before = modes.size() + 1; before != modes.size();) {
    before = modes.size();
    for (const TokenRule& rule : rules) {
      for (const std::string& mode : rule.modes) {
        if (!is_invalid(rule) && rule.when != TokenRule::When::Between) {
          visit(rule, mode);
        }
      }
    }
  }
}

ModeNames collecting_modes(const std::vector<TokenRule>& rules) {
  ModeNames modes;
  settle_modes(rules, modes, [&](const TokenRule& rule, const std::string& mode) {
    if (!mode.empty() && (rule.action == Action::Emit || modes.contains(mode_after(rule, mode)))) {
      modes.insert(mode);
    }
  });
  for (const TokenRule& rule : rules) {
    if (rule.action == Action::Emit && !is_invalid(rule) && rule.mode_changes.empty()) {
      std::ranges::for_each(rule.modes, [&](const std::string& mode) { modes.erase(mode); });
    }
  }
  settle_modes(rules, modes, [&](const TokenRule& rule, const std::string& mode) {
    if (rule.action != Action::Emit && !modes.contains(mode_after(rule, mode))) {
      modes.erase(mode);
    }
  });
  return modes;
}

}  // namespace

void drop_needless_errors(std::vector<TokenRule>& rules) {
  std::map<std::string, CharSet> matched_later;
  std::vector<TokenRule> kept;
  std::ranges::reverse(rules);
  for (TokenRule& rule : rules) {
    const Matches matches = matches_of(rule.pattern);
    const auto overrides = [&](const std::string& mode) {
      return !matched_later[mode].intersection(matches.single).empty();
    };
    if (!is_invalid(rule) || !rule.doubt.empty() || matches.longer || rule.followed_by ||
        rule.when != TokenRule::When::Match || std::ranges::any_of(rule.modes, overrides)) {
      for (const std::string& mode : rule.modes) {
        matched_later[mode].add(matches.single);
      }
      kept.push_back(std::move(rule));
    }
  }
  std::ranges::reverse(kept);
  rules = std::move(kept);
}

void skip_unmatched(const std::vector<std::string>& modes, std::vector<TokenRule>& rules) {
  std::map<std::string, CharSet> matched;
  for (const TokenRule& rule : rules) {
    const CharSet single = rule.needs_line_start || rule.followed_by || rule.pattern.is_guarded
                               ? CharSet()
                               : matches_of(rule.pattern).single;
    for (const std::string& mode : rule.modes) {
      matched[mode].add(single);
    }
  }
  for (const std::string& mode : modes) {
    if (CharSet rest = matched[mode].complement().without(CharSet(0xD800, 0xDFFF)); !rest.empty()) {
      TokenRule& skip = rules.emplace_back();
      skip.pattern = make_characters(std::move(rest), {});
      skip.action = Action::Skip;
      skip.modes.push_back(mode);
    }
  }
}

void join_pieces(std::vector<TokenRule>& rules) {
  const ModeNames collecting = collecting_modes(rules);
  for (TokenRule& rule : rules) {
    const auto collects = [&](const std::string& mode) {
      return collecting.contains(mode_after(rule, mode));
    };
    if (rule.action == Action::Skip && rule.when == TokenRule::When::Match &&
        std::ranges::all_of(rule.modes, collects)) {
      rule.action = Action::More;
    }
  }
}

void start_in(const std::string& mode, LexicalSyntax& lexical) {
  const auto rename = [&](std::string& name) {
    if (name == mode || name.empty()) {
      name = name == mode ? "" : "INITIAL";
    }
  };
  for (TokenRule& rule : lexical.rules) {
    std::ranges::for_each(rule.modes, rename);
    for (TokenRule::ModeChange& change : rule.mode_changes) {
      rename(change.mode);
    }
  }
  std::ranges::for_each(lexical.usual_modes, rename);
  if (std::ranges::count(lexical.usual_modes, "") == 0) {
    lexical.usual_modes.emplace_back();
  }
}

}  // namespace gramprobe::flex
