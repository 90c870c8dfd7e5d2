#include "gramprobe/verify/chain_notes.hpp"

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/wording.hpp"

namespace gramprobe {
namespace {

std::string name_at(const Grammar& grammar, Item item) {
  const Symbol symbol = grammar.symbol_at(item);
  return symbol.is_terminal() ? token_phrase(grammar, symbol.terminal()) : shown_name(grammar, symbol);
}

Nonterminal owner_of(const Grammar& grammar, Item item) {
  return grammar.lhs(grammar.production_of(item));
}

/// The step from a loop to its next round, or from one state of a rule to the next, is not in the source.
bool is_inner_step(const Grammar& grammar, Item item) {
  const Symbol symbol = grammar.symbol_at(item);
  if (symbol.is_terminal()) {
    return false;
  }
  const Construct construct = grammar.info(symbol.nonterminal()).construct;
  return construct == Construct::State || (construct == Construct::Loop && symbol == owner_of(grammar, item));
}

/// "A B can be empty, so ", or nothing for no symbols.
std::string skipping(const Grammar& grammar, Symbols skipped, std::string_view link) {
  return skipped.empty()
             ? ""
             : fmt::format("{} can be empty, {} ", abridged(shown_symbols(grammar, skipped)), link);
}

std::vector<std::string> opening_row(const Grammar& grammar, Item item) {
  return step_row(grammar, item,
                  fmt::format("{}{} starts with {}", skipping(grammar, grammar.before(item), "so"),
                              shown_name(grammar, owner_of(grammar, item)), name_at(grammar, item)));
}

std::vector<std::string> ending_row(const Grammar& grammar, Item item) {
  Symbols rest = grammar.after(item.next());
  if (!rest.empty() && is_inner_step(grammar, Item(item.index() + rest.size()))) {
    rest = rest.first(rest.size() - 1);
  }
  return step_row(grammar, item,
                  fmt::format("{}{} ends {}", skipping(grammar, rest, "so"), name_at(grammar, item),
                              shown_name(grammar, owner_of(grammar, item))));
}

std::vector<std::string> source_row(const Grammar& grammar, Item item, Item opener) {
  const Symbols between = grammar.after(item.next()).first(opener.index() - item.next().index());
  const std::string lead = between.empty() ? fmt::format("after {} ", name_at(grammar, item))
                                           : skipping(grammar, between, "and then");
  const bool repeats =
      grammar.symbol_at(opener) == owner_of(grammar, opener) && is_inner_step(grammar, opener);
  const std::string next = is_inner_step(grammar, opener) ? "more of the rule" : name_at(grammar, opener);
  return step_row(grammar, item, fmt::format("{}comes {}", lead, repeats ? "another round" : next));
}

void add_opening_rows(const Grammar& grammar, const Spine& opening, Note& note) {
  for (std::size_t index = 1; index < opening.size(); ++index) {
    if (grammar.info(owner_of(grammar, opening[index])).construct != Construct::Set) {
      note.rows.push_back(opening_row(grammar, opening[index]));
    }
  }
}

}  // namespace

std::vector<std::string> step_row(const Grammar& grammar, Item item, std::string remark) {
  const Production production = grammar.production_of(item);
  const Nonterminal lhs = grammar.lhs(production);
  const std::string name = shown_name(grammar, lhs);
  const std::string written = name == rule_name(grammar, lhs)
                                  ? shown_production(grammar, production)
                                  : fmt::format("{} -> … {} …", rule_name(grammar, lhs), name);
  const std::size_t line = grammar.span_at(item).start().line;
  return {line == 0 ? "" : std::to_string(line), abridged(written), std::move(remark)};
}

void shorten_rows(Note& note) {
  constexpr std::ptrdiff_t kRowsAtEachEnd = 6;
  if (std::ssize(note.rows) > 2 * kRowsAtEachEnd + 1) {
    const std::size_t left_out = note.rows.size() - 2 * kRowsAtEachEnd;
    const auto gap = note.rows.erase(note.rows.begin() + kRowsAtEachEnd, note.rows.end() - kRowsAtEachEnd);
    note.rows.insert(gap, {"", fmt::format("… {} …", counted(left_out, "more step"))});
  }
}

Note opening_note(const Grammar& grammar, std::string heading, const Spine& opening) {
  Note note{.text = std::move(heading)};
  add_opening_rows(grammar, opening, note);
  shorten_rows(note);
  return note;
}

Note follow_note(const Grammar& grammar, Nonterminal symbol, Terminal token, const Spine& follow_chain,
                 const Spine& follower_opening) {
  Note note{.text = fmt::format("{} can follow `{}` because", token_phrase(grammar, token),
                                shown_name(grammar, symbol))};
  for (std::size_t index = follow_chain.size(); index-- > 0;) {
    const Item item = follow_chain[index];
    if (index == 0 && !follower_opening.empty()) {
      note.rows.push_back(source_row(grammar, item, follower_opening.front()));
    } else if (!is_inner_step(grammar, item)) {
      note.rows.push_back(ending_row(grammar, item));
    }
  }
  add_opening_rows(grammar, follower_opening, note);
  if (follow_chain.empty()) {
    note.text += " that is a start rule";
  } else if (follower_opening.empty()) {
    note.rows.push_back(
        {"", "",
         fmt::format("{} is a start rule", rule_name(grammar, owner_of(grammar, follow_chain.front())))});
  }
  shorten_rows(note);
  return note;
}

}  // namespace gramprobe
