#include "gramprobe/read/scanner/settle.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/digest.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/lex/patterns/automaton.hpp"
#include "gramprobe/read/common/builders.hpp"
#include "gramprobe/read/common/cursor.hpp"
#include "gramprobe/read/scanner/keywords.hpp"

namespace gramprobe {
namespace {

using GrammarTokens = std::vector<const GrammarToken*>;

constexpr std::size_t kMostRulesShown = 6;   ///< About a screen.
constexpr std::size_t kMostNamesInLine = 8;  ///< Past this, `*` is shorter.

bool is_unknown(const TokenRule& rule) {
  return rule.emits.text == kUnknownToken;
}

std::vector<std::string> shown(const GrammarTokens& tokens, bool is_ticked) {
  std::vector<std::string> names;
  for (const GrammarToken* token : tokens) {
    names.push_back(is_ticked ? ticked(token->shown) : token->shown);
  }
  return names;
}

class Settler {
 public:
  Settler(const TokenNames& names, Syntax& syntax)
      : names_(names), syntax_(syntax), rules_(syntax.lexical.rules) {}

  void run(Diagnostics& diagnostics) {
    give_literals_by_text();
    find_unreturned();
    const GrammarToken* identifier = identifier_looked_up();
    const bool looks_up = std::ranges::any_of(rules_, [](const TokenRule& rule) {
      return is_unknown(rule) && rule.when == TokenRule::When::Match;
    });
    if (looks_up) {
      try_names_first();
    }
    replace_unknown_results();
    const std::vector<Label> doubts = doubtful_rules();
    add_assumptions(doubts);
    if (!doubts.empty() || !unreturned_.empty()) {
      diagnostics.push_back(summary(doubts));
      diagnostics.back().help = advice(looks_up ? identifier : nullptr);
    }
  }

 private:
  /// `"while" return WHILE;` beside a grammar that has `'while'` and no `WHILE`, as one in EBNF often does.
  void give_literals_by_text() {
    std::vector<TokenRule> rules;
    for (const TokenRule& rule : rules_) {
      if (rule.emits.text == kInvalidToken && has_part(rule.doubt, kIsNoToken) &&
          rule.when == TokenRule::When::Match && !rule.cut) {
        add_open_literals(rule, rules);
      }
      rules.push_back(rule);
    }
    rules_ = std::move(rules);
  }

  void add_open_literals(const TokenRule& model, std::vector<TokenRule>& rules) const {
    const Automaton pattern(model.pattern);
    for (const GrammarToken& token : names_.tokens()) {
      if (token.literal && pattern.matches(*token.literal) && is_open(token, syntax_.lexical)) {
        TokenRule& rule = rules.emplace_back(model);
        rule.pattern = make_literal(*token.literal, model.pattern.span);
        rule.pattern.is_guarded = model.pattern.is_guarded;
        rule.emits = token.reference;
      }
    }
  }

  /// ANTLR's reader marks them by a doubt, since it has its own findings for names that nothing declares.
  void find_unreturned() {
    std::vector<TokenRule> added;
    for (const GrammarToken& token : names_.tokens()) {
      const auto marks_it = [&](const TokenRule& rule) {
        return !rule.span && !rule.doubt.empty() && token.is_called(rule.emits);
      };
      if ((syntax_.lexical.program || std::ranges::any_of(rules_, marks_it)) &&
          is_open(token, syntax_.lexical)) {
        unreturned_.insert(unreturned_.end(), token.is_used ? 1 : 0, &token);
        added.push_back(never_rule(token.reference));
      }
    }
    std::ranges::move(added, std::back_inserter(rules_));
  }

