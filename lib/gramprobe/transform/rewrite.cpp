#include "gramprobe/transform/rewrite.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/transform/factoring.hpp"
#include "gramprobe/transform/left_recursion.hpp"
#include "gramprobe/transform/useless.hpp"

namespace gramprobe {
namespace {

using StepKind = RewriteStep::Kind;
using Outcome = Factoring::Outcome;

/// The symbols that one rewrite may add: about a line in the thrifty pass, and a page in the thorough one.
constexpr std::size_t kThriftyGrowth = 16;
constexpr std::size_t kThoroughGrowth = 400;       ///< At effort 1.
constexpr std::size_t kLargestGrowth = 1'000'000;  ///< At any effort, which bounds the memory.
/// A conflict moves up one rule in a round, and in a language that is not LL(1) it moves for ever.
constexpr int kPassRounds = 12;
/// A pass may double the grammar, and a small grammar needs room for a few full rewrites besides.
constexpr std::size_t kPassSizeFactor = 2;
constexpr std::size_t kSpareRewrites = 4;
/// Steps for each symbol: a round copies and analyses the grammar, and one rewrite must not take all.
constexpr std::uint64_t kRoundStepsPerSymbol = 20;
constexpr std::uint64_t kRewriteStepsPerSymbol = 1000;
/// Starting afresh costs a whole pass, and counts only if it clears every obstacle.
constexpr std::size_t kMostObstaclesToRetry = 2;

struct PassOptions {
  std::size_t growth = 0;
  bool is_thrifty = false;

  /// Students expect a common prefix to be taken out even where that only moves the conflict.
  bool always_factors = false;
};

/// Works on every conflict, round after round, while that gets anywhere.
class Pass {
 public:
  Pass(Workbench& bench, PassOptions options, Budget& budget)
      : bench_(bench), options_(options), budget_(budget) {}

  /// True if the grammar is LL(1) afterwards.
  bool run() {
    const std::size_t size_limit = kPassSizeFactor * bench_.size() + kSpareRewrites * options_.growth;
    auto facts = std::make_unique<Lookaheads>(bench_);
    for (int round = 0; round < kPassRounds && !facts->at_fault().empty(); ++round) {
      Workbench before = bench_;
      if (!budget_.spend(kRoundStepsPerSymbol * before.size()) || !rewrite_rules(*facts)) {
        return false;
      }
      const std::size_t recursive_before = facts->left_recursive_count();
      facts = std::make_unique<Lookaheads>(bench_);
      // Writing a set of forms as a rule that equals it is sound only if no new left recursion comes of it.
      if (facts->left_recursive_count() > recursive_before || facts->grammar().items().size() > size_limit) {
        bench_ = std::move(before);
        return false;
      }
    }
    return facts->at_fault().empty();
  }

  /// For each rule that could not be rewritten, the first reason.
  [[nodiscard]] const std::map<Nonterminal, Diagnostic>& obstacles() const { return obstacles_; }

 private:
  bool rewrite_rules(const Lookaheads& facts) {
    bool has_changed = false;
    for (const Nonterminal rule : facts.grammar().nonterminals()) {
      if (facts.sets().contexts().is_useful(rule) && !facts.is_left_recursive(rule) && !budget_.exhausted()) {
        has_changed = rewrite_rule(facts, rule) || has_changed;
      }
    }
    return has_changed;
  }

  bool rewrite_rule(const Lookaheads& facts, Nonterminal rule) {
    const Forms forms = bench_.rules[rule].forms;
    std::map<std::size_t, Forms> replacements;
    for (const FormConflict& conflict : find_form_conflicts(facts, forms, budget_)) {
      Forms rivals;
      for (const std::size_t member : conflict.members) {
        rivals.push_back(forms[member]);
      }
      if (std::optional<Forms> resolved = resolve(facts, rule, conflict, rivals)) {
        for (const std::size_t member : conflict.members) {
          replacements[member] = std::exchange(*resolved, {});
        }
      }
    }
    Forms rewritten;
    for (std::size_t index = 0; index < forms.size() && !replacements.empty(); ++index) {
      const Forms& part = replacements.try_emplace(index, Forms{forms[index]}).first->second;
      rewritten.insert(rewritten.end(), part.begin(), part.end());
    }
    if (!replacements.empty()) {
      bench_.rules[rule].forms = std::move(rewritten);
    }
    return !replacements.empty();
  }

