#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/findings/written_conflicts.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/report/layout.hpp"
#include "gramprobe/report/sets_report.hpp"

namespace gramprobe {
namespace {

/// Textbooks put `$` last.
std::vector<Terminal> end_last(Tokens tokens) {
  std::vector<Terminal> ordered(tokens.begin(), tokens.end());
  if (!ordered.empty() && ordered.front() == kEndOfInput) {
    std::rotate(ordered.begin(), ordered.begin() + 1, ordered.end());
  }
  return ordered;
}

std::string shown_set(const Grammar& grammar, Tokens tokens) {
  return tokens.empty() ? "∅" : shown_tokens(grammar, end_last(tokens));
}

void write_headed(std::ostream& out, const Rows& rows, const Palette& palette) {
  std::vector<std::string> lines = align(rows);
  lines.front() = palette.paint(Tone::Strong, lines.front());
  write_lines(out, lines);
}

std::string numbers_of(const Cell& cell) {
  std::vector<std::string> numbers;
  for (const Production production : cell.productions) {
    numbers.push_back(std::to_string(number_of(production)));
  }
  return joined(numbers, ",");
}

/// Nothing if the grid would be too wide to read.
Rows grid_of(const Grammar& grammar, const LlTable& table) {
  constexpr std::size_t kWidest = 140;
  std::vector<Terminal> columns;
  std::size_t width = 0;
  for (const Terminal token : grammar.terminals()) {
    columns.push_back(token);
    width += display_width(grammar.name(token)) + 3;
  }
  if (width > kWidest) {
    return {};
  }
  columns = end_last(columns);
  Rows rows{token_names(grammar, columns)};
  rows.front().insert(rows.front().begin(), "");
  for (const Nonterminal symbol : grammar.nonterminals()) {
    std::vector<std::string>& row = rows.emplace_back(columns.size() + 1, "·");
    row.front() = qualified_name(grammar, symbol);
    for (const Cell& cell : table.row(symbol)) {
      row[cell.token == kEndOfInput ? columns.size() : cell.token.index()] = numbers_of(cell);
    }
  }
  return rows;
}

void write_grid(std::ostream& out, const Grammar& grammar, const Rows& grid, const Palette& palette) {
  Rows key;
  for (const Production production : grammar.productions()) {
    key.push_back({std::to_string(number_of(production)), shown_production(grammar, production)});
  }
  write_lines(out, align(key, 2));
  out << '\n';
  write_headed(out, grid, palette);
}

std::vector<std::string> choice_row(const Grammar& grammar, std::span<const Production> productions,
                                    std::string lookaheads) {
  return {numbers_of({.productions = productions}),
          productions.size() > 1 ? "(conflict)" : shown_alternative(grammar, productions[0]), "on",
          std::move(lookaheads)};
}

void write_row_as_list(std::ostream& out, const Grammar& grammar, std::span<const Cell> cells,
                       const Palette& palette) {
  std::map<std::vector<Production>, std::vector<Terminal>> tokens_by_choice;
  for (const Cell& cell : cells) {
    tokens_by_choice[{cell.productions.begin(), cell.productions.end()}].push_back(cell.token);
  }
  Rows rows;
  for (const auto& [productions, tokens] : tokens_by_choice) {
    rows.push_back(choice_row(grammar, productions, shown_set(grammar, tokens)));
  }
  out << palette.paint(Tone::Strong, printable(qualified_name(grammar, cells.front().nonterminal))) << '\n';
  write_lines(out, align(rows, 2), 2);
}

/// Strings with `|` between them, since a comma is so often a token. One that is shorter than `padded_to`
/// gets a `$`.
std::string shown_strings(const Grammar& grammar, std::span<const Sentence> strings, std::size_t padded_to) {
  std::vector<std::string> shown;
  for (Sentence tokens : strings) {
    if (tokens.size() < padded_to) {
      tokens.push_back(kEndOfInput);
    }
    shown.push_back(shown_tokens(grammar, tokens));
  }
  return shown.empty() ? "∅" : joined(shown, " | ");
}

void write_longer_sets(std::ostream& out, const Grammar& grammar, const LookaheadSets& sets,
                       const Palette& palette) {
  Rows rows{{"rule", fmt::format("first_{}", sets.k), fmt::format("follow_{}", sets.k)}};
  for (const Nonterminal symbol : grammar.nonterminals()) {
    if (!grammar.is_helper(symbol)) {
      rows.push_back({grammar.name(symbol), shown_strings(grammar, sets.first[symbol], 0),
                      shown_strings(grammar, sets.follow[symbol], sets.k)});
    }
  }
  out << '\n';
  write_headed(out, rows, palette);
}

/// Returns the number of cells in conflict.
std::size_t write_strong_row(std::ostream& out, const Grammar& grammar, const WrittenConflicts& written,
                             std::span<const LookaheadCell> cells, std::size_t k) {
  std::map<std::vector<Production>, std::vector<Sentence>> lookaheads_by_choice;
  for (const LookaheadCell& cell : cells) {
    lookaheads_by_choice[cell.productions].push_back(cell.lookahead);
  }
  Rows rows;
  std::size_t conflicts = 0;
  for (const auto& [productions, lookaheads] : lookaheads_by_choice) {
    rows.push_back(choice_row(grammar, productions, shown_strings(grammar, lookaheads, k)));
    conflicts += written.contains({.productions = productions}) ? lookaheads.size() : 0;
  }
  write_lines(out, align(rows, 2), 2);
  return conflicts;
}

void write_remark_on_copies(std::ostream& out, const Grammar& grammar) {
  if (std::ranges::any_of(grammar.parts().productions, &ProductionInfo::is_copy)) {
    out << "\nSome alternatives have copies, which differ in where they meet `EOF`, and may share a cell.\n";
  }
}

}  // namespace

void write_sets_text(std::ostream& out, const WrittenSets& written,
                     const std::optional<LookaheadSets>& longer, const Palette& palette) {
  const Sets& sets = written.sets();
  const Grammar& grammar = sets.grammar();
  Rows rules{{"rule", "nullable", "FIRST", "FOLLOW"}};
  std::vector<std::string> useless;
  for (const Nonterminal symbol : grammar.nonterminals()) {
    if (!grammar.is_helper(symbol)) {
      rules.push_back({grammar.name(symbol), sets.is_nullable(symbol) ? "yes" : "no",
                       shown_set(grammar, written.tokens(sets.first(symbol))),
                       shown_set(grammar, written.tokens(sets.follow(symbol)))});
      if (!sets.contexts().is_useful(symbol)) {
        useless.push_back(ticked(grammar.name(symbol)));
      }
    }
  }
  write_headed(out, rules, palette);
  out << '\n';

  Rows productions{{"", "production", "predict"}};
  for (const Production production : grammar.productions()) {
    if (!grammar.is_helper(grammar.lhs(production))) {
      productions.push_back({std::to_string(number_of(production)), shown_production(grammar, production),
                             shown_set(grammar, written.tokens(sets.predict(production)))});
    }
  }
  write_headed(out, productions, palette);
  if (longer) {
    write_longer_sets(out, grammar, *longer, palette);
  }
  if (!useless.empty()) {
    out << fmt::format("\nNo sentence uses {}; the sets hold only what real sentences show.\n",
                       printable(listed(useless)));
  }
}

void write_table_text(std::ostream& out, const Language& language, const LlTable& table,
                      const Palette& palette) {
  const Grammar& grammar = language.grammar();
  const WrittenConflicts written(language);
  if (const Rows grid = grid_of(grammar, table); !grid.empty()) {
    write_grid(out, grammar, grid, palette);
  } else {
    for (const Nonterminal symbol : grammar.nonterminals()) {
      if (!table.row(symbol).empty()) {
        write_row_as_list(out, grammar, table.row(symbol), palette);
      }
    }
  }
  write_remark_on_copies(out, grammar);
  const auto conflicts = static_cast<std::size_t>(
      std::ranges::count_if(table.cells(), [&](const Cell& cell) { return written.contains(cell); }));
  out << '\n'
      << (conflicts == 0 ? palette.paint(Tone::Good, "LL(1): no conflicts")
                         : fmt::format("{}: {} in conflict; `gramprobe explain` says why",
                                       palette.paint(Tone::Bad, "not LL(1)"), counted(conflicts, "cell")))
      << '\n';
}

void write_table_text(std::ostream& out, const Language& language, const StrongTable& table,
                      const Palette& palette) {
  const Grammar& grammar = language.grammar();
  const WrittenConflicts written(language);
  std::size_t conflicts = 0;
  for (const Nonterminal symbol : grammar.nonterminals()) {
    if (!table.rows[symbol].empty()) {
      out << palette.paint(Tone::Strong, printable(qualified_name(grammar, symbol))) << '\n';
      conflicts += write_strong_row(out, grammar, written, table.rows[symbol], table.k);
    }
  }
  write_remark_on_copies(out, grammar);
  const std::string name = fmt::format("strong LL({})", table.k);
  out << '\n'
      << (conflicts == 0
              ? palette.paint(Tone::Good, name + ": no conflicts")
              : fmt::format("{}: {} in conflict; `gramprobe explain --k {}` says whether the parser's stack "
                            "settles them",
                            palette.paint(Tone::Bad, "not " + name), counted(conflicts, "cell"), table.k))
      << '\n';
}

}  // namespace gramprobe
