#include "gramprobe/lr_conflicts/expectations.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/lr_conflicts/groups.hpp"
#include "gramprobe/lr_conflicts/wording.hpp"

namespace gramprobe::lr_conflicts {
namespace {

struct ConflictKind {
  std::string_view directive;
  std::string_view noun;
};

constexpr ConflictKind kShiftReduce{"%expect", "shift/reduce conflict"};
constexpr ConflictKind kReduceReduce{"%expect-rr", "reduce/reduce conflict"};

/// The syntax keeps only the number, so the directive is sought among the declarations' lines.
Span directive_span(const Language& language, std::string_view directive) {
  const std::string_view text = language.source()->text();
  for (std::size_t at = text.find(directive); at != std::string_view::npos;
       at = text.find(directive, at + 1)) {
    const std::size_t end = at + directive.size();
    if ((at == 0 || text[at - 1] == '\n') && !text.substr(end).starts_with('-')) {
      return {language.source(), at, end};
    }
  }
  return language.grammar().info(language.grammar().starts().front()).span;
}

Diagnostic unmet(const ConflictKind& kind, Span place, const std::string& owner, std::size_t found,
                 std::size_t expected) {
  Diagnostic finding =
      diagnose(Severity::Error, Code::LrConflict, std::move(place),
               fmt::format("{} has {}, but `{}` allows exactly {}", owner, counted(found, kind.noun),
                           kind.directive, expected),
               fmt::format("Bison refuses the grammar until it says `{} {}`", kind.directive, found));
  finding.subject = fmt::format("{} of {}", kind.directive, owner);
  return finding;
}

/// For one alternative, Bison counts each other action on each token.
IdVector<Production, LrConflictCounts> counts_by_production(const LrTable& table) {
  IdVector<Production, LrConflictCounts> counts(table.automaton().grammar().productions().size());
  for (const auto& [cell, reductions] : contested_cells(table)) {
    for (const Production production : reductions) {
      counts[production].shift_reduce += table.shifts(cell.first, cell.second) ? 1U : 0U;
      counts[production].reduce_reduce += reductions.size() - 1;
    }
  }
  return counts;
}

void add_unmet_in_alternatives(const LrTable& table, Diagnostics& findings) {
  const Grammar& grammar = table.automaton().grammar();
  const IdVector<Production, LrConflictCounts> counts = counts_by_production(table);
  for (const Production production : grammar.productions()) {
    const ProductionInfo& info = grammar.info(production);
    const std::span<const Production> useful = table.automaton().alternatives(info.lhs);
    const bool expects_reductions = grammar.lr().is_glr && info.expected.reduce_reduce;
    if ((!info.expected.shift_reduce && !expects_reductions) ||
        !std::ranges::binary_search(useful, production)) {
      continue;
    }
    const auto compare = [&](const ConflictKind& kind, std::size_t found, std::size_t expected) {
      if (found != expected) {
        findings.push_back(
            unmet(kind, info.span, listed_alternatives(grammar, std::array{production}), found, expected));
      }
    };
    compare(kShiftReduce, counts[production].shift_reduce, info.expected.shift_reduce.value_or(0));
    compare(kReduceReduce, counts[production].reduce_reduce,
            expects_reductions ? *info.expected.reduce_reduce : 0);
  }
}

}  // namespace

LrConflictCounts expected_counts(const Language& language) {
  const Syntax& syntax = language.syntax();
  return {syntax.expected_shift_reduce.value_or(0),
          language.grammar().lr().is_glr ? syntax.expected_reduce_reduce.value_or(0) : 0};
}

Diagnostics unmet_expectations(const Language& language, const LrTable& table) {
  Diagnostics findings;
  const auto compare = [&](const ConflictKind& kind, std::size_t found, std::size_t expected) {
    if (found < expected) {
      findings.push_back(
          unmet(kind, directive_span(language, kind.directive), "the grammar", found, expected));
    }
  };
  compare(kShiftReduce, table.counts().shift_reduce, expected_counts(language).shift_reduce);
  compare(kReduceReduce, table.counts().reduce_reduce, expected_counts(language).reduce_reduce);
  add_unmet_in_alternatives(table, findings);
  return findings;
}

}  // namespace gramprobe::lr_conflicts