  std::optional<Forms> resolve(const Lookaheads& facts, Nonterminal rule, const FormConflict& conflict,
                               const Forms& rivals) {
    if (hopeless_.contains({rule, rivals})) {
      return std::nullopt;
    }
    Factoring factoring{.outcome = Outcome::Blocked, .blocker = rule};
    if (bench_.rules[rule].frozen_because.empty()) {
      factoring = attempt(facts, rule, rivals, true);
      if (options_.is_thrifty && !is_worth_it(factoring, conflict, rivals)) {
        factoring = attempt(facts, rule, rivals, false);
      }
    }
    if (!is_worth_it(factoring, conflict, rivals)) {
      hopeless_.emplace(rule, rivals);
      obstacles_.try_emplace(bench_.rules[rule].owner, obstacle_for(facts, rule, conflict, factoring));
      return std::nullopt;
    }
    for (Forms& added : factoring.added) {
      bench_.add(rule, std::move(added));
    }
    add_steps(bench_.rules[rule].owner, factoring);
    return std::move(factoring.forms);
  }

  Factoring attempt(const Lookaheads& facts, Nonterminal rule, const Forms& rivals, bool substitutes) {
    BudgetShare share(budget_, kRewriteStepsPerSymbol * (options_.growth + size_of(rivals)));
    return factor(bench_, facts, rule, rivals, {options_.growth, substitutes}, share);
  }

  [[nodiscard]] bool is_worth_it(const Factoring& factoring, const FormConflict& conflict,
                                 const Forms& rivals) const {
    if (factoring.outcome != Outcome::Done || factoring.forms == rivals) {
      return false;
    }
    if (!options_.is_thrifty || factoring.conflicts_left == 0) {
      return true;
    }
    const bool is_plain = factoring.substituted.empty() && factoring.extended.empty();
    return is_plain && factoring.conflicts_left < conflict.tokens.size() + (options_.always_factors ? 1 : 0);
  }

  [[nodiscard]] std::vector<Nonterminal> other_owners(const std::vector<Nonterminal>& symbols,
                                                      Nonterminal owner) const {
    std::vector<Nonterminal> owners;
    for (const Nonterminal symbol : symbols) {
      const bool is_set = !bench_.is_new(symbol) && bench_.original->info(symbol).construct == Construct::Set;
      if (bench_.rules[symbol].owner != owner && !is_set) {
        owners.push_back(bench_.rules[symbol].owner);
      }
    }
    return owners;
  }

  void add_steps(Nonterminal owner, const Factoring& factoring) {
    constexpr const char* kNodesVanish = "the rules that were put in have no node of their own there";
    const std::string name = bench_.shown(owner);
    const std::size_t count = bench_.steps.size();
    if (const auto others = other_owners(factoring.extended, owner); !others.empty()) {
      bench_.steps.push_back(
          {StepKind::PullFollow, owner,
           fmt::format("in {}, joined {} with the symbols that follow", name, bench_.shown(others)),
           kNodesVanish, others});
    } else if (!factoring.extended.empty()) {
      bench_.steps.push_back(
          {StepKind::PullFollow, owner,
           fmt::format("in {}, joined a part that can end early with the symbols that follow", name)});
    }
    if (const auto others = other_owners(factoring.substituted, owner); !others.empty()) {
      bench_.steps.push_back({StepKind::Substitute, owner,
                              fmt::format("in {}, put in the alternatives of {}", name, bench_.shown(others)),
                              kNodesVanish, others});
    }
    if (factoring.has_factored || (bench_.steps.size() == count && !factoring.has_merged)) {
      bench_.steps.push_back({StepKind::LeftFactor, owner, fmt::format("left-factored {}", name)});
    }
    if (factoring.has_merged) {
      bench_.steps.push_back({StepKind::MergeDuplicates, owner,
                              fmt::format("in {}, merged alternatives that match the same input", name),
                              "it was ambiguous, and the tree no longer tells the readings apart"});
    }
  }

  [[nodiscard]] std::string phrase_for(Terminal token) const {
    return token == bench_.end_marker ? "the end of input" : token_phrase(*bench_.original, token);
  }

