#include "gramprobe/read/textbook/doubts.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"

namespace gramprobe {
namespace {

using Kind = TextbookPiece::Kind;

/// What the whole file holds.
struct Stock {
  std::set<std::string> words{};
  bool has_quotes = false;
  bool has_bare_signs = false;  ///< Besides `/`.
  bool has_bars = false;
  bool has_epsilon = false;
  bool has_glued_names = false;  ///< `a<S>`

  void add(const Pieces& pieces) {
    has_epsilon = has_epsilon || pieces.empty();
    const TextbookPiece* before = nullptr;
    for (const TextbookPiece& piece : pieces) {
      if (piece.kind == Kind::Word) {
        words.insert(piece.text);
        has_glued_names =
            has_glued_names || (before != nullptr && before->kind == Kind::Word && piece.is_glued &&
                                before->text.starts_with('<') != piece.text.starts_with('<'));
      }
      has_quotes = has_quotes || piece.kind == Kind::Quoted;
      has_bare_signs = has_bare_signs || (piece.kind == Kind::Punctuation && piece.text != "/" &&
                                          piece.text != "$" && !is_epsilon(piece.text));
      before = &piece;
    }
  }
};

Stock stock_of(const DraftRules& rules) {
  Stock stock;
  for (const DraftRule& rule : rules) {
    stock.has_bars = stock.has_bars || rule.alternatives.size() > 1;
    for (const DraftAlternative& alternative : rule.alternatives) {
      stock.add(alternative.pieces);
    }
  }
  return stock;
}

/// In a file that has bars too, `E / T` is more likely a division whose quotes were forgotten.
bool separates_alternatives(const Pieces& pieces, std::size_t slash, const Stock& stock) {
  return stock.has_quotes && !stock.has_bare_signs && slash > 0 && slash + 1 < pieces.size() &&
         (!stock.has_bars || pieces[slash - 1].kind == Kind::Quoted ||
          pieces[slash + 1].kind == Kind::Quoted);
}

void split_at_slashes(const DraftAlternative& written, const Stock& stock, DraftRule& rule,
                      Guesses& guesses) {
  rule.alternatives.push_back({.span = written.span});
  for (std::size_t index = 0; index < written.pieces.size(); ++index) {
    const TextbookPiece& piece = written.pieces[index];
    if (piece.is_bare("/") && separates_alternatives(written.pieces, index, stock)) {
      guesses.tell_of_slash(piece.span, Slash::Choice);
      rule.alternatives.push_back({.span = piece.span});
      continue;
    }
    if (piece.is_bare("/") && index > 0 && (!stock.has_bars || (stock.has_quotes && !stock.has_bare_signs))) {
      guesses.tell_of_slash(piece.span, Slash::Terminal);
    }
    DraftAlternative& current = rule.alternatives.back();
    current.span = current.pieces.empty() ? piece.span : current.span.through(piece.span);
    current.pieces.push_back(piece);
  }
}

/// The `[` or `{` of a pair with something in it. Around a whole alternative of terminals, as in
/// `Block -> { id }`, they are taken for what they are.
const TextbookPiece* possible_ebnf_bracket(const Pieces& pieces, const Conventions& conventions) {
  const bool has_rule = std::ranges::any_of(
      pieces, [&](const TextbookPiece& piece) { return conventions.rules.contains(piece.text); });
  std::vector<std::size_t> open;
  for (std::size_t index = 0; index < pieces.size(); ++index) {
    if (pieces[index].is_bare("[") || pieces[index].is_bare("{")) {
      open.push_back(index);
    } else if (!open.empty() && pieces[index].is_bare(pieces[open.back()].text == "[" ? "]" : "}")) {
      const bool is_whole = open.back() == 0 && index + 1 == pieces.size();
      if (index > open.back() + 1 && (has_rule || !is_whole)) {
        return &pieces[open.back()];
      }
      open.pop_back();
    }
  }
  return nullptr;
}

/// A `*`, `+` or `?` with an operand before it and none after it. Nobody means `R -> R*` as a loop.
const TextbookPiece* possible_postfix(const Pieces& pieces, const std::string& rule) {
  const auto closes = [](const TextbookPiece& piece) {
    return piece.is_bare(")") || piece.is_bare("]") || piece.is_bare("}");
  };
  for (std::size_t index = 1; index < pieces.size(); ++index) {
    const TextbookPiece& piece = pieces[index];
    const TextbookPiece& operand = pieces[index - 1];
    if ((piece.is_bare("*") || piece.is_bare("+") || piece.is_bare("?")) &&
        (operand.kind != Kind::Punctuation || closes(operand)) && !operand.is_bare(rule) &&
        (index + 1 == pieces.size() || closes(pieces[index + 1]))) {
      return &piece;
    }
  }
  return nullptr;
}

/// Beside `true`, or where ε is written otherwise, `null` is surely a value.
void note_null(const TextbookPiece& word, const Stock& stock, Guesses& guesses) {
  const std::string text = lower_case(word.text);
  if ((text == "null" || text == "nil" || text == "none" || text == "nothing") && !stock.has_epsilon &&
      !stock.words.contains("true") && !stock.words.contains("TRUE")) {
    guesses.tell(
        word.text, word.span, fmt::format("{} was read as a terminal", ticked(word.text)),
        fmt::format("for the empty string, write `ε`; if it is a terminal, write `'{}'`", word.text));
  }
}

void note_run_of_letters(const TextbookPiece& word, const Conventions& conventions, const Stock& stock,
                         Guesses& guesses) {
  const auto is_symbol = [&](char letter) { return stock.words.contains(std::string(1, letter)); };
  const bool is_small = lower_case(word.text) == word.text;
  if (!stock.has_glued_names && !(is_small && std::ranges::all_of(word.text, is_symbol))) {
    return;
  }
  std::vector<std::string> parts;
  for (const TextbookPiece& part : split_word(word, conventions)) {
    parts.push_back(part.text);
  }
  if (parts.size() > 1) {
    guesses.tell("spaces", word.span, fmt::format("{} was read as one terminal", ticked(word.text)),
                 fmt::format("for several, write {}", ticked(joined(parts, " "))));
  }
}

/// The standards of C and C++ mark an option with a subscript, which is pasted as `expressionopt`.
void warn_of_subscript(const TextbookPiece& word, const Conventions& conventions, Guesses& guesses) {
  for (const std::string_view suffix : {"_opt", "-opt", "opt", "ₒₚₜ"}) {
    const std::string stem = word.text.substr(0, word.text.rfind(suffix));
    if (word.text.ends_with(suffix) && conventions.rules.contains(stem)) {
      guesses.tell("opt", word.span, fmt::format("{} was read as a terminal", ticked(word.text)),
                   fmt::format("for an optional {}, add a rule for it with the alternatives {}", ticked(stem),
                               ticked(stem + " | ε")),
                   Severity::Warning);
    }
  }
}

void note_words(const Pieces& pieces, const Conventions& conventions, const Stock& stock, Guesses& guesses) {
  for (const TextbookPiece& piece : pieces) {
    if (piece.kind != Kind::Word || conventions.knows(piece.text)) {
      continue;
    }
    if (pieces.size() == 1) {
      note_null(piece, stock, guesses);
    }
    warn_of_subscript(piece, conventions, guesses);
    note_run_of_letters(piece, conventions, stock, guesses);
  }
}

}  // namespace

void settle_slashes(DraftRules& rules, Guesses& guesses) {
  const Stock stock = stock_of(rules);
  for (DraftRule& rule : rules) {
    for (const DraftAlternative& written : std::exchange(rule.alternatives, {})) {
      split_at_slashes(written, stock, rule, guesses);
    }
  }
}

void note_doubtful_terminals(const DraftRules& rules, const Conventions& conventions, Guesses& guesses) {
  const Stock stock = stock_of(rules);
  for (const DraftRule& rule : rules) {
    for (const DraftAlternative& alternative : rule.alternatives) {
      for (const TextbookPiece* sign : {possible_ebnf_bracket(alternative.pieces, conventions),
                                        possible_postfix(alternative.pieces, rule.head.name)}) {
        tell_of_operator(sign, Severity::Note, guesses);
      }
      note_words(alternative.pieces, conventions, stock, guesses);
    }
  }
}

}  // namespace gramprobe
