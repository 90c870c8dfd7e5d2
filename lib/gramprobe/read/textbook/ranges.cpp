#include "gramprobe/read/textbook/ranges.hpp"

#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/read/common/character_forms.hpp"

namespace gramprobe {
namespace {

bool is_dots(const TextbookPiece& piece) {
  return piece.is_bare("...") || piece.is_bare("…") || piece.is_bare("..");
}

/// Two digits, two capitals or two small letters, in ascending order.
bool bound_a_range(const TextbookPiece& low, const TextbookPiece& high) {
  const auto are_both = [&](bool (*holds)(char)) { return holds(low.text[0]) && holds(high.text[0]); };
  return low.text.size() == 1 && high.text.size() == 1 && low.text < high.text &&
         (are_both(is_digit<char>) || are_both(is_capital<char>) || are_both(is_small_letter<char>));
}

bool is_whole_range(const Pieces& pieces, const Conventions& conventions) {
  if (pieces.size() != 3 || !bound_a_range(pieces[0], pieces[2]) ||
      conventions.rules.contains(pieces[0].text) || conventions.rules.contains(pieces[2].text)) {
    return false;
  }
  const bool is_dashed =
      pieces[1].is_bare("-") && pieces[1].is_glued &&
      is_usual_range(static_cast<char32_t>(pieces[0].text[0]), static_cast<char32_t>(pieces[2].text[0]));
  const bool has_middle = pieces[2].text[0] - pieces[0].text[0] > 1;  // `i..j` is more likely syntax.
  return is_dashed || (has_middle && is_dots(pieces[1]) && (pieces[1].is_glued || pieces[1].text != ".."));
}

void add_character(char character, const Span& span, DraftRule& rule) {
  rule.alternatives.push_back(
      {.pieces = {{TextbookPiece::Kind::Quoted, std::string(1, character), span}}, .span = span});
}

void add_between(const TextbookPiece& low, const Span& sign, const TextbookPiece& high, DraftRule& rule,
                 Guesses& guesses) {
  for (auto each = static_cast<char>(low.text[0] + 1); each < high.text[0]; ++each) {
    add_character(each, sign, rule);
  }
  guesses.tell(
      "range", sign,
      fmt::format("this was read as the characters between {} and {}", ticked(low.text), ticked(high.text)),
      "if it is a terminal, put it in quotes");
}

}  // namespace

void fill_in_ranges(DraftRule& rule, const Conventions& conventions, Guesses& guesses) {
  const std::vector<DraftAlternative> written = std::exchange(rule.alternatives, {});
  const auto only_piece = [&](std::size_t index) {
    return index < written.size() && written[index].pieces.size() == 1 ? written[index].pieces.data()
                                                                       : nullptr;
  };
  for (std::size_t index = 0; index < written.size(); ++index) {
    const Pieces& pieces = written[index].pieces;
    const TextbookPiece* const low = index > 0 ? only_piece(index - 1) : nullptr;
    const TextbookPiece* const high = only_piece(index + 1);
    if (is_whole_range(pieces, conventions)) {
      add_character(pieces[0].text[0], pieces[0].span, rule);
      add_between(pieces[0], pieces[1].span, pieces[2], rule, guesses);
      add_character(pieces[2].text[0], pieces[2].span, rule);
    } else if (pieces.size() == 1 && is_dots(pieces[0]) && low != nullptr && high != nullptr &&
               bound_a_range(*low, *high)) {
      add_between(*low, pieces[0].span, *high, rule, guesses);
    } else {
      rule.alternatives.push_back(written[index]);
    }
  }
}

}  // namespace gramprobe
