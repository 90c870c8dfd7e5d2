// Which reading of an ambiguous sentence ANTLR takes, and how much harm that does.
#include <algorithm>
#include <cstdint>
#include <string>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/decisions/dead_alternatives.hpp"
#include "gramprobe/decisions/judge.hpp"
#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/parse/antlr/antlr_parser.hpp"

namespace gramprobe {
namespace {

/// For each witness, at effort 1. Witnesses are short, and a list has some twenty.
constexpr std::uint64_t kReadingSteps = 1'000'000;

/// Worst first.
enum class Harm : std::uint8_t { DeadAlternative, LostInput, Unknown, GreedyEnding };

struct Reading {
  Harm harm = Harm::Unknown;
  std::string text{};
};

class ReadingJudge {
 public:
  ReadingJudge(const Language& language, const Effort& effort)
      : grammar_(language.grammar()), effort_(effort), parser_(grammar_), dead_(language) {}

  Reading reading_of(const AmbiguityWitness& witness) {
    constexpr std::size_t kWidestReading = 400;  // A few lines of a terminal.
    Budget budget(effort_.scaled(kReadingSteps), effort_.deadline);
    const std::optional<Derivation> tree = parser_.tree(witness.start, witness.tokens, budget);
    if (!tree) {
      return {Harm::Unknown, "which of them ANTLR takes was not worked out"};
    }
    const auto* const taken = std::find(witness.derivations.data(), witness.derivations.data() + 2, *tree);
    const auto side = static_cast<std::size_t>(taken - witness.derivations.data());
    const std::string opening = fmt::format(
        "{}ANTLR takes {}", witness.is_guarded ? "if the predicates are true, " : "",
        side < 2
            ? fmt::format("tree {}", side + 1)
            : fmt::format("a third tree, {}", abridged(bracketed(tree_of(grammar_, *tree)), kWidestReading)));
    const auto [winner, loser] = parting_of(witness);
    Reading reading = consequence(winner, loser, budget);
    reading.text = fmt::format("{}{}", opening, reading.text);
    return reading;
  }

 private:
  /// The productions at which the two trees first differ, the one that is tried first before the other.
  std::pair<Production, Production> parting_of(const AmbiguityWitness& witness) {
    const auto [left, right] = std::ranges::mismatch(witness.derivations[0], witness.derivations[1]);
    return parser_.rewrite().is_tried_before(*left, *right) ? std::pair(*left, *right)
                                                            : std::pair(*right, *left);
  }

  Reading consequence(Production winner, Production loser, Budget& budget) {
    const Nonterminal decision = grammar_.lhs(loser);
    const NonterminalInfo& info = grammar_.info(decision);
    const Production last = grammar_.alternatives(decision).back();
    const bool can_stop = info.construct == Construct::Optional || info.construct == Construct::Loop;
    if (can_stop && (winner == last || loser == last)) {
      return {Harm::GreedyEnding, fmt::format("; {} is {}", ticked(shown_name(grammar_, decision)),
                                              info.is_lazy ? "lazy, and takes as little as it can"
                                                           : "greedy, and takes as much as it can")};
    }
    if (const std::optional<Production> dead = dead_one_of(winner, loser, budget)) {
      return {Harm::DeadAlternative, fmt::format("; it never takes {}, on any input", shown(*dead))};
    }
    const Grammar& rewritten = parser_.rewrite().grammar();
    if (parser_.rewrite().is_operator_loop(rewritten.lhs(winner)) ||
        parser_.rewrite().is_operator_loop(rewritten.lhs(loser)) || grammar_.info(loser).is_copy) {
      return {Harm::LostInput, ""};  // The parser does not choose between these two at one decision.
    }
    if (grammar_.rhs(loser).empty()) {
      return {Harm::GreedyEnding, fmt::format("; {} comes before the empty alternative", shown(winner))};
    }
    return {Harm::LostInput,
            fmt::format("; {} loses such input to the earlier {}", shown(loser), shown(winner))};
  }

  std::optional<Production> dead_one_of(Production winner, Production loser, Budget& budget) {
    for (const Production written : later_) {
      const Span& span = dead_.grammar().info(written).span;
      const bool is_loser = span == grammar_.info(loser).span;
      if ((is_loser || span == grammar_.info(winner).span) &&
          dead_.fate_of(written, budget).kind == AlternativeFate::Kind::Dead) {
        return is_loser ? loser : winner;
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] std::string shown(Production production) const {
    return ticked(abridged(shown_alternative(grammar_, production)));
  }

  const Grammar& grammar_;
  Effort effort_;
  AntlrParser parser_;
  DeadAlternatives dead_;
  std::vector<Production> later_ = dead_.later_alternatives();
};

std::vector<Reading> readings_of(const Language& language, const Effort& effort,
                                 const AmbiguityResult& result) {
  std::vector<Reading> readings;
  try {
    ReadingJudge judge(language, effort);
    for (const AmbiguityWitness& witness : result.witnesses) {
      readings.push_back(judge.reading_of(witness));
    }
  } catch (const LimitError&) {
    readings.clear();  // The findings are true without their readings.
  }
  return readings;
}

}  // namespace

void rank_antlr_ambiguities(const Language& language, const Effort& effort, const AmbiguityResult& result,
                            Diagnostics& findings) {
  if (language.grammar().precedence_style() != PrecedenceStyle::Antlr || result.witnesses.empty()) {
    return;
  }
  const std::vector<Reading> readings = readings_of(language, effort, result);
  std::vector<std::pair<Harm, std::size_t>> order;
  for (std::size_t index = 0; index < readings.size(); ++index) {
    findings.at(index).notes.push_back({readings[index].text});
    order.emplace_back(readings[index].harm, index);
  }
  std::ranges::sort(order);
  Diagnostics ranked;
  for (const auto& [harm, index] : order) {
    ranked.push_back(std::move(findings[index]));
  }
  std::ranges::move(ranked, findings.begin());
}

}  // namespace gramprobe
