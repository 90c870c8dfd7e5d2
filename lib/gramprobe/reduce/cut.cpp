#include "gramprobe/reduce/cut.hpp"

#include <algorithm>
#include <unordered_map>

#include "gramprobe/base/ascii.hpp"
#include "gramprobe/base/utf8.hpp"

namespace gramprobe {
namespace {

/// Runs of tokens up to this width are tried at every place: `, key : value` is four.
constexpr std::size_t kNarrowRun = 4;

/// An escape such as `\n` can only go as a whole.
constexpr std::size_t kNarrowCharacters = 2;

/// Piece i is the bytes from bound i to bound i + 1.
using Bounds = std::vector<std::uint32_t>;

std::string_view text_at(Lexeme place, std::string_view text) {
  return text.substr(place.begin, place.end - place.begin);
}

/// Runs of up to `narrow` pieces at every place, and side by side those of twice that, four times and so on.
/// A run of more than `needed` is a shortcut.
void add_runs(const Bounds& bounds, std::size_t narrow, std::size_t needed, Cuts& cuts) {
  const std::size_t pieces = bounds.size() - 1;
  for (std::size_t width = 1; width < 2 * pieces; width = width < narrow ? width + 1 : 2 * width) {
    for (std::size_t first = 0; first < pieces; first += width <= narrow ? 1 : width) {
      cuts.push_back(
          {.whole = {bounds[first], bounds[std::min(first + width, pieces)]}, .is_shortcut = width > needed});
    }
  }
}

Bounds line_bounds(std::string_view text) {
  Bounds bounds{0};
  for (std::uint32_t end = 1; end <= text.size(); ++end) {
    if (end == text.size() || text[end - 1] == '\n') {
      bounds.push_back(end);
    }
  }
  return bounds;
}

/// What stands between two brackets, or outside all. Its items end at commas and semicolons.
struct Bracketed {
  Lexeme opener{};
  Bounds before_separators{opener.end};
  Bounds after_separators{opener.end};
  std::vector<Lexeme> pairs{};

  /// A run of items goes with the separator on either side, since the first or the last may have none.
  void add_items(std::uint32_t end, Cuts& cuts) {
    for (Bounds* const bounds : {&before_separators, &after_separators}) {
      bounds->push_back(end);
      add_runs(*bounds, 1, 1, cuts);
    }
  }

