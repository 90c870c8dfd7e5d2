#include "gramprobe/read/javacc/scanner.hpp"

#include <algorithm>
#include <deque>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/grammar/walk.hpp"
#include "gramprobe/read/common/builders.hpp"
#include "gramprobe/read/javacc/patterns.hpp"

namespace gramprobe::javacc {
namespace {

/// Outcomes multiply, and each is a rule in each of its states. Real files have a few thousand at most.
constexpr std::size_t kMostRulesInStates = 1'000'000;

/// What an action may make of one aspect of a match. The first is what happens if no branch is taken.
template <class Value>
class Outcomes {
 public:
  explicit Outcomes(Value usual) : values_{std::move(usual)} {}

  void add(const std::vector<Value>& values, bool replaces) {
    if (replaces && !values.empty()) {
      values_.clear();
    }
    std::ranges::copy_if(values, std::back_inserter(values_),
                         [&](const Value& value) { return std::ranges::count(values_, value) == 0; });
  }

  /// Gives each of `rules` each outcome, the usual one last.
  void multiply(std::vector<TokenRule>& rules, const auto& apply) const {
    if (rules.size() * values_.size() * rules.front().modes.size() > kMostRulesInStates) {
      throw LimitError(rules.front().span, "the outcomes of this token's code pass the limit on rules");
    }
    for (const TokenRule& rule : std::exchange(rules, {})) {
      for (auto value = values_.rbegin(); value != values_.rend(); ++value) {
        apply(rules.emplace_back(rule), *value);
      }
    }
  }

 private:
  std::vector<Value> values_;
};

/// Whether an operand is one of `count` constants that stand in it: `A`, `Constants.A` or `x ? A : B`.
bool is_spelled_out(const JavaTokens& operand, std::size_t count) {
  const auto choices = static_cast<std::size_t>(std::ranges::count(operand, "?"));
  return count == choices + 1 &&
         (choices > 0 || operand.size() == 1 || (operand.size() == 3 && operand[1] == "."));
}

TokenRule::Cut cut_for(const JavaTokens& operand) {
  constexpr std::size_t kMostDigits = 3;
  if (operand.size() == 1 && operand[0].size() <= kMostDigits &&
      std::ranges::all_of(operand[0], is_digit<char>)) {
    return {TokenRule::Cut::Kind::GiveBack, static_cast<std::uint32_t>(std::stoul(std::string(operand[0])))};
  }
  return {TokenRule::Cut::Kind::Unknown};
}

TokenReference reference_to(const TokenDefinition& token) {
  return {token.name.empty() ? token.pattern.text : token.name, token.name.empty()};
}

class ScannerBuilder {
 public:
  ScannerBuilder(const TokenTable& tokens, const ScannerOptions& options, JavaCode& java)
      : tokens_(tokens),
        options_(options),
        java_(java),
        all_states_(tokens.states().begin(), tokens.states().end()),
        settler_(options.is_wide || options.reads_escapes),
        built_{.lexical = {.skips_white_space = false,
                           .reads_unicode_escapes = options.reads_escapes,
                           .rejects_unfinished_token = true}} {}

  BuiltScanner build(std::span<const std::pair<Span, Deed>> switches) && {
    for (const TokenDefinition& token : tokens_.definitions()) {
      if (token.action != TokenRule::Action::Fragment) {
        add_token(token);
        add_fragments();
      }
    }
    for (TokenRule& rule : built_.lexical.rules) {
      settler_.finish(rule);
    }
    std::set<std::string> entered;
    for (const auto& [place, deed] : switches) {
      built_.unfollowed.push_back(place);
      for (const std::string& state : states_in(deed.operand)) {
        if (entered.insert(state).second) {
          add({.span = place,
               .action = TokenRule::Action::Skip,
               .modes = all_states_,
               .mode_changes = {{.mode = state}},
               .when = TokenRule::When::Between});
        }
      }
    }
    return std::move(built_);
  }