  /// What the last rule with an unknown result returns otherwise.
  [[nodiscard]] const GrammarToken* identifier_looked_up() const {
    const auto unknown = std::find_if(rules_.rbegin(), rules_.rend(), is_unknown);
    const auto other = std::ranges::find_if(rules_, [&](const TokenRule& rule) {
      return unknown != rules_.rend() && rule.span == unknown->span && names_.find(rule.emits) != nullptr;
    });
    if (other != rules_.end()) {
      return names_.find(other->emits);
    }
    const auto named_so = std::ranges::find_if(unreturned_, [](const GrammarToken* token) {
      return has_part(token->shown, "IDENT") || token->shown.ends_with("NAME") || token->shown == "ID";
    });
    return named_so == unreturned_.end() ? nullptr : *named_so;
  }

  /// `select` may be any of those tokens, but if `SELECT` fits, that is the reading to show.
  void try_names_first() {
    Keywords guesses{.over = {std::string(kUnknownToken)}, .ignore_case = true, .are_guesses = true};
    for (const GrammarToken* token : unreturned_) {
      guesses.all.push_back({token->literal.value_or(token->reference.text), token});
    }
    add_keywords(guesses, syntax_.lexical);
  }

  /// The outcomes that are known go first, as the likelier.
  void replace_unknown_results() {
    std::vector<TokenRule> rules;
    for (std::span<const TokenRule> rest = rules_; !rest.empty();) {
      const std::span<const TokenRule> outcomes = first_group(rest);
      rest = rest.subspan(outcomes.size());
      std::vector<TokenRule> group(outcomes.begin(), outcomes.end());
      if (std::ranges::any_of(group, is_unknown)) {
        replace_unknown_in(group);
      }
      std::ranges::move(group, std::back_inserter(rules));
    }
    rules_ = std::move(rules);
  }

  void replace_unknown_in(std::vector<TokenRule>& group) const {
    const bool may_decline = group.back().pattern.is_guarded;
    TokenRule model = *std::ranges::find_if(group, is_unknown);
    std::erase_if(group, is_unknown);
    const bool may_be_any = group.empty() && unreturned_.empty();
    for (const GrammarToken& token : names_.tokens()) {
      if (may_be_any ? token.is_used : std::ranges::binary_search(unreturned_, &token)) {
        model.emits = token.reference;
        group.push_back(model);
      }
    }
    for (TokenRule& rule : group) {
      rule.pattern.is_guarded = may_decline || &rule != &group.back();
      rule.doubt = group.size() == 1 && !may_decline && unreturned_.empty() ? "" : rule.doubt;
    }
  }

  [[nodiscard]] std::vector<Label> doubtful_rules() const {
    std::vector<Label> labels;
    for (const TokenRule& rule : rules_) {
      if (rule.span && !rule.doubt.empty() && std::ranges::count(labels, rule.span, &Label::span) == 0) {
        labels.push_back({rule.span, rule.doubt});
      }
    }
    return labels;
  }

  /// The tokens of the rules with a doubt; with `only`, less those that another rule gives for certain.
  [[nodiscard]] std::vector<std::string> affected(bool only) const {
    std::vector<std::string> names;
    std::set<std::string> settled{""};
    for (const GrammarToken* token : unreturned_) {
      settled.insert(token->shown);
    }
    const auto name_of = [&](const TokenRule& rule) {
      const GrammarToken* token = names_.find(rule.emits);
      return rule.name.empty() && token != nullptr ? token->shown : rule.name;
    };
    for (const TokenRule& rule : rules_) {
      if (only && rule.span && rule.doubt.empty() && rule.action == TokenRule::Action::Emit) {
        settled.insert(name_of(rule));
      }
    }
    for (const TokenRule& rule : rules_) {
      if (!rule.doubt.empty() && settled.insert(name_of(rule)).second) {
        names.push_back(name_of(rule));
      }
    }
    return names;
  }