  /// The pair goes with what it holds, or without; or a pair inside takes its place.
  void close(Lexeme closer, Cuts& cuts) {
    const Lexeme pair{opener.begin, closer.end};
    const Lexeme inside{opener.end, closer.begin};
    cuts.insert(cuts.end(), {Cut{pair}, Cut{pair, inside}});
    for (const Lexeme inner : pairs) {
      cuts.push_back({pair, inner});
    }
    add_items(inside.end, cuts);
  }
};

void add_brackets(std::string_view text, std::span<const Lexeme> tokens, Cuts& cuts) {
  std::vector<Bracketed> open(1);
  for (const Lexeme token : tokens) {
    const std::string_view word = text_at(token, text);
    if (word == "(" || word == "[" || word == "{") {
      open.push_back({token});
    } else if (word == "," || word == ";") {
      open.back().before_separators.push_back(token.begin);
      open.back().after_separators.push_back(token.end);
    } else if ((word == ")" || word == "]" || word == "}") && open.size() > 1) {
      open.back().close(token, cuts);
      const Lexeme pair{open.back().opener.begin, token.end};
      open.pop_back();
      open.back().pairs.push_back(pair);
    }
  }
  open.front().add_items(static_cast<std::uint32_t>(text.size()), cuts);
}

/// Runs of lines that are indented alike, each with the deeper ones after it and the one that ends those.
void add_indented(std::string_view text, Cuts& cuts) {
  struct Block {
    std::size_t depth;
    Bounds items;
  };
  std::vector<Block> open;
  const auto close_from = [&](std::size_t depth, std::uint32_t end) {
    const std::size_t before = open.size();
    for (; !open.empty() && open.back().depth >= depth; open.pop_back()) {
      open.back().items.push_back(end);
      add_runs(open.back().items, 1, 1, cuts);
    }
    return open.size() < before;
  };
  const Bounds lines = line_bounds(text);
  for (std::size_t line = 0; line + 1 < lines.size(); ++line) {
    const std::size_t depth = text_at({lines[line], lines[line + 1]}, text).find_first_not_of(" \t\r\n");
    if (depth == std::string_view::npos || close_from(depth + 1, lines[line])) {
      continue;
    }
    if (open.empty() || open.back().depth < depth) {
      open.push_back({depth, {}});
    }
    open.back().items.push_back(lines[line]);
  }
  close_from(0, lines.back());
}

/// For what can only go together and is no bracket, such as `do` and `end`.
void add_pairs(const Bounds& bounds, Cuts& cuts) {
  for (std::size_t first = 0; first < bounds.size(); ++first) {
    for (std::size_t second = first + 2; second + 1 < bounds.size(); ++second) {
      cuts.push_back({{bounds[first], bounds[second + 1]}, {bounds[first + 1], bounds[second]}});
    }
  }
}

std::vector<Lexeme> words_of(std::string_view text) {
  std::vector<Lexeme> words;
  for (std::uint32_t at = 0; at < text.size(); ++at) {
    if (!is_alphanumeric(text[at]) && text[at] != '_') {
      continue;
    }
    if (words.empty() || words.back().end != at) {
      words.push_back({at, at});
    }
    ++words.back().end;
  }
  return words;
}

void add_characters(Lexeme place, std::string_view text, Cuts& cuts) {
  Bounds bounds{place.begin};
  for (std::size_t at = place.begin; at < place.end;) {
    next_code_point(text.substr(0, place.end), at);
    bounds.push_back(static_cast<std::uint32_t>(at));
  }
  if (bounds.size() > 3) {
    // All but the first, the last, or both, which may be quotes.
    const std::uint32_t last = bounds[bounds.size() - 2];
    cuts.insert(cuts.end(),
                {Cut{place}, Cut{{bounds[1], place.end}}, Cut{{place.begin, last}}, Cut{{bounds[1], last}}});
  }
  add_runs(bounds, kNarrowCharacters, kNarrowCharacters, cuts);
}

}  // namespace

Cuts layout_cuts(std::string_view text, std::span<const Lexeme> tokens) {
  Cuts cuts;
  add_brackets(text, tokens, cuts);
  add_indented(text, cuts);
  return cuts;
}

Cuts token_cuts(std::string_view text, std::span<const Lexeme> tokens) {
  Bounds bounds{0};
  for (const Lexeme token : tokens) {
    if (token.end > bounds.back()) {
      bounds.push_back(token.end);
    }
  }
  if (bounds.back() < text.size()) {
    bounds.push_back(static_cast<std::uint32_t>(text.size()));
  }
  const bool is_short = tokens.size() <= kFewTokens;
  Cuts cuts;
  add_runs(line_bounds(text), 1, 1, cuts);
  add_runs(bounds, is_short ? kFewTokens : kNarrowRun, kNarrowRun, cuts);
  if (is_short) {
    add_pairs(bounds, cuts);
  }
  return cuts;
}

Cuts word_cuts(std::string_view text) {
  std::unordered_map<std::string_view, std::size_t> counts;
  Cuts cuts;
  for (const Lexeme word : words_of(text)) {
    if (word.end - word.begin > 1 && ++counts[text_at(word, text)] == 2) {
      cuts.push_back({.whole = word, .kept = {word.begin, word.begin + 1}, .is_everywhere = true});
    }
  }
  return cuts;
}

Cuts character_cuts(std::string_view text, std::span<const Lexeme> tokens) {
  Cuts cuts;
  std::uint32_t done = 0;
  for (const Lexeme token : tokens) {
    add_characters({done, token.begin}, text, cuts);
    add_characters(token, text, cuts);
    done = token.end;
  }
  add_characters({done, static_cast<std::uint32_t>(text.size())}, text, cuts);
  return cuts;
}

Cuts places_of(const Cut& cut, std::string_view text) {
  if (!cut.is_everywhere) {
    return {cut};
  }
  Cuts places;
  for (const Lexeme word : words_of(text)) {
    if (text_at(word, text) == text_at(cut.whole, text)) {
      const std::uint32_t shift = word.begin - cut.whole.begin;
      places.push_back({word, {cut.kept.begin + shift, cut.kept.end + shift}});
    }
  }
  return places;
}

}  // namespace gramprobe
