#include <algorithm>
#include <unordered_map>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/walk.hpp"
#include "gramprobe/lex/patterns/unicode.hpp"
#include "gramprobe/read/common/builders.hpp"
#include "gramprobe/write/fitting.hpp"
#include "gramprobe/write/rule_writer.hpp"

namespace gramprobe {
namespace {

using Kind = Expression::Kind;
using Action = TokenRule::Action;

/// Names and counts are written out, and each can double a pattern.
constexpr std::size_t kMaxPatternParts = 1'000'000;

std::optional<CharSet> as_set(const Expression& pattern) {
  if (pattern.kind == Kind::Characters) {
    return pattern.characters;
  }
  if (const std::u32string text = to_code_points(pattern.text);
      pattern.kind == Kind::Literal && text.size() == 1) {
    return pattern.ignores_case ? with_both_cases(CharSet(text.front())) : CharSet(text.front());
  }
  if (pattern.kind != Kind::Choice) {
    return std::nullopt;
  }
  CharSet all;
  for (const Expression& item : pattern.items) {
    const std::optional<CharSet> part = as_set(item);
    if (!part) {
      return std::nullopt;
    }
    all.add(*part);
  }
  return all;
}

bool is_lazy(const Expression& pattern) {
  return pattern.kind == Kind::Repeat && !pattern.is_greedy;
}

/// Quotable runs, and codes or classes for the rest.
Expression w3c_literal(const Expression& literal) {
  std::vector<Expression> pieces;
  for (const char32_t character : to_code_points(literal.text)) {
    const CharSet cases = literal.ignores_case ? with_both_cases(CharSet(character)) : CharSet(character);
    std::string text;
    append_utf8(character, text);
    if (cases.size() > 1 || !is_w3c_literal(text)) {
      pieces.push_back(make_characters(cases, {}));
    } else if (!pieces.empty() && pieces.back().kind == Kind::Literal &&
               is_w3c_literal(pieces.back().text + text)) {
      pieces.back().text += text;
    } else {
      pieces.push_back({.kind = Kind::Literal, .text = text});
    }
  }
  return make_sequence(std::move(pieces), {});
}

class PatternFitter {
 public:
  explicit PatternFitter(Fitting& fitting) : fitting_(fitting), rules_(fitting.result.lexical.rules) {
    for (const TokenRule& rule : fitting.source.lexical.rules) {
      if (const auto [entry, is_new] = by_name_.emplace(rule.name, &rule); rule.action == Action::Fragment) {
        entry->second = &rule;
      }
    }
  }

  void run() {
    settle_white_space();
    if (!fitting_.target.is_ebnf()) {
      for (TokenRule& rule : rules_) {
        place_ = rule.span;
        rule.pattern = written_out(rule.pattern, 0);
      }
      return;
    }
    merge_rules();
    // Fitting a pattern adds the fragments that it names, so the list grows.
    for (std::size_t index = 0; index < rules_.size(); ++index) {  // NOLINT(modernize-loop-convert)
      place_ = rules_[index].span;
      Expression pattern = std::move(rules_[index].pattern);
      pattern = for_w3c(pattern);
      rules_[index].pattern = std::move(pattern);
    }
  }

 private:
  /// In both targets, white space is skipped unless the file says what to skip.
  void settle_white_space() {
    const bool has_skips = std::ranges::count(rules_, Action::Skip, &TokenRule::action) > 0;
    if (fitting_.result.lexical.skips_white_space && (has_skips || fitting_.target.is_ebnf())) {
      CharSet white_space('\t', '\r');
      white_space.add(' ', ' ');
      rules_.push_back({.pattern = make_characters(white_space, {}), .action = Action::Skip});
    } else if (!fitting_.result.lexical.skips_white_space && !has_skips) {
      rules_.push_back({.pattern = make_characters({}, {}), .action = Action::Skip});
    }
  }

  /// W3C EBNF has one rule for each token, and one for all that is skipped.
  void merge_rules() {
    std::unordered_map<std::string, std::size_t> positions;
    std::vector<TokenRule> merged;
    for (TokenRule& rule : rules_) {
      const auto [entry, is_new] = positions.emplace(rule.emits.text, merged.size());
      if (is_new) {
        merged.push_back({.name = rule.name,
                          .span = rule.span,
                          .pattern = {.kind = Kind::Choice},
                          .action = rule.action,
                          .emits = rule.emits});
      }
      merged[entry->second].pattern.items.push_back(std::move(rule.pattern));
    }
    for (TokenRule& rule : merged) {
      if (rule.action == Action::Emit && rule.pattern.items.size() == 1 && !rule.name.empty()) {
        new_names_.emplace(rule.name, rule.emits.text);
      }
      rule.name = rule.action == Action::Emit ? rule.emits.text : "@pass";
      rule.pattern = make_choice(std::move(rule.pattern.items), {});
    }
    rules_ = std::move(merged);
  }

  void charge(std::size_t parts, std::size_t depth) {
    parts_ += parts;
    if (parts_ > kMaxPatternParts || depth > kMaxNesting) {
      throw LimitError(place_, "written out, the token patterns pass the limit of " +
                                   counted(kMaxPatternParts, "part") + " or " +
                                   counted(kMaxNesting, "level"));
    }
  }

  void charge_copies(const Expression& pattern, std::size_t copies) {
    walk(pattern, [&](const Expression&) { charge(copies, 0); });
  }