  void add_assumptions(const std::vector<Label>& doubts) {
    Assumptions& assumptions = syntax_.assumptions;
    if (!doubts.empty()) {
      assumptions.push_back({Assumption::About::Text,
                             "the scanner's rules that are not read exactly give tokens that fit",
                             doubts.front().span});
    }
    if (const auto checked = std::ranges::find(rules_, true, &TokenRule::is_checked);
        checked != rules_.end()) {
      assumptions.push_back(
          {Assumption::About::Text, "the scanner's own checks of a token pass", checked->span});
    }
    if (!unreturned_.empty()) {
      assumptions.push_back({Assumption::About::Text,
                             "no other code makes the tokens that no rule was seen to return",
                             unreturned_.front()->span});
    }
    // Such a token may come from a table of keywords elsewhere, which is a part of the scanner too.
    if (std::optional<Digest>& program = syntax_.lexical.program) {
      std::vector<std::string> names = shown(unreturned_, false);
      std::ranges::sort(names);
      program = digest_of(fmt::format("{} {}", static_cast<std::uint64_t>(*program), joined(names, " ")));
    }
  }

  [[nodiscard]] Diagnostic summary(std::vector<Label> doubts) const {
    const std::string unreturned =
        "no rule of the scanner was seen to return " + listed(shown(unreturned_, true), "or");
    if (doubts.empty()) {
      return diagnose(Code::TokenNotReturned, unreturned_.front()->span, unreturned);
    }
    std::vector<std::string> names = affected(false);
    std::ranges::transform(names, names.begin(), ticked);
    Diagnostic finding = diagnose(
        Code::FlexApproximated, {},
        fmt::format("{} not read exactly{}", counted(doubts.size(), "scanner rule is", "scanner rules are"),
                    names.empty() ? "" : ", which affects " + listed(names)));
    finding.subject = "scanner";
    doubts.resize(std::min(doubts.size(), kMostRulesShown));
    finding.labels = std::move(doubts);
    if (!unreturned_.empty()) {
      finding.notes.push_back({unreturned});
    }
    finding.notes.push_back(
        {"`parse` takes any outcome that fits; `generate` and `fuzz` write only text whose tokens are "
         "certain"});
    return finding;
  }

  /// The lines of a file that would settle what is open.
  [[nodiscard]] std::string advice(const GrammarToken* identifier) const {
    std::string lines;
    GrammarTokens rest = unreturned_;
    const auto is_of_blocks = [](const GrammarToken* token) {
      return token->shown == "INDENT" || token->shown == "DEDENT";
    };
    if (std::ranges::count_if(rest, is_of_blocks) == 2) {
      lines +=
          names_.find({"NEWLINE"}) != nullptr ? "\n%indent INDENT DEDENT NEWLINE" : "\n%indent INDENT DEDENT";
      std::erase_if(
          rest, [&](const GrammarToken* token) { return is_of_blocks(token) || token->shown == "NEWLINE"; });
    }
    const std::string names = rest.size() > kMostNamesInLine ? "*" : joined(shown(rest, false), " ");
    if (!rest.empty() && identifier != nullptr) {
      lines += fmt::format("\n%keywords {} ignore-case over {}  # or: from \"FILE\", or strip \"_KW\"", names,
                           identifier->shown);
    } else if (!rest.empty()) {
      lines += fmt::format("\n%never {}  # or, for each: %token NAME /pattern/", names);
    }
    std::vector<std::string> uncertain = affected(true);
    std::erase(uncertain, identifier != nullptr ? identifier->shown : "");
    uncertain.resize(std::min(uncertain.size(), kMostNamesInLine));
    for (const std::string& name : uncertain) {
      lines += fmt::format("\n# {} {} /pattern/", syntax_.lexical.program ? "%add" : "%token", name);
    }
    return lines.empty()
               ? ""
               : "to say what the code does, start a file with these lines, and add it with `--lexer`:" +
                     lines;
  }

  const TokenNames& names_;
  Syntax& syntax_;
  std::vector<TokenRule>& rules_;
  GrammarTokens unreturned_;  ///< Of those that the rules use; ascending.
};

}  // namespace

void settle_scanner(const TokenNames& names, Syntax& syntax, Diagnostics& diagnostics) {
  Settler(names, syntax).run(diagnostics);
}

}  // namespace gramprobe
