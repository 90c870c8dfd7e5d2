#include "gramprobe/decisions/judge.hpp"

#include <algorithm>
#include <string>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/decisions/dead_alternatives.hpp"
#include "gramprobe/findings/witness_text.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/parse/engines/earley.hpp"

namespace gramprobe {
namespace {

// At effort 1. A step is about one look-up in a hash table.
constexpr std::uint64_t kJudgeSteps = 15'000'000;  ///< For the whole grammar: a few seconds.
constexpr std::uint64_t kAlternativeSteps =
    300'000;                                      ///< So that a few dozen hard ones cannot starve the rest.
constexpr std::uint64_t kKnownOverlapFactor = 4;  ///< There are few of these, and they are the likeliest.
constexpr std::size_t kMostCoversShown = 3;       ///< More labels would bury the dead alternative.

bool is_known_to_overlap(const Grammar& grammar, const AmbiguityResult* known, const Span& alternative) {
  return known != nullptr && std::ranges::any_of(known->witnesses, [&](const AmbiguityWitness& witness) {
           return std::ranges::any_of(witness.cause.productions, [&](Production each) {
             return grammar.info(each).span == alternative;
           });
         });
}

std::string quoted_alternative(const Grammar& grammar, Production production) {
  return grammar.rhs(production).empty() ? "the empty alternative"
                                         : ticked(abridged(shown_alternative(grammar, production)));
}

Diagnostic dead_finding(const Grammar& grammar, Production dead, std::span<const Production> covers) {
  const std::string& rule = rule_name(grammar, grammar.lhs(dead));
  Diagnostic finding =
      diagnose(Severity::Error, Code::DeadAlternative, grammar.info(dead).span,
               fmt::format("in {}, ANTLR never takes {}", ticked(rule), quoted_alternative(grammar, dead)),
               "remove it, or move it up if it is the special case");
  finding.subject = fmt::format("{} -> {}", rule, shown_alternative(grammar, dead));
  finding.labels.front().text = "never taken";
  for (const Production cover : covers.first(std::min(covers.size(), kMostCoversShown))) {
    finding.labels.push_back({grammar.info(cover).span, "is tried first"});
  }
  finding.notes.push_back({fmt::format(
      "proved by induction on its trees: all of its input also matches {}",
      covers.size() == 1 ? quoted_alternative(grammar, covers.front()) : "one of the earlier alternatives")});
  return finding;
}

void add_dead_example(const Language& language, const EarleyParser& parser,
                      const std::optional<Sentence>& tokens, Diagnostic& finding) {
  constexpr std::size_t kLongestExample = 100;  // Tokens; nobody reads more.
  if (tokens && tokens->size() <= kLongestExample &&
      std::ranges::any_of(language.grammar().starts(),
                          [&](Nonterminal start) { return parser.accepts(start, *tokens); })) {
    add_sentence_rows(language, "for example", *tokens, std::nullopt, finding.notes.back());
  }
}

std::string search_summary(std::size_t dead, std::size_t compared, std::size_t cut_short) {
  return fmt::format("{} ({} compared with earlier ones{})",
                     dead == 0 ? "no dead alternative was found" : counted(dead, "dead alternative"),
                     counted(compared, "alternative"),
                     cut_short == 0 ? "" : fmt::format("; the budget ran out on {}", cut_short));
}

ParserVerdict judge_alternatives(const Language& language, const Sets& sets, const Effort& effort,
                                 const AmbiguityResult* known, std::optional<Nonterminal> only_rule) {
  DeadAlternatives search(language);
  const Grammar& grammar = search.grammar();
  const EarleyParser parser(sets);
  std::vector<Production> candidates = search.later_alternatives();
  std::erase_if(candidates, [&](Production each) {
    return only_rule && grammar.info(grammar.lhs(each)).rule != *only_rule;
  });
  ParserVerdict verdict;
  std::size_t cut_short = 0;
  Budget budget = effort.bounded().budget(kJudgeSteps);
  for (const Production production : candidates) {
    const bool is_likely = is_known_to_overlap(sets.grammar(), known, grammar.info(production).span);
    BudgetShare share(budget, effort.scaled(kAlternativeSteps * (is_likely ? kKnownOverlapFactor : 1)));
    const AlternativeFate fate = search.fate_of(production, share);
    if (fate.kind == AlternativeFate::Kind::Dead) {
      verdict.findings.push_back(dead_finding(grammar, production, fate.covers));
      add_dead_example(language, parser, search.example(production), verdict.findings.back());
    } else if (fate.kind == AlternativeFate::Kind::CutShort) {
      ++cut_short;
    }
  }
  verdict.summary = search_summary(verdict.findings.size(), candidates.size(), cut_short);
  if (!verdict.findings.empty()) {
    verdict.status = Conclusion::Status::Fails;
  } else if (has_passed(effort.deadline) && cut_short > 0) {
    verdict.status = Conclusion::Status::Unknown;
  }
  return verdict;
}

}  // namespace

ParserVerdict judge_antlr_parser(const Language& language, const Sets& sets, const Effort& effort,
                                 const AmbiguityResult* known, std::optional<Nonterminal> only_rule) {
  try {
    return judge_alternatives(language, sets, effort, known, only_rule);
  } catch (const LimitError& error) {
    return {.status = Conclusion::Status::Unknown,
            .summary = fmt::format("dead alternatives were not searched for: {}", error.message())};
  }
}

}  // namespace gramprobe