  [[nodiscard]] Diagnostic obstacle_for(const Lookaheads& facts, Nonterminal rule,
                                        const FormConflict& conflict, const Factoring& factoring) const {
    const Terminal token = conflict.tokens.back();
    const std::string head =
        token == kEndOfInput
            ? fmt::format("{} keeps two alternatives that can be empty", bench_.shown(rule))
            : fmt::format("{} keeps its conflict on {}", bench_.shown(rule), phrase_for(token));
    if (factoring.outcome == Outcome::Blocked) {
      const Nonterminal blocker = factoring.blocker;
      return bench_.obstacle(rule,
                             facts.is_left_recursive(blocker)
                                 ? fmt::format("{}: {} is left-recursive", head, bench_.shown(blocker))
                                 : fmt::format("{}: {} is not rewritten, because {}", head,
                                               blocker == rule ? "it" : "a part of " + bench_.shown(blocker),
                                               bench_.rules[blocker].frozen_because));
    }
    const std::string limit = fmt::format(
        "the rewrite had not closed after growing by {} or using up its steps; "
        "`--effort` raises both limits",
        counted(options_.growth, "symbol"));
    if (!conflict.unfinished) {
      Diagnostic obstacle = bench_.obstacle(
          rule,
          fmt::format("{}: each common prefix that is taken out leaves another conflict behind it", head),
          "no rewrite can help if the language itself is not LL(1), as when the deciding token comes after a "
          "nested phrase");
      obstacle.notes.push_back({limit});
      return obstacle;
    }
    Diagnostic obstacle = bench_.obstacle(
        rule,
        fmt::format("{}, which can continue {} or start what follows it", head,
                    bench_.is_written(*conflict.unfinished)
                        ? "the inner " + bench_.shown(*conflict.unfinished)
                        : "an optional or repeated part"),
        "if both readings are valid, as with a dangling `else`, the grammar is ambiguous: add a closing "
        "token to the language, or let the parser take the longer match");
    obstacle.notes.push_back({"joining the two brings the same choice back each time, one level deeper"});
    obstacle.notes.push_back({limit});
    return obstacle;
  }

  Workbench& bench_;
  PassOptions options_;
  Budget& budget_;
  std::set<std::pair<Nonterminal, Forms>> hopeless_;
  std::map<Nonterminal, Diagnostic> obstacles_;
};

void remove_conflicts(Rewrite& rewrite, bool always_factors, const Effort& effort, Budget& budget) {
  Workbench untouched = rewrite.bench;
  if (BudgetShare share(budget, budget.remaining() / 2);
      Pass(rewrite.bench, {kThriftyGrowth, true, always_factors}, share).run()) {
    return;
  }
  const PassOptions thorough{.growth = std::min<std::size_t>(effort.scaled(kThoroughGrowth), kLargestGrowth)};
  Workbench trial = rewrite.bench;
  Pass pass(trial, thorough, budget);
  if (pass.run()) {
    rewrite.bench = std::move(trial);
    return;
  }
  const bool has_run_out = budget.exhausted();
  // A thrifty rewrite can hide the likeness of two rules, on which a thorough one depends.
  if (untouched.steps.size() != rewrite.bench.steps.size() &&
      pass.obstacles().size() <= kMostObstaclesToRetry && Pass(untouched, thorough, budget).run()) {
    rewrite.bench = std::move(untouched);
    return;
  }
  for (const auto& [rule, obstacle] : pass.obstacles()) {
    rewrite.obstacles.push_back(obstacle);
  }
  if (has_run_out) {
    rewrite.obstacles.push_back(diagnose(
        Code::NotFixed, {}, "the budget ran out before every conflict was tried", "`--effort` raises it"));
  } else if (rewrite.obstacles.empty()) {
    rewrite.obstacles.push_back(diagnose(
        Code::NotFixed, {}, "each rewrite only moved a conflict into another, so none of them was kept"));
  }
}

}  // namespace

Rewrite rewrite_grammar(const Language& language, const RewriteOptions& options) {
  Rewrite rewrite{.bench = workbench_for(language)};
  Workbench& bench = rewrite.bench;
  Budget budget = options.effort.bounded().budget(options.steps);
  if (options.keeps_unreachable || !options.removes_useless) {
    keep_useless(bench);
  }
  if (options.removes_useless) {
    remove_useless(bench);
  }
  rewrite.obstacles = remove_left_recursion(bench, options.effort.scaled(kThoroughGrowth), budget);
  remove_conflicts(rewrite, language.traits().is_for_teaching, options.effort, budget);
  if (options.keeps_unreachable || !options.removes_useless) {
    drop_dead_additions(bench);
  }
  merge_equal_additions(bench);
  remove_unused(bench);
  return rewrite;
}

}  // namespace gramprobe
