#include "gramprobe/findings/chain_notes.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/wording.hpp"

namespace gramprobe {
namespace {

using Items = std::span<const Item>;

/// True for a `?`, `*`, group or state.
bool is_piece(const Grammar& grammar, Symbol symbol) {
  return symbol.is_nonterminal() && grammar.is_helper(symbol.nonterminal()) &&
         grammar.info(symbol.nonterminal()).construct != Construct::Variant;
}

std::string name_at(const Grammar& grammar, Item item) {
  const Symbol symbol = grammar.symbol_at(item);
  return symbol.is_terminal() ? token_phrase(grammar, symbol.terminal())
                              : abridged(piece_name(grammar, symbol.nonterminal()), 40);
}

/// Splits a chain into its stays in one rule each.
std::vector<Items> stays_of(const Grammar& grammar, Items chain) {
  std::vector<Items> stays;
  std::size_t begin = 0;
  for (std::size_t index = 0; index < chain.size(); ++index) {
    if (index + 1 == chain.size() || !is_piece(grammar, grammar.symbol_at(chain[index]))) {
      stays.push_back(chain.subspan(begin, index + 1 - begin));
      begin = index + 1;
    }
  }
  return stays;
}

/// "A B can be empty, so ". Nothing for no symbols, or for pieces, which show by themselves that they can.
std::string skipping(const Grammar& grammar, Symbols skipped, std::string_view link) {
  std::vector<Symbol> rules;
  std::ranges::remove_copy_if(skipped, std::back_inserter(rules),
                              [&](Symbol each) { return is_piece(grammar, each); });
  return rules.empty()
             ? ""
             : fmt::format("{} can be empty, {} ", abridged(shown_symbols(grammar, rules), 40), link);
}

std::vector<std::string> opening_row(const Grammar& grammar, Items stay) {
  const Item item = stay.front();
  const std::string reason = skipping(grammar, grammar.before(item), "so");
  const bool is_plain = stay.size() == 1 && (grammar.before(item).empty() || !reason.empty());
  return step_row(grammar, item,
                  fmt::format("{}{} {} with {}", reason, rule_name(grammar, grammar.owner_of(item)),
                              is_plain ? "starts" : "can start", name_at(grammar, stay.back())));
}

std::vector<std::string> ending_row(const Grammar& grammar, Items stay) {
  const Item item = stay.front();
  const Symbols rest = grammar.after(item.next());
  const std::string reason = skipping(grammar, rest, "so");
  const bool is_plain = stay.size() == 1 && (rest.empty() || !reason.empty());
  const Symbol last = grammar.symbol_at(stay.back());
  const std::string& rule = rule_name(grammar, grammar.owner_of(item));
  if (grammar.info(last.nonterminal()).construct == Construct::State) {
    return step_row(grammar, item, fmt::format("{} can end here", rule));
  }
  return step_row(
      grammar, item,
      fmt::format("{}{} {} {}", reason, name_at(grammar, stay.back()), is_plain ? "ends" : "can end", rule));
}

/// `stay` leads to what is followed, and `onward`, in the same rule, to what follows it.
std::vector<std::string> source_row(const Grammar& grammar, Items stay, Items onward) {
  const Item item = stay.front();
  const Item opener = onward.front();
  const Symbols between = grammar.after(item.next()).first(opener.index() - item.next().index());
  std::string lead = skipping(grammar, between, "and then");
  const bool is_plain = stay.size() == 1 && onward.size() == 1 && (between.empty() || !lead.empty());
  if (lead.empty()) {
    lead = fmt::format("after {} ", name_at(grammar, stay.back()));
  }
  const Nonterminal owner = grammar.owner_of(opener);
  const bool repeats = grammar.symbol_at(opener) == owner && grammar.info(owner).construct == Construct::Loop;
  return step_row(grammar, item,
                  fmt::format("{}{} {}{}", lead, is_plain ? "comes" : "can come",
                              name_at(grammar, onward.back()), repeats ? ", in the next round" : ""));
}

/// The first stay is left out: the row or the label before these has shown it.
void add_opening_rows(const Grammar& grammar, const std::vector<Items>& stays, Note& note) {
  for (std::size_t index = 1; index < stays.size(); ++index) {
    note.rows.push_back(opening_row(grammar, stays[index]));
  }
}

/// What closes a bracketed piece, as in `]` or `)*`. Empty for anything else, such as a counted repetition.
std::string closing_of(const NonterminalInfo& piece) {
  const bool is_bracketed = piece.construct == Construct::Group || piece.construct == Construct::Optional ||
                            piece.construct == Construct::Loop;
  for (const std::string_view pair : {"[]", "{}", "()", "()?", "()*", "()+"}) {
    if (is_bracketed && piece.span.text().starts_with(pair.front()) &&
        piece.span.text().ends_with(pair.substr(1))) {
      return std::string(pair.substr(1));
    }
  }
  return "";
}

/// A piece written from its symbols, so without actions and comments. Below `depth` brackets, there is no
/// room left to show it.
std::string bare_name(const Grammar& grammar, Symbol symbol, unsigned depth = 3) {
  std::string shown = shown_name(grammar, symbol);
  if (symbol.is_terminal() || depth == 0) {
    return shown;
  }
  const NonterminalInfo& piece = grammar.info(symbol.nonterminal());
  const std::string closing = closing_of(piece);
  if (closing.empty()) {
    return shown;
  }
  std::vector<std::string> alternatives;
  for (const Production production : grammar.alternatives(symbol.nonterminal())) {
    std::vector<std::string> names;
    for (const Symbol part : grammar.rhs(production)) {
      if (part != symbol) {
        names.push_back(abridged(bare_name(grammar, part, depth - 1)));
      }
    }
    if (!names.empty() || piece.construct == Construct::Group) {
      alternatives.push_back(joined(names, " "));
    }
  }
  return fmt::format("{} {} {}", piece.span.text().front(), joined(alternatives, " | "), closing);
}

}  // namespace

std::string piece_name(const Grammar& grammar, Nonterminal symbol) {
  if (grammar.info(symbol).construct == Construct::State) {
    return rule_name(grammar, symbol);
  }
  const std::string written = shown_name(grammar, symbol);
  const bool is_whole = written == grammar.info(symbol).label;
  return is_whole ? written : abridged(bare_name(grammar, symbol));
}

std::vector<std::string> step_row(const Grammar& grammar, Item item, std::string remark) {
  const Production production = grammar.production_of(item);
  const Nonterminal lhs = grammar.lhs(production);
  std::string written = shown_production(grammar, production);
  if (grammar.info(lhs).construct == Construct::State) {
    written = fmt::format("{} -> … {}", rule_name(grammar, lhs), shown_alternative(grammar, production));
  } else if (shown_name(grammar, lhs) != rule_name(grammar, lhs)) {
    written = fmt::format("{} -> … {} …", rule_name(grammar, lhs), shown_name(grammar, lhs));
  }
  const std::size_t line = grammar.span_at(item).start().line;
  return {line == 0 ? "" : std::to_string(line), abridged(written), std::move(remark)};
}

void shorten_rows(Note& note) {
  constexpr std::ptrdiff_t kRowsAtEachEnd = 4;
  if (std::ssize(note.rows) > 2 * kRowsAtEachEnd + 1) {
    const std::size_t left_out = note.rows.size() - 2 * kRowsAtEachEnd;
    const auto gap = note.rows.erase(note.rows.begin() + kRowsAtEachEnd, note.rows.end() - kRowsAtEachEnd);
    note.rows.insert(gap, {"", fmt::format("… {} …", counted(left_out, "more step"))});
  }
}

Note opening_note(const Grammar& grammar, std::string heading, const Spine& opening) {
  Note note{.text = std::move(heading)};
  add_opening_rows(grammar, stays_of(grammar, opening), note);
  shorten_rows(note);
  return note;
}

Note follow_note(const Grammar& grammar, Nonterminal symbol, Terminal token, const Spine& follow_chain,
                 const Spine& follower_opening) {
  Note note{.text = fmt::format("{} can follow `{}` because", token_phrase(grammar, token),
                                piece_name(grammar, symbol))};
  const std::vector<Items> stays = stays_of(grammar, follow_chain);
  const std::vector<Items> onward = stays_of(grammar, follower_opening);
  for (std::size_t index = stays.size(); index-- > 0;) {
    note.rows.push_back(index == 0 && !onward.empty() ? source_row(grammar, stays[0], onward[0])
                                                      : ending_row(grammar, stays[index]));
  }
  add_opening_rows(grammar, onward, note);
  if (follow_chain.empty()) {
    note.text += " that is a start rule";
  } else if (follower_opening.empty()) {
    note.rows.push_back(
        {"", "",
         fmt::format("{} is a start rule", rule_name(grammar, grammar.owner_of(follow_chain.front())))});
  }
  shorten_rows(note);
  return note;
}

}  // namespace gramprobe
