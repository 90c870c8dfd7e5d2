#include "gramprobe/transform/useless.hpp"

#include <algorithm>
#include <map>
#include <set>

#include <fmt/core.h>

#include "gramprobe/analysis/sets/contexts.hpp"
#include "gramprobe/base/digraph.hpp"

namespace gramprobe {
namespace {

using StepKind = RewriteStep::Kind;

std::vector<bool> rules_in_use(const Workbench& bench) {
  Digraph uses{.size = bench.rules.size()};
  std::vector<Digraph::Vertex> roots;
  for (const Nonterminal start : bench.original->starts()) {
    roots.push_back(start.index());
  }
  for (const Nonterminal symbol : bench.rules.ids()) {
    if (bench.rules[symbol].is_pinned) {
      roots.push_back(symbol.index());
    }
    for (const Form& form : bench.rules[symbol].forms) {
      for (const Symbol used : form) {
        if (used.is_nonterminal()) {
          uses.edges.emplace_back(symbol.index(), used.nonterminal().index());
        }
      }
    }
  }
  return reachable_from(uses, roots);
}

/// Each new rule that repeats an earlier one, with that one. Only rules that have additions are compared.
std::map<Symbol, Symbol> find_repeats(const Workbench& bench) {
  std::set<Nonterminal> owners;
  for (const Nonterminal symbol : bench.rules.ids()) {
    if (bench.is_new(symbol)) {
      owners.insert(bench.rules[symbol].owner);
    }
  }
  std::map<std::pair<Nonterminal, Forms>, Nonterminal> firsts;
  std::map<Symbol, Symbol> repeats;
  for (const Nonterminal symbol : bench.rules.ids()) {
    const WorkRule& rule = bench.rules[symbol];
    if (rule.forms.size() < 2 || !owners.contains(rule.owner) ||
        (!bench.is_new(symbol) && symbol != rule.owner)) {
      continue;
    }
    Forms forms = rule.forms;
    std::ranges::sort(forms);
    if (const auto [first, is_new] = firsts.try_emplace({rule.owner, std::move(forms)}, symbol); !is_new) {
      repeats.emplace(symbol, first->second);
    }
  }
  return repeats;
}

/// Returns the user's rules among those removed, if they stand in the user's file.
std::vector<Nonterminal> remove_unreached(Workbench& bench) {
  const Grammar& grammar = *bench.original;
  const SourcePtr& file = grammar.info(Nonterminal(0)).span.source();
  const std::vector<bool> is_used = rules_in_use(bench);
  std::vector<Nonterminal> removed;
  for (const Nonterminal symbol : bench.rules.ids()) {
    WorkRule& rule = bench.rules[symbol];
    if (is_used[symbol.index()] || rule.is_removed || !bench.is_written(symbol)) {
      continue;
    }
    if (grammar.info(symbol).span.source() == file && !is_midrule_action(grammar.name(symbol))) {
      rule.is_removed = true;
      removed.push_back(symbol);
    }
  }
  return removed;
}

}  // namespace

void remove_useless(Workbench& bench) {
  const Grammar grammar = bench.flattened();
  const ShortestYields yields(grammar);
  const auto is_dead = [&](Symbol symbol) { return !yields.of(symbol).exists(); };
  std::set<Nonterminal> pruned;
  for (const Nonterminal symbol : bench.rules.ids()) {
    WorkRule& rule = bench.rules[symbol];
    if (!is_dead(symbol) && rule.frozen_because.empty() &&
        std::erase_if(rule.forms, [&](const Form& form) { return std::ranges::any_of(form, is_dead); }) > 0) {
      pruned.insert(rule.owner);
    }
  }
  for (const Nonterminal rule : remove_unreached(bench)) {
    pruned.erase(rule);
    bench.rules[rule].was_useless = true;
    bench.steps.push_back({StepKind::RemoveUseless, rule,
                           fmt::format("removed {}, which {}", bench.shown(rule),
                                       is_dead(rule) ? "derives no sentence" : "no start rule reaches")});
  }
  for (const Nonterminal rule : pruned) {
    bench.steps.push_back(
        {StepKind::RemoveUseless, rule,
         fmt::format("removed the alternatives of {} that derive no sentence", bench.shown(rule))});
  }
}

void keep_useless(Workbench& bench) {
  const std::vector<bool> is_used = rules_in_use(bench);
  for (const Nonterminal symbol : bench.rules.ids()) {
    bench.rules[symbol].is_pinned = bench.rules[symbol].is_pinned || !is_used[symbol.index()];
  }
}

void drop_dead_additions(Workbench& bench) {
  const Grammar grammar = bench.flattened();
  const ShortestYields yields(grammar);
  const auto is_dead = [&](Symbol symbol) {
    return symbol.is_nonterminal() && bench.is_new(symbol.nonterminal()) && !yields.of(symbol).exists();
  };
  for (WorkRule& rule : bench.rules) {
    std::erase_if(rule.forms, [&](const Form& form) { return std::ranges::any_of(form, is_dead); });
  }
}

void merge_equal_additions(Workbench& bench) {
  constexpr int kRounds =
      8;  // Merging two rules can make their users equal. What is left over is only untidy.
  for (int round = 0; round < kRounds; ++round) {
    const std::map<Symbol, Symbol> repeats = find_repeats(bench);
    if (repeats.empty()) {
      return;
    }
    for (const auto& [repeat, first] : repeats) {
      bench.rules[repeat.nonterminal()].forms.clear();
    }
    for (WorkRule& rule : bench.rules) {
      for (Form& form : rule.forms) {
        std::ranges::transform(form, form.begin(), [&](Symbol symbol) {
          return repeats.contains(symbol) ? repeats.at(symbol) : symbol;
        });
      }
    }
  }
}

void remove_unused(Workbench& bench) {
  for (const Nonterminal rule : remove_unreached(bench)) {
    bench.steps.push_back({StepKind::RemoveUnused, rule,
                           fmt::format("removed {}, which is no longer used", bench.shown(rule))});
  }
}

}  // namespace gramprobe