 private:
  struct Fragment {
    std::string name;
    const TokenDefinition* token;
    bool ignores_case;
  };

  void add(TokenRule rule) {
    rules_in_states_ += rule.modes.size();
    if (rules_in_states_ > kMostRulesInStates) {
      throw LimitError(rule.span, "the tokens of all lexical states together pass the limit on rules");
    }
    built_.lexical.rules.push_back(std::move(rule));
  }

  /// A token that another one names is a fragment too, once for each way of treating case.
  Expression settled(const Expression& written, bool ignores_case) {
    Expression pattern = settler_.settled(written, ignores_case || options_.ignores_case);
    walk(pattern, [&](Expression& node) {
      const TokenDefinition* const token =
          node.kind == Expression::Kind::Name ? tokens_.labelled(node.text) : nullptr;
      if (token == nullptr) {
        return;
      }
      const bool is_plain =
          token->action == TokenRule::Action::Fragment && ignores_case == token->ignores_case;
      node.text = is_plain ? token->name : node.text + (ignores_case ? "#any_case" : "#text");
      if (fragment_names_.insert(node.text).second) {
        pending_.push_back({node.text, token, ignores_case});
      }
    });
    return pattern;
  }

  void add_fragments() {
    for (; !pending_.empty(); pending_.pop_front()) {
      const Fragment fragment = pending_.front();
      add({.name = fragment.name,
           .span = fragment.token->span,
           .pattern = settled(fragment.token->pattern, fragment.ignores_case),
           .action = TokenRule::Action::Fragment});
    }
  }

  [[nodiscard]] std::vector<std::string> states_in(const JavaTokens& operand) const {
    std::vector<std::string> states;
    for (const std::string_view word : operand) {
      if (tokens_.states().contains(state_named(word))) {
        states.push_back(state_named(word));
      }
    }
    return is_spelled_out(operand, states.size()) ? states : all_states_;
  }

  [[nodiscard]] std::vector<const TokenDefinition*> tokens_in(const JavaTokens& operand) const {
    std::vector<const TokenDefinition*> found;
    for (const std::string_view word : operand) {
      const TokenDefinition* const token = tokens_.labelled(word);
      if (token != nullptr && token->action == TokenRule::Action::Emit) {
        found.push_back(token);
      }
    }
    return found;
  }

  std::vector<Deed> deeds_of(const TokenDefinition& token) {
    std::vector<Deed> deeds = token.code ? java_.deeds_of(token.code) : std::vector<Deed>();
    if (options_.has_common_action && token.action == TokenRule::Action::Emit) {
      std::ranges::move(java_.deeds_of_method("CommonTokenAction"), std::back_inserter(deeds));
    }
    return deeds;
  }

  /// Code that holds `"if"` and may set the kind `<IF: "if">` is taken to do so only for that text.
  bool add_as_keyword(const TokenDefinition& keyword, const TokenDefinition& token, TokenRule rule) {
    const std::string code = lower_case(token.code.text());
    if (keyword.pattern.kind != Expression::Kind::Literal ||
        !has_part(code, lower_case(keyword.pattern.spelling))) {
      return false;
    }
    rule.pattern = settled(keyword.pattern, has_part(code, "case("));  // As in `equalsIgnoreCase(`.
    rule.pattern.is_guarded = true;
    rule.emits = reference_to(keyword);
    add(std::move(rule));
    return true;
  }

