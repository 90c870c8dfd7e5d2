#include "gramprobe/read/flex/bytes.hpp"

#include <algorithm>
#include <array>
#include <span>

#include "gramprobe/base/utf8.hpp"

namespace gramprobe {
namespace {

using Kind = Expression::Kind;

constexpr unsigned kBitsPerContinuation = 6;
constexpr char32_t kContinuationValues = 1U << kBitsPerContinuation;

/// The characters whose encoding has a given number of continuation bytes.
struct Encoding {
  std::size_t continuations;
  char32_t first_lead;
  char32_t last_lead;
  char32_t first;
  char32_t last;
};

constexpr std::array<Encoding, 3> kEncodings{
    {{1, 0xC0, 0xDF, 0x80, 0x7FF}, {2, 0xE0, 0xEF, 0x800, 0xFFFF}, {3, 0xF0, 0xF4, 0x10000, kLastCodePoint}}};

CharSet bytes(char32_t first, char32_t last) {
  return {as_byte(first), as_byte(last)};
}

bool is_continuation(const Expression& item) {
  if (item.kind == Kind::Characters) {
    return !item.characters.empty() && item.characters.without(bytes(0x80, 0xBF)).empty();
  }
  return !item.items.empty() && std::ranges::all_of(item.items, is_continuation);
}

/// Adds the characters that begin with the bits of `value` and go on with `remaining` bytes, the first from
/// `next`.
void add_completions(char32_t value, std::size_t remaining, std::span<const CharSet> next, CharSet& out,
                     std::size_t& work) {
  ++work;
  if (remaining == 0 || next.empty()) {
    const std::size_t shift = remaining * kBitsPerContinuation;
    out.add(value << shift, ((value + 1) << shift) - 1);
    return;
  }
  for (char32_t bits = 0; bits < kContinuationValues; ++bits) {
    if (next.front().contains(as_byte(0x80 + bits))) {
      add_completions((value << kBitsPerContinuation) | bits, remaining - 1, next.subspan(1), out, work);
    }
  }
}

CharSet decoded(const CharSet& set, std::vector<CharSet> next, std::size_t& work) {
  const CharSet surrogates(0xD800, 0xDFFF);
  CharSet characters = set.without(surrogates);
  // Only a negated class holds the surrogates that stand for no byte. Unless it leaves out lead bytes, it has
  // the right characters already.
  const bool is_negated = set.contains(0xD800);
  if (characters == set || (is_negated && bytes(0xC0, 0xFF).without(set).empty())) {
    return set;
  }
  if (is_negated) {
    characters = characters.intersection(CharSet(0, 0x7F));
  }
  while (!next.empty() && next.back() == bytes(0x80, 0xBF)) {
    next.pop_back();
  }
  for (const Encoding& encoding : kEncodings) {
    CharSet found;
    for (char32_t lead = encoding.first_lead; lead <= encoding.last_lead; ++lead) {
      if (set.contains(as_byte(lead))) {
        add_completions(lead - encoding.first_lead, encoding.continuations, next, found, work);
      }
    }
    characters.add(found.intersection(CharSet(encoding.first, encoding.last)));
  }
  return characters.without(surrogates);
}

bool has_lead_byte(const Expression& item) {
  return item.kind == Kind::Characters && !item.characters.intersection(bytes(0xC0, 0xFF)).empty();
}

void append(Expression item, std::vector<Expression>& sequence) {
  if (item.kind != Kind::Literal || sequence.empty() || sequence.back().kind != Kind::Literal) {
    sequence.push_back(std::move(item));
    return;
  }
  sequence.back().text += item.text;
}

void decode_sequence(Expression& pattern, std::size_t& work) {
  std::vector<Expression>& items = pattern.items;
  std::vector<Expression> result;
  for (std::size_t index = 0; index < items.size();) {
    Expression& item = items[index++];
    if (has_lead_byte(item)) {
      std::vector<CharSet> next;
      for (; index < items.size() && is_continuation(items[index]); ++index) {
        next.push_back(items[index].kind == Kind::Characters ? items[index].characters : bytes(0x80, 0xBF));
      }
      item.characters = decoded(item.characters, std::move(next), work);
    }
    decode_bytes(item, work);
    append(std::move(item), result);
  }
  if (result.size() == 1) {
    pattern = std::move(result.front());
  } else {
    items = std::move(result);
  }
}

}  // namespace

void decode_bytes(Expression& pattern, std::size_t& work) {
  if (pattern.kind == Kind::Sequence) {
    decode_sequence(pattern, work);
  } else if (pattern.kind == Kind::Characters) {
    pattern.characters = decoded(pattern.characters, {}, work);
    if (pattern.characters.size() == 1) {
      pattern.kind = Kind::Literal;
      append_utf8(pattern.characters.ranges().front().first, pattern.text);
      pattern.characters = {};
    }
  } else {
    for (Expression& item : pattern.items) {
      decode_bytes(item, work);
    }
  }
}

}  // namespace gramprobe