  const TokenRule& rule_named(const Expression& name) const {
    const auto found = by_name_.find(name.text);
    if (found == by_name_.end()) {
      throw InputError(Code::UndefinedName, name.span, ticked(name.text) + " is used but never defined");
    }
    return *found->second;
  }

  Expression end_of_input() {
    fitting_.lose(place_, "the end of the input inside a token", "that part of the pattern matches nothing");
    return make_characters({}, {});
  }

  /// With no names and no exceptions.
  Expression written_out(const Expression& pattern, std::size_t depth) {
    charge(1, depth);
    if (pattern.kind == Kind::Name) {
      return expansion_of(pattern, depth);
    }
    if (pattern.items.empty()) {
      return pattern.kind == Kind::EndOfInput ? end_of_input() : pattern;
    }
    Expression result{
        .kind = pattern.kind, .least = pattern.least, .most = pattern.most, .is_greedy = pattern.is_greedy};
    for (const Expression& item : pattern.items) {
      result.items.push_back(written_out(item, depth + 1));
    }
    if (pattern.kind != Kind::Except) {
      const std::optional<CharSet> set = as_set(result);
      return set ? make_characters(*set, {}) : result;
    }
    const std::optional<CharSet> kept = as_set(result.items[0]);
    const std::optional<CharSet> removed = as_set(result.items[1]);
    if (kept && removed) {
      return make_characters(kept->without(*removed), {});
    }
    fitting_.lose(pattern.span, "an exception inside a token", "the token also matches what was left out");
    return std::move(result.items[0]);
  }

  Expression expansion_of(const Expression& name, std::size_t depth) {
    const TokenRule& rule = rule_named(name);
    if (std::ranges::count(open_rules_, &rule) > 0) {
      fitting_.lose(name.span, "a recursive token", "it matches only the first levels of nesting");
      return make_characters({}, {});
    }
    open_rules_.push_back(&rule);
    Expression expansion = written_out(rule.pattern, depth + 1);
    open_rules_.pop_back();
    return expansion;
  }

  Expression for_w3c(const Expression& pattern) {
    if (pattern.kind == Kind::Name) {
      return make_name(fragment_name(pattern), {});
    }
    if (pattern.kind == Kind::Literal) {
      return w3c_literal(pattern);
    }
    if (pattern.items.empty()) {
      return pattern.kind == Kind::EndOfInput ? end_of_input() : pattern;
    }
    if (pattern.kind == Kind::Repeat) {
      return without_counts(for_w3c(pattern.items.front()), pattern);
    }
    Expression result{.kind = pattern.kind};
    for (auto item = pattern.items.begin(); item != pattern.items.end(); ++item) {
      if (pattern.kind == Kind::Sequence && is_lazy(*item)) {
        result.items.push_back(shortest_match({.items = {item, pattern.items.end()}}));
        break;
      }
      result.items.push_back(for_w3c(*item));
    }
    return result;
  }

  std::string fragment_name(const Expression& name) {
    const auto [entry, is_new] = new_names_.emplace(name.text, "");
    if (is_new) {
      const TokenRule& rule = rule_named(name);
      entry->second = fitting_.names.take(name.text);
      rules_.push_back(
          {.name = entry->second, .span = rule.span, .pattern = rule.pattern, .action = Action::Fragment});
    }
    return entry->second;
  }

  /// `.*? '*/'` is the texts of `.* '*/'` that begin with no shorter one.
  Expression shortest_match(const Expression& lazy_tail) {
    Expression tail = written_out(lazy_tail, 0);
    const auto is_fixed = [](const Expression& item) { return item.kind == Kind::Literal || as_set(item); };
    if (!as_set(tail.items.front().items.front()) ||
        !std::all_of(tail.items.begin() + 1, tail.items.end(), is_fixed)) {
      fitting_.lose(place_, "a lazy loop", "it ends as early as any of its alternatives allows");
    }
    walk(tail, [](Expression& node) { node.is_greedy = true; });
    const Expression greedy = for_w3c(tail);
    Expression more = make_repeat(make_characters(CharSet::any(), {}), 1, kUnbounded, {});
    return make_except(greedy, make_sequence({greedy, std::move(more)}, {}), {});
  }

  Expression without_counts(Expression item, const Expression& repeat) {
    const bool loops = repeat.most == kUnbounded;
    charge_copies(item, (loops ? repeat.least : repeat.most) > 1 ? (loops ? repeat.least : repeat.most) : 0);
    std::vector<Expression> copies(repeat.least - (loops && repeat.least > 0 ? 1 : 0), item);
    if (loops) {
      copies.push_back(make_repeat(std::move(item), std::min(repeat.least, 1U), kUnbounded, {}));
    } else {
      copies.resize(repeat.most, make_repeat(std::move(item), 0, 1, {}));
    }
    return make_sequence(std::move(copies), {});
  }

  Fitting& fitting_;
  std::vector<TokenRule>& rules_;
  std::unordered_map<std::string, const TokenRule*> by_name_;
  std::unordered_map<std::string, std::string> new_names_;
  std::vector<const TokenRule*> open_rules_;
  Span place_;
  std::size_t parts_ = 0;
};

}  // namespace

void fit_patterns(Fitting& fitting) {
  PatternFitter(fitting).run();
}

}  // namespace gramprobe
