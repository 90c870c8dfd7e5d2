#include "gramprobe/generate/mutate/near_miss.hpp"

#include <array>

#include "gramprobe/grammar/derivation.hpp"

namespace gramprobe {
namespace {

using Kind = Edit::Kind;

/// Each kind as often as it should come up.
constexpr std::array kMix{Kind::Drop,       Kind::Drop,       Kind::Add,         Kind::Add,
                          Kind::Add,        Kind::Swap,       Kind::Replace,     Kind::Replace,
                          Kind::Replace,    Kind::Pair,       Kind::Truncate,    Kind::Append,
                          Kind::DropPhrase, Kind::DropPhrase, Kind::RepeatPhrase};

// The odds are one in so many. They keep most edits close to a sentence, and still let any come up.
constexpr std::size_t kNearby = 6;        ///< Tokens on each side that count as near.
constexpr std::size_t kNearbyOdds = 3;    ///< That a new token is one of those,
constexpr std::size_t kFollowerOdds = 2;  ///< or else one that can follow the token before.
constexpr std::size_t kPartOdds = 3;      ///< That a phrase is only a part of its node,
constexpr std::size_t kInnerNodes = 4;    ///< which is cut at one of the first so many nodes inside.

/// Every production that a tree has is equally likely, however often it occurs. Otherwise nearly all edits
/// would fall among names and operators.
std::size_t random_node(DerivationView derivation, Random& random) {
  const std::uint64_t salt = random.bits();
  const Production chosen = std::ranges::min(
      derivation, {}, [&](Production production) { return mix_bits(salt + production.index()); });
  std::size_t node = 0;
  for (std::size_t index = 0, seen = 0; index < derivation.size(); ++index) {
    node = derivation[index] == chosen && random.one_in(++seen) ? index : node;
  }
  return node;
}

/// A gap between tokens, or at either end. In a tree, it is one beside a child of a random node.
std::size_t random_gap(const Grammar& grammar, Tokens tokens, DerivationView derivation, Random& random) {
  if (derivation.empty()) {
    return random.between(0, tokens.size());
  }
  const std::vector<std::size_t> gaps =
      child_boundaries(grammar, derivation, random_node(derivation, random));
  return random.pick(gaps);
}

/// A node, or a node from one of its children on or up to one, so that the rounds of a loop count too.
std::optional<Edit> edit_phrase(Kind kind, const Grammar& grammar, Tokens tokens, DerivationView derivation,
                                Random& random) {
  if (derivation.empty()) {
    return std::nullopt;
  }
  const std::vector<Extent> extents = extents_of(grammar, derivation);
  const std::size_t node = random_node(derivation, random);
  std::size_t begin = extents[node].first_token;
  std::size_t end = extents[node].end_token;
  if (extents[node].end > node + 1 && random.one_in(kPartOdds)) {
    const Extent& inner =
        extents[random.between(node + 1, std::min(extents[node].end - 1, node + kInnerNodes))];
    std::size_t& side = random.one_in(2) ? begin : end;
    side = random.one_in(2) ? inner.first_token : inner.end_token;
  }
  if (begin == end) {
    return std::nullopt;
  }
  if (kind == Kind::DropPhrase) {
    return Edit{kind, begin, end};
  }
  const Tokens phrase = tokens.subspan(begin, end - begin);
  return Edit{kind, end, end, {phrase.begin(), phrase.end()}};
}

}  // namespace

std::string_view name_of(Edit::Kind kind) {
  constexpr std::array<std::string_view, 9> kNames{
      "drop", "add", "swap", "replace", "pair", "truncate", "append", "drop-phrase", "repeat-phrase"};
  return kNames.at(static_cast<std::size_t>(kind));
}

std::vector<std::size_t> child_boundaries(const Grammar& grammar, DerivationView derivation,
                                          std::size_t node) {
  const std::vector<Extent> extents = extents_of(grammar, derivation);
  std::vector<std::size_t> gaps{extents[node].first_token};
  std::size_t child = node + 1;
  for (const Symbol symbol : grammar.rhs(derivation[node])) {
    gaps.push_back(symbol.is_terminal() ? gaps.back() + 1
                                        : extents[std::exchange(child, extents[child].end)].end_token);
  }
  return gaps;
}

Sentence edited(Tokens tokens, const Edit& edit) {
  Sentence result;
  result.reserve(tokens.size() + edit.inserted.size());
  for (const Tokens part : {tokens.first(edit.begin), Tokens(edit.inserted), tokens.subspan(edit.end)}) {
    result.insert(result.end(), part.begin(), part.end());
  }
  return result;
}

NearMisses::NearMisses(const Sets& sets) : sets_(sets), items_after_(sets.grammar().terminals().size()) {
  const Grammar& grammar = sets.grammar();
  for (const Terminal terminal : grammar.terminals()) {
    if (terminal != kEndOfInput && sets.yields().of(terminal).exists()) {
      alphabet_.push_back(terminal);
    }
  }
  for (const Item item : grammar.items()) {
    const Symbol symbol = grammar.symbol_at(item);
    if (symbol.is_terminal() && symbol != kEndOfInput &&
        sets.contexts().is_useful(grammar.production_of(item))) {
      items_after_[symbol.terminal()].push_back(item.next());
    }
  }
}

bool NearMisses::can_be_adjacent(Terminal first, Terminal second) const {
  return std::ranges::any_of(items_after_[first],
                             [&](Item item) { return sets_.can_come_next(item, second); });
}

std::optional<Edit> NearMisses::random_edit(Tokens tokens, Random& random, DerivationView derivation) const {
  if (alphabet_.empty()) {
    return tokens.empty() ? std::nullopt : std::optional(Edit{Kind::Drop, 0, 1});
  }
  // Adding a token always works, and is tried one time in five.
  while (true) {
    if (std::optional<Edit> edit = try_edit(random.pick(kMix), tokens, derivation, random)) {
      return edit;
    }
  }
}

/// Among hundreds of tokens, a parser's mistake is rarely about just any. It is about one that stands nearby,
/// such as the comma of a list, or one that can follow the token before in some other place.
Terminal NearMisses::likely_token(Tokens tokens, std::size_t position, Random& random) const {
  if (!tokens.empty() && random.one_in(kNearbyOdds)) {
    return tokens[random.between(position - std::min(position, kNearby),
                                 std::min(position + kNearby, tokens.size()) - 1)];
  }
  if (position > 0 && !items_after_[tokens[position - 1]].empty() && random.one_in(kFollowerOdds)) {
    const Item item = random.pick(items_after_[tokens[position - 1]]);
    const TerminalSet& next = sets_.first_after(item).empty() ? sets_.follow(sets_.grammar().owner_of(item))
                                                              : sets_.first_after(item);
    if (const Terminal token = next.empty() ? kEndOfInput : random.pick(next.tokens());
        token != kEndOfInput) {
      return token;
    }
  }
  return random.pick(alphabet_);
}

std::optional<Edit> NearMisses::try_edit(Kind kind, Tokens tokens, DerivationView derivation,
                                         Random& random) const {
  const std::size_t at =
      kind == Kind::Append ? tokens.size() : random_gap(sets_.grammar(), tokens, derivation, random);
  if (kind == Kind::Add || kind == Kind::Append) {
    return Edit{kind, at, at, {likely_token(tokens, at, random)}};
  }
  if (at == tokens.size()) {
    return std::nullopt;
  }
  const auto only_if = [](bool holds, Edit edit) {
    return holds ? std::optional(std::move(edit)) : std::nullopt;
  };
  switch (kind) {
    case Kind::Drop:
      return Edit{kind, at, at + 1};
    case Kind::Truncate:
      return Edit{kind, at, tokens.size()};
    case Kind::Swap:
      return at == 0 ? std::nullopt
                     : only_if(tokens[at - 1] != tokens[at],
                               {kind, at - 1, at + 1, {tokens[at], tokens[at - 1]}});
    case Kind::Replace: {
      const Terminal token = likely_token(tokens, at, random);
      return only_if(token != tokens[at], {kind, at, at + 1, {token}});
    }
    case Kind::Pair: {
      const Terminal token = random.pick(alphabet_);
      return only_if(!can_be_adjacent(tokens[at], token), {kind, at + 1, at + 1, {token}});
    }
    default:
      return edit_phrase(kind, sets_.grammar(), tokens, derivation, random);
  }
}

}  // namespace gramprobe