  /// False if some of it is not certain.
  bool add_outcomes(const TokenDefinition& token, TokenRule usual) {
    Outcomes<std::vector<TokenRule::ModeChange>> changes(usual.mode_changes);
    Outcomes<TokenReference> kinds(usual.emits);
    Outcomes<std::optional<TokenRule::Cut>> cuts(std::nullopt);
    bool is_followed = true;
    bool is_obscure = false;  // What it does to every match is not known, so no label may rest on one.
    for (const Deed& deed : deeds_of(token)) {
      bool is_known = deed.is_certain && deed.kind != Deed::Kind::Reads;
      if (deed.kind == Deed::Kind::SwitchesState && !token.next_state) {  // `: STATE` has the last word.
        changes.add(changes_to(states_in(deed.operand)), deed.is_certain);
      } else if (deed.kind == Deed::Kind::SetsKind) {
        is_known = add_kinds(deed, token, usual, kinds);
      } else if (deed.kind == Deed::Kind::BacksUp) {
        cuts.add({cut_for(deed.operand)}, deed.is_certain);
        is_known = is_known && cut_for(deed.operand).kind != TokenRule::Cut::Kind::Unknown;
      } else if (deed.kind == Deed::Kind::Throws) {
        usual.action = deed.is_certain ? TokenRule::Action::Reject : usual.action;
        usual.is_checked = !deed.is_certain;
      }
      is_followed = is_followed && is_known;
      is_obscure = is_obscure || (deed.is_certain && deed.kind == Deed::Kind::Reads);
    }
    std::vector<TokenRule> rules{std::move(usual)};
    changes.multiply(rules, [](TokenRule& rule, const auto& change) { rule.mode_changes = change; });
    kinds.multiply(rules, [](TokenRule& rule, const auto& kind) { rule.emits = kind; });
    cuts.multiply(rules, [](TokenRule& rule, const auto& cut) { rule.cut = cut; });
    for (TokenRule& rule : rules) {
      rule.pattern.is_guarded = is_obscure || &rule != &rules.back();
      add(std::move(rule));
    }
    return is_followed && rules.size() == 1;
  }

  static std::vector<std::vector<TokenRule::ModeChange>> changes_to(const std::vector<std::string>& states) {
    std::vector<std::vector<TokenRule::ModeChange>> changes;
    for (const std::string& state : states) {
      changes.push_back({{.mode = state}});
    }
    return changes;
  }

  bool add_kinds(const Deed& deed, const TokenDefinition& token, const TokenRule& usual,
                 Outcomes<TokenReference>& kinds) {
    const std::vector<const TokenDefinition*> named = tokens_in(deed.operand);
    const bool is_certain = deed.is_certain && is_spelled_out(deed.operand, named.size());
    std::vector<TokenReference> references;
    for (const TokenDefinition* other : named) {
      if (token.action == TokenRule::Action::Emit && (is_certain || !add_as_keyword(*other, token, usual))) {
        references.push_back(reference_to(*other));
      }
    }
    kinds.add(references, is_certain);
    return is_certain;
  }

  void add_token(const TokenDefinition& token) {
    // A token that is just `~[]` needs no table, and so matches wide characters too.
    const bool is_any =
        token.pattern.kind == Expression::Kind::Except && token.pattern.items.back().characters.empty();
    TokenRule usual{.name = token.name,
                    .span = token.span,
                    .pattern = is_any ? make_characters(CharSet(0, 0xFFFF), token.span)
                                      : settled(token.pattern, token.ignores_case),
                    .action = token.action,
                    .emits = token.action == TokenRule::Action::Emit ? reference_to(token) : TokenReference(),
                    .modes = token.states.empty() ? all_states_ : token.states};
    if (token.next_state) {
      usual.mode_changes = {{.mode = state_named(token.next_state.text())}};
    }
    if (!add_outcomes(token, std::move(usual))) {
      built_.unfollowed.push_back(token.code ? token.code : token.span);
    }
  }

  const TokenTable& tokens_;
  const ScannerOptions& options_;
  JavaCode& java_;
  std::vector<std::string> all_states_;
  PatternSettler settler_;
  BuiltScanner built_;
  std::size_t rules_in_states_ = 0;
  std::set<std::string> fragment_names_;
  std::deque<Fragment> pending_;
};

}  // namespace

BuiltScanner build_scanner(const TokenTable& tokens, const ScannerOptions& options, JavaCode& java,
                           std::span<const std::pair<Span, Deed>> switches) {
  return options.is_users ? BuiltScanner() : ScannerBuilder(tokens, options, java).build(switches);
}

}  // namespace gramprobe::javacc
