#include "gramprobe/lint/no_text.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include "gramprobe/base/budget.hpp"
#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/lex/patterns/shortest_matches.hpp"
#include "gramprobe/lint/text_reach.hpp"

namespace gramprobe {
namespace {

/// In all the sentences that are built to find causes. Only a generated grammar comes near it.
constexpr std::uint64_t kMostNodesExamined = 20'000'000;
constexpr std::size_t kMostAlternativesMarked = 3;

/// Two tokens that the scanner never gives in a row. `kEndOfInput` stands for the start of the text.
struct Obstacle {
  Terminal before{};
  Terminal token{};
  bool is_never_given = false;  ///< After any token, so `before` does not matter.
  friend auto operator<=>(const Obstacle&, const Obstacle&) = default;
};

class TextLinter {
 public:
  TextLinter(const Language& language, const Sets& sets, const TokenOrder& order)
      : grammar_(sets.grammar()),
        sets_(sets),
        order_(order),
        machine_(language.lexicon().machine()),
        reach_(sets, order),
        is_given_(grammar_.terminals().size()) {
    std::set<const TerminalSet*> seen;
    for (const Terminal before : grammar_.terminals()) {
      for (const Terminal token :
           seen.insert(&order.after(before)).second ? order.after(before).tokens() : Tokens()) {
        is_given_[token] = true;
      }
    }
  }

  [[nodiscard]] Diagnostics starts_without_text() const {
    Diagnostics findings;
    for (const Nonterminal start : grammar_.starts()) {
      if (sets_.yields().of(start).exists() && !reach_.has_text(start)) {
        Diagnostic& finding = findings.emplace_back(
            diagnose(Code::NoText, grammar_.info(start).span,
                     fmt::format("no text is valid for {}: the scanner can give none of its sentences",
                                 ticked(rule_name(grammar_, start)))));
        finding.subject = rule_name(grammar_, start);
        if (const std::optional<Obstacle> obstacle = obstacle_of(sets_.yields().best_production(start))) {
          explain(*obstacle, finding);
        }
      }
    }
    return findings;
  }

  [[nodiscard]] Diagnostics alternatives_without_text() const {
    std::map<Obstacle, std::vector<Production>> by_obstacle;
    for (const Production production : faulty_productions()) {
      by_obstacle[obstacle_of(production).value_or(Obstacle())].push_back(production);
    }
    Diagnostics findings;
    for (const auto& [obstacle, productions] : by_obstacle) {
      findings.push_back(describe(obstacle, productions));
    }
    return findings;
  }

 private:
  /// `x+` and `EOF` make several productions of one piece of the file, and a wildcard one for each token.
  [[nodiscard]] std::vector<Production> faulty_productions() const {
    std::set<std::pair<const Source*, std::size_t>> reached;
    const auto key_of = [](const Span& span) { return std::pair(span.source().get(), span.begin()); };
    std::vector<Production> faulty;
    for (const Production production : grammar_.productions()) {
      if (reach_.is_at_fault(production) &&
          grammar_.info(grammar_.lhs(production)).construct != Construct::Set) {
        faulty.push_back(production);
      }
    }
    for (const Item item : faulty.empty() ? IdRange<Item>(0) : grammar_.items()) {
      if (reach_.reaches(grammar_.production_of(item)) && !grammar_.is_complete(item) &&
          (grammar_.symbol_at(item).is_terminal() ||
           !grammar_.is_helper(grammar_.symbol_at(item).nonterminal()) ||
           grammar_.info(grammar_.symbol_at(item).nonterminal()).construct == Construct::Variant)) {
        reached.insert(key_of(grammar_.span_at(item)));
      }
    }
    std::erase_if(faulty, [&](Production production) {
      return grammar_.rhs(production).empty() ||
             reached.contains(key_of(grammar_.span_at(grammar_.first_item(production))));
    });
    return faulty;
  }

  /// Every sentence through the production has one. This is the nearest in the shortest sentence.
  [[nodiscard]] std::optional<Obstacle> obstacle_of(Production production) const {
    const Nonterminal lhs = grammar_.lhs(production);
    const TreeSize size = sets_.contexts().size(lhs).whole + sets_.yields().of(production);
    if (!size.can_build() || !budget_.spend(size.productions + size.tokens)) {
      return std::nullopt;
    }
    Derivation inner{production};
    sets_.yields().append_derivation(grammar_.rhs(production), inner);
    const Spine spine = sets_.contexts().spine(lhs);
    const Sentence tokens = yield_of(grammar_, sets_.contexts().embed(spine, inner));
    std::uint64_t first = 0;
    for (const Item item : spine) {
      first += sets_.yields().before(item).tokens;
    }
    std::optional<Obstacle> obstacle;
    for (std::size_t index = 0;
         index < tokens.size() && (!obstacle || index <= first + sets_.yields().of(production).tokens);
         ++index) {
      const Terminal before = index == 0 ? kEndOfInput : tokens[index - 1];
      if (!order_.after(before).contains(tokens[index])) {
        obstacle = is_given_[tokens[index]] ? Obstacle{before, tokens[index]}
                                            : Obstacle{kEndOfInput, tokens[index], true};
        if (index >= first) {
          break;
        }
      }
    }
    return obstacle;
  }

  struct Example {
    PatternId rule{};
    Mode mode{};
    std::string text{};
  };

  /// The first rule that is to give the token, with a text that it matches.
  [[nodiscard]] std::optional<Example> example_of(Terminal token) const {
    if (!shortest_) {
      shortest_.emplace(machine_.nfa());
    }
    for (const Mode mode : machine_.modes()) {
      for (const PatternId id : machine_.rules_in(mode, true)) {
        if (machine_.rule(id).action == ScanRule::Action::Emit && machine_.rule(id).terminal == token) {
          Example example{id, mode};
          for (const char32_t character : shortest_->of(id).value_or(U"")) {
            append_utf8(character, example.text);
          }
          return example;
        }
      }
    }
    return std::nullopt;
  }

