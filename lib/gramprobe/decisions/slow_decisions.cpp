// The decisions at which ANTLR may have to read any number of tokens ahead.
//
// conflicts/ proves that of cells of the rewritten grammar. A decision *nests* if what two of its
// alternatives both read can hold the same decision again: then n levels of nesting read some n² tokens
// ahead.
#include <algorithm>
#include <array>
#include <map>
#include <tuple>
#include <vector>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/conflicts/causes.hpp"
#include "gramprobe/decisions/judge.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/parse/antlr/rewrite.hpp"

namespace gramprobe {
namespace {

/// Of the effort of `explain`, which must settle every cell. Here only proofs count, and most come at once.
constexpr double kSlowSearchShare = 0.25;

struct SlowDecision {
  Nonterminal decision{};
  std::array<Production, 2> rivals{};
  std::optional<Nonterminal> nests_through{};
  std::vector<Terminal> tokens{};
};

/// Which of the user's rules can hold each other.
class RuleNesting {
 public:
  explicit RuleNesting(const Sets& sets) : grammar_(sets.grammar()) {
    Digraph calls{.size = grammar_.nonterminals().size()};
    for (const Item call : useful_calls(sets)) {
      if (const Nonterminal callee = grammar_.symbol_at(call).nonterminal(); !grammar_.is_helper(callee)) {
        calls.edges.emplace_back(grammar_.info(grammar_.owner_of(call)).rule.index(), callee.index());
      }
    }
    components_ = strong_components(calls);
  }

  /// The first of `read`, all of which the decision leads to, that is a rule and leads back to it.
  [[nodiscard]] std::optional<Nonterminal> way_back(Symbols read, Nonterminal decision) const {
    const auto found = std::ranges::find_if(read, [&](Symbol symbol) {
      return symbol.is_nonterminal() && !grammar_.is_helper(symbol.nonterminal()) &&
             components_.of[symbol.nonterminal().index()] ==
                 components_.of[grammar_.info(decision).rule.index()];
    });
    return found == read.end() ? std::nullopt : std::optional(found->nonterminal());
  }

