#include "gramprobe/analysis/ll/table.hpp"

#include <algorithm>
#include <numeric>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/diagnostic.hpp"

namespace gramprobe {
namespace {

std::vector<LlTable::Entry> predicted_entries(const Sets& sets) {
  const Grammar& grammar = sets.grammar();
  std::size_t count = 0;
  for (const Production production : grammar.productions()) {
    count += sets.predict(production).size();
    if (count > LlTable::kSizeLimit) {
      throw LimitError(grammar.info(production).span,
                       fmt::format("the LL(1) table passes the limit of {}",
                                   counted(LlTable::kSizeLimit, "entry", "entries")));
    }
  }
  std::vector<LlTable::Entry> entries;
  entries.reserve(count);
  for (const Nonterminal symbol : grammar.nonterminals()) {
    const auto row_start = static_cast<std::ptrdiff_t>(entries.size());
    for (const Production production : grammar.alternatives(symbol)) {
      for (const Terminal token : sets.predict(production)) {
        entries.push_back({symbol, token, production});
      }
    }
    std::stable_sort(entries.begin() + row_start, entries.end());
  }
  return entries;
}

}  // namespace

LlTable::LlTable(const Sets& sets) : LlTable(sets.grammar(), predicted_entries(sets)) {}

LlTable::LlTable(const Grammar& grammar, std::vector<Entry> entries)
    : row_starts_(grammar.nonterminals().size() + 1) {
  if (!std::ranges::is_sorted(entries)) {
    std::ranges::sort(entries);
  }
  entries.erase(std::unique(entries.begin(), entries.end()), entries.end());
  productions_.reserve(entries.size());  // Cells point into it.
  for (const Entry& entry : entries) {
    productions_.push_back(entry.production);
    if (!cells_.empty() && cells_.back().nonterminal == entry.nonterminal &&
        cells_.back().token == entry.token) {
      auto& productions = cells_.back().productions;
      productions = {productions.data(), productions.size() + 1};
    } else {
      cells_.push_back({entry.nonterminal, entry.token, {&productions_.back(), 1}});
      ++row_starts_[entry.nonterminal.next().index()];
    }
  }
  std::partial_sum(row_starts_.begin(), row_starts_.end(), row_starts_.begin());
}

std::span<const Cell> LlTable::row(Nonterminal symbol) const {
  const std::size_t start = row_starts_[symbol.index()];
  return cells().subspan(start, row_starts_[symbol.next().index()] - start);
}

std::span<const Production> LlTable::at(Nonterminal symbol, Terminal token) const {
  const std::span<const Cell> cells = row(symbol);
  const auto cell = std::ranges::lower_bound(cells, token, {}, &Cell::token);
  return cell != cells.end() && cell->token == token ? cell->productions : std::span<const Production>();
}

bool is_conflict(const Grammar& grammar, const Cell& cell) {
  return !std::all_of(cell.productions.begin(), cell.productions.end() - 1,
                      [&](Production production) { return grammar.info(production).is_guarded; });
}

std::vector<Cell> conflicting_cells(const Grammar& grammar, const LlTable& table) {
  std::vector<Cell> cells;
  std::ranges::copy_if(table.cells(), std::back_inserter(cells),
                       [&](const Cell& cell) { return is_conflict(grammar, cell); });
  return cells;
}

}  // namespace gramprobe