  /// Names the rule that takes the text, if one does.
  bool blame_taker(Mode mode, const std::string& text, std::size_t least, std::optional<PatternId> loser,
                   Diagnostic& finding) const {
    const std::optional<TokenMachine::Match> match = machine_.longest_match(mode, text);
    if (!match || match->length < least || match->rule == loser) {
      return false;
    }
    const ScanRule& taker = machine_.rule(match->rule);
    const std::string name = taker.name.empty() ? std::string(taker.span.text()) : taker.name;
    const std::string taken = ticked(abridged(printable(text.substr(0, match->length))));
    finding.message +=
        fmt::format("; {} takes {}",
                    name.empty() ? "the default rule" : "the token rule " + ticked(abridged(name)), taken);
    if (loser) {  // One greedy rule can take a hundred keywords.
      finding.example = {match->rule.index(), taken};
    }
    if (taker.span) {
      finding.labels.push_back({taker.span, "takes " + taken});
    }
    finding.help =
        "the longest match wins, and of equal ones the earlier rule: narrow that rule, or give it a mode of "
        "its own";
    return true;
  }

  void explain(const Obstacle& obstacle, Diagnostic& finding) const {
    const std::string token = token_phrase(grammar_, obstacle.token);
    const bool is_first = obstacle.before == kEndOfInput;
    const std::string where = is_first ? " first" : " after " + token_phrase(grammar_, obstacle.before);
    const std::string fact =
        fmt::format("the scanner never gives {}{}", token, obstacle.is_never_given ? "" : where);
    const std::optional<Example> own = example_of(obstacle.token);
    const std::optional<Example> before = is_first ? std::nullopt : example_of(obstacle.before);
    if (!own || own->text.empty()) {
      finding.notes.push_back({fact + (own ? ": no token rule matches any text for it"
                                           : ": no token rule passes it to the parser")});
      return;
    }
    Mode mode = obstacle.is_never_given ? own->mode : kInitialMode;
    if (before) {
      const std::vector<ModeStep>& steps = machine_.rule(before->rule).mode_steps;
      mode = steps.empty() ? before->mode : steps.back().mode;
    }
    const bool is_taken = (before && blame_taker(before->mode, before->text + own->text,
                                                 before->text.size() + 1, std::nullopt, finding)) ||
                          blame_taker(mode, own->text, 1, own->rule, finding);
    const bool is_elsewhere =
        own->mode != mode || (obstacle.is_never_given && mode != kInitialMode && !is_taken);
    finding.notes.push_back(
        {is_elsewhere ? fact + ": its rule is in a mode that the scanner is not in there" : fact});
  }

  [[nodiscard]] Diagnostic describe(const Obstacle& obstacle,
                                    const std::vector<Production>& productions) const {
    const Production first = productions.front();
    Diagnostic finding = diagnose(
        Severity::Warning, Code::NoText, {},
        fmt::format(
            "no text reaches {} in {}{}", ticked(abridged(shown_alternative(grammar_, first))),
            ticked(rule_name(grammar_, grammar_.lhs(first))),
            productions.size() > 1 ? ", nor " + counted(productions.size() - 1, "other alternative") : ""));
    for (const Production production :
         std::span(productions).first(std::min(productions.size(), kMostAlternativesMarked))) {
      finding.labels.push_back({grammar_.info(production).span, "never matches"});
    }
    finding.subject = obstacle.is_never_given ? grammar_.name(obstacle.token)
                                              : fmt::format("{} after {}", grammar_.name(obstacle.token),
                                                            grammar_.name(obstacle.before));
    if (obstacle != Obstacle()) {
      explain(obstacle, finding);
    }
    return finding;
  }

  const Grammar& grammar_;
  const Sets& sets_;
  const TokenOrder& order_;
  const TokenMachine& machine_;
  TextReach reach_;
  IdVector<Terminal, bool> is_given_;
  mutable std::optional<ShortestMatches> shortest_;
  mutable Budget budget_{kMostNodesExamined};
};

}  // namespace

void lint_text(const Sets& sets, Review& review) {
  const Language& language = review.language.value();
  if (language.grammar().is_character_level()) {
    return;
  }
  const std::optional<TokenOrder> order =
      TokenOrder::of(language.lexicon().machine(), sets.grammar().terminals().size());
  if (!order) {
    review.assume(
        {{Assumption::About::Run, fmt::format("some text reaches each alternative, which is not checked {}",
                                              language.lexicon().machine().is_self_contained()
                                                  ? "in so large a scanner"
                                                  : "where tokens depend on their context")}});
    return;
  }
  const TextLinter linter(language, sets, *order);
  Diagnostics findings = linter.starts_without_text();
  if (!assumptions_about(Assumption::About::Text, language.assumptions()).empty()) {
    for (Diagnostic& finding : findings) {
      finding.severity = Severity::Warning;
      finding.notes.push_back({"the scanner was not followed exactly, so the real one may differ"});
    }
  } else if (findings.empty()) {
    findings = linter.alternatives_without_text();
    // A hidden token has its own warning, at its use.
    std::erase_if(findings, [&](const Diagnostic& finding) {
      return std::ranges::any_of(review.findings, [&](const Diagnostic& other) {
        return other.code == Code::HiddenToken && other.subject == finding.subject;
      });
    });
  }
  std::ranges::move(findings, std::back_inserter(review.findings));
}

}  // namespace gramprobe