 private:
  const Grammar& grammar_;
  Components components_;
};

Symbols shared_start(const Grammar& grammar, const std::array<Production, 2>& rivals) {
  const Symbols first = grammar.rhs(rivals[0]);
  return {first.begin(), std::ranges::mismatch(first, grammar.rhs(rivals[1])).in1};
}

/// The symbols that the two parsers of a proof both read, or open again and again, while they cannot choose.
std::vector<Symbol> read_by_both(const Grammar& grammar, const Counterexample& proof) {
  const Symbols start = shared_start(grammar, proof.productions);
  std::vector<Symbol> read(start.begin(), start.end());
  for (std::size_t index = 0; index < proof.moves.size(); ++index) {
    const PairMove& move = proof.moves[index];
    const bool repeats = proof.outcome == Counterexample::Outcome::Cycle && index >= proof.cycle_start;
    if (move.kind == PairMove::Kind::Expand && repeats &&
        grammar.owner_of(move.item) == grammar.lhs(proof.productions[0])) {
      read.emplace_back(grammar.owner_of(move.item));
    } else if ((move.kind == PairMove::Kind::Skip || move.kind == PairMove::Kind::Open) && move.movers[0] &&
               move.movers[1]) {
      read.push_back(move.symbol);
    }
  }
  if (proof.outcome == Counterexample::Outcome::EndlessRule) {
    read.push_back(proof.rest.front());
  }
  return read;
}

/// Two trees alone prove nothing here: ANTLR stops reading as soon as it sees that they cannot be told apart.
std::optional<SlowDecision> slowness_of(const Grammar& grammar, const RuleNesting& nesting,
                                        const Conflict& conflict) {
  if (!conflict.proof) {
    return std::nullopt;
  }
  const Counterexample& proof = *conflict.proof;
  SlowDecision slow{conflict.cell.nonterminal, proof.productions};
  if (proof.outcome == Counterexample::Outcome::TwoTrees) {
    slow.nests_through = nesting.way_back(shared_start(grammar, proof.productions), slow.decision);
    return slow.nests_through ? std::optional(slow) : std::nullopt;
  }
  slow.nests_through = nesting.way_back(read_by_both(grammar, proof), slow.decision);
  return slow;
}

/// Levels, and not lookahead, say when an operator loop ends, so its ε is no rival.
std::vector<Cell> contested_cells(const AntlrRewrite& rewrite, std::optional<Nonterminal> only_rule) {
  std::vector<Cell> cells;
  for (Cell cell : conflicting_cells(rewrite.grammar(), rewrite.table())) {
    if (!rewrite.is_written(cell.productions.back())) {
      cell.productions = cell.productions.first(cell.productions.size() - 1);
    }
    if (cell.productions.size() > 1 &&
        (!only_rule || rewrite.grammar().info(cell.nonterminal).rule == *only_rule)) {
      cells.push_back(cell);
    }
  }
  return cells;
}

std::vector<SlowDecision> slow_decisions_of(const AntlrRewrite& rewrite, const Effort& effort,
                                            std::optional<Nonterminal> only_rule) {
  const RuleNesting nesting(rewrite.sets());
  const std::vector<Cell> cells = contested_cells(rewrite, only_rule);
  std::map<Nonterminal, SlowDecision> by_decision;
  for (const Conflict& conflict :
       find_causes(rewrite.sets(), rewrite.table(), cells, effort.bounded(kSlowSearchShare))) {
    if (const std::optional<SlowDecision> slow = slowness_of(rewrite.grammar(), nesting, conflict)) {
      SlowDecision& known = by_decision.try_emplace(slow->decision, *slow).first->second;
      if (!known.nests_through && slow->nests_through) {
        known.rivals = slow->rivals;
        known.nests_through = slow->nests_through;
      }
      known.tokens.push_back(conflict.cell.token);
    }
  }
  std::vector<SlowDecision> result;
  for (auto& [decision, slow] : by_decision) {
    result.push_back(std::move(slow));
  }
  std::ranges::stable_sort(result, std::ranges::greater(), [](const SlowDecision& slow) {
    return std::pair(slow.nests_through.has_value(), slow.tokens.size());
  });
  return result;
}

Diagnostic slow_finding(const AntlrRewrite& rewrite, const SlowDecision& slow) {
  constexpr std::size_t kMostTokensNamed = 4;  // They only hint at the input.
  const Grammar& grammar = rewrite.grammar();
  const std::string name = rewrite.name_of_decision(slow.decision);
  const auto [first, second] = std::minmax(slow.rivals[0], slow.rivals[1]);
  Diagnostic finding =
      diagnose(Code::UnboundedLookahead, grammar.info(first).span,
               fmt::format("the choice in {} needs unbounded lookahead{}", ticked(name),
                           slow.nests_through ? ", and pays it again at each level of nesting" : ""),
               "read what the two share once, and choose after it; `parse --profile` shows the cost "
               "on your files");
  finding.subject = name;
  if (grammar.rhs(second).empty()) {
    finding.labels.front().text = "can start like what follows, for any number of tokens";
  } else {
    finding.labels.front().text = "this";
    finding.labels.push_back(
        {grammar.info(second).span, "and this can start alike, for any number of tokens"});
  }
  finding.notes.push_back(
      {fmt::format("it can happen on {}", token_choice(grammar, slow.tokens, kMostTokensNamed))});
  if (slow.nests_through) {
    finding.notes.push_back(
        {fmt::format("both read {}, which can hold this choice again, so the time can be quadratic",
                     ticked(rule_name(grammar, *slow.nests_through)))});
  }
  return finding;
}

}  // namespace

Diagnostics find_slow_decisions(const Language& language, const Effort& effort,
                                std::optional<Nonterminal> only_rule) {
  const AntlrRewrite rewrite(language.grammar());
  Diagnostics findings;
  for (const SlowDecision& slow : slow_decisions_of(rewrite, effort, only_rule)) {
    // A rule that was copied for `EOF` has each decision several times.
    Diagnostic finding = slow_finding(rewrite, slow);
    if (std::ranges::none_of(
            findings, [&](const Diagnostic& each) { return each.labels.front().span == finding.place(); })) {
      findings.push_back(std::move(finding));
    }
  }
  return findings;
}

}  // namespace gramprobe
