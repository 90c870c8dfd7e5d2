#include "gramprobe/crosscheck/differential_test.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "gramprobe/grammar/derivation.hpp"

namespace gramprobe {
namespace {

/// At effort 1. About a tenth of a second, which is enough for most programming languages and not for SQL.
constexpr std::uint64_t kLrTableSteps = 10'000'000;

}  // namespace

DifferentialTest::DifferentialTest(const Sets& sets, const LlTable& own_table,
                                   const LlTable& table_under_test, const Effort& effort, std::size_t k)
    : grammar_(sets.grammar()),
      own_table_(own_table),
      table_under_test_(table_under_test),
      engines_(sets, table_under_test, {},
               {.table_steps = effort.scaled(kLrTableSteps), .deadline = effort.deadline}),
      effort_(effort),
      k_(k),
      lookahead_parser_(sets, own_table, {.k = k}) {}

Budget DifferentialTest::budget_for(Engine engine) const {
  constexpr std::uint64_t kBacktrackingSteps = 20'000;  // It is exponential, and giving up is no fault.
  constexpr std::uint64_t kSteps = 5'000'000;
  return Budget(std::max(kBacktrackingSteps,
                         effort_.scaled(engine == Engine::Backtracking ? kBacktrackingSteps : kSteps)));
}

Judgement DifferentialTest::judge(Nonterminal start, Tokens tokens) const {
  Judgement judgement{.start = start, .tokens = {tokens.begin(), tokens.end()}};
  std::array<PredictiveResult, kEngines.size()> results;
  for (std::size_t index = 0; index < kEngines.size(); ++index) {
    Budget budget = budget_for(kEngines[index]);
    results[index] = kEngines[index] == Engine::Lr
                         ? run_lr(start, tokens, budget)
                         : engines_.run(kEngines[index], start, tokens, Want::TwoTrees, budget);
    judgement.verdicts[index] = results[index].verdict;
  }
  const Engine oracle_engine =
      judgement.verdict_of(Engine::Cyk) == Verdict::GaveUp ? Engine::Earley : Engine::Cyk;
  const ParseResult& oracle = results[static_cast<std::size_t>(oracle_engine)];
  if (oracle.verdict == Verdict::GaveUp) {
    return judgement;
  }
  for (std::size_t index = 0; index < kEngines.size() && judgement.fault.empty(); ++index) {
    if (kEngines[index] == Engine::Lr && is_lr_loss(results[index], oracle, judgement)) {
      continue;
    }
    judgement.fault = fault_of(kEngines[index], results[index], oracle, judgement);
    if (kEngines[index] == Engine::Predictive && !judgement.fault.empty()) {
      review_predictive_run(judgement, oracle.verdict == Verdict::Accepted);
    }
  }
  const PredictiveResult& predicted = results[static_cast<std::size_t>(Engine::Predictive)];
  const bool is_guess = oracle.verdict == Verdict::Rejected && predicted.verdict == Verdict::Rejected &&
                        !predicted.guesses.empty();
  const bool is_lr_guess = oracle.verdict == Verdict::Rejected &&
                           judgement.verdict_of(Engine::Lr) == Verdict::Rejected &&
                           (engines_.lr().guesses() || !engines_.lr().table()->settled().empty());
  judgement.is_checked = !judgement.fault.empty() || std::ranges::count(judgement.verdicts, oracle.verdict) -
                                                             (is_guess ? 1 : 0) - (is_lr_guess ? 1 : 0) >=
                                                         2;
  if (k_ > 1 && judgement.fault.empty()) {
    judgement.fault = lookahead_fault(oracle, judgement);
  }
  return judgement;
}

// Most inputs are invalid, and asking for a tree would also work out which tokens were expected.
PredictiveResult DifferentialTest::run_lr(Nonterminal start, Tokens tokens, Budget& budget) const {
  PredictiveResult result = engines_.run(Engine::Lr, start, tokens, Want::Verdict, budget);
  return result.verdict == Verdict::Accepted ? engines_.run(Engine::Lr, start, tokens, Want::Tree, budget)
                                             : result;
}

bool DifferentialTest::is_lr_loss(const ParseResult& result, const ParseResult& oracle,
                                  const Judgement& judgement) const {
  return result.verdict == Verdict::Rejected && oracle.verdict == Verdict::Accepted &&
         derives(grammar_, judgement.start, oracle.derivation, judgement.tokens) &&
         engines_.lr().refused_step(oracle.derivation).has_value();
}

std::string DifferentialTest::lookahead_fault(const ParseResult& oracle, const Judgement& judgement) const {
  Budget budget = budget_for(Engine::Predictive);
  const PredictiveResult result =
      lookahead_parser_.parse(judgement.start, judgement.tokens, Want::Tree, budget);
  const auto is_guarded = [&](Production production) { return grammar_.info(production).is_guarded; };
  const bool has_resolver =
      !result.guesses.empty() &&
      std::ranges::any_of(grammar_.alternatives(grammar_.lhs(result.guesses.front().taken)), is_guarded);
  if (has_resolver || budget.exhausted()) {
    return "";
  }
  const std::string fault = result.guesses.empty() ? fault_of(Engine::Predictive, result, oracle, judgement)
                                                   : "the predictive engine has to guess";
  return fault.empty() ? "" : fmt::format("with {} tokens of lookahead, {}", k_, fault);
}

std::string DifferentialTest::fault_of(Engine engine, const ParseResult& result, const ParseResult& oracle,
                                       const Judgement& judgement) const {
  const std::string_view name = name_of(engine);
  if (result.verdict == Verdict::GaveUp) {
    return engine == Engine::Predictive ? fmt::format("the predictive engine gives up: {}", result.reason)
                                        : "";
  }
  if (result.verdict != oracle.verdict) {
    return fmt::format(
        "the {} engine {}", name,
        result.verdict == Verdict::Accepted ? "accepts an invalid input" : "rejects a valid input");
  }
  if (result.verdict == Verdict::Rejected) {
    return "";
  }
  if (!derives(grammar_, judgement.start, result.derivation, judgement.tokens)) {
    return fmt::format("the {} engine gives a derivation that does not derive the input", name);
  }
  if (!oracle.is_ambiguous && result.derivation != oracle.derivation) {
    return fmt::format("the {} engine gives another tree than the only one that CYK counts", name);
  }
  const bool miscounts = engine == Engine::Earley && result.is_ambiguous != oracle.is_ambiguous;
  return miscounts ? "Earley and CYK disagree on whether there is a second tree" : "";
}

// Runs it again beside the grammar's own table. While the two agree, only a conflict can lead it astray.
void DifferentialTest::review_predictive_run(Judgement& judgement, bool is_valid) const {
  std::optional<Guess> last_guess;
  const auto compare = [&](const TraceStep& step) {
    if (judgement.wrong_cell || step.stack.empty() || step.stack.back().is_terminal()) {
      return;
    }
    const Nonterminal symbol = step.stack.back().nonterminal();
    const Terminal token =
        step.position < judgement.tokens.size() ? judgement.tokens[step.position] : kEndOfInput;
    const std::span<const Production> allowed = own_table_.at(symbol, token);
    const std::span<const Production> offered = table_under_test_.at(symbol, token);
    const bool has_failed = step.action == TraceStep::Action::Fail;
    if (has_failed ? offered.empty() != allowed.empty()
                   : !std::ranges::binary_search(allowed, step.production)) {
      judgement.wrong_cell = Cell{symbol, token, offered};
    } else if (!has_failed && allowed.size() > 1) {
      last_guess = Guess{step.production, token, step.position};
    }
  };
  Budget budget = budget_for(Engine::Predictive);
  const Verdict verdict =
      engines_.run(Engine::Predictive, judgement.start, judgement.tokens, Want::Verdict, budget, compare)
          .verdict;
  if (!judgement.wrong_cell && verdict != Verdict::Accepted && (last_guess || budget.exhausted())) {
    judgement.fault.clear();
    judgement.losing_guess = is_valid && !budget.exhausted() ? last_guess : std::nullopt;
  }
}

}  // namespace gramprobe
