/// What the known causes look like in an input, and how to take them out of it.
///
/// If a parser rejects `null`, the pattern is the production `value -> null`, and its *cure* is a value that
/// passed in its place. An input that still fails after the cure has another bug. A pattern may match more
/// than fails, since only the parser's answer to the cured input decides anything. Time: linear in the input,
/// for each pattern.
#pragma once

#include <map>
#include <set>
#include <variant>

#include "gramprobe/generate/draft.hpp"

namespace gramprobe {

using CauseId = Id<struct CauseTag>;

/// A subtree of `scope` that uses each production of `needs` so many times. The use of `victim` that makes
/// the number full is cured, and so are later ones.
struct TreePattern {
  Nonterminal scope{};
  std::map<Production, std::size_t> needs{};
  Production victim{};
  Draft cure{};
};

/// The text of a token, or the gap before one.
struct TextPattern {
  bool is_gap = false;
  std::optional<Terminal> token{};     ///< Any, if not given.
  std::optional<Terminal> previous{};  ///< The token before it; any, if not given.
  std::u32string marks{};              ///< It has these characters in this order; see `mark_of`.
  std::size_t least_length = 0;
  std::optional<std::string> exactly{};
  std::string cure{};
};

using Pattern = std::variant<TreePattern, TextPattern>;

inline constexpr char32_t kControlMark = 1;
inline constexpr char32_t kNonAsciiMark = 0x80;

/// Scanners seldom tell one control character from another, or one beyond ASCII, so each kind has one mark.
[[nodiscard]] char32_t mark_of(char32_t character);

/// Its const members are safe to use from several threads at once.
class KnownPatterns {
 public:
  /// Keeps a reference to `drafter`.
  explicit KnownPatterns(const Drafter& drafter) : drafter_(drafter) {}

  void add(CauseId cause, Pattern pattern) { patterns_.emplace_back(cause, std::move(pattern)); }
  [[nodiscard]] bool empty() const { return patterns_.empty(); }

  /// Cures what it can, and returns the causes that it met. With `only`, it leaves the others alone.
  std::set<CauseId> take_out(Draft& draft, const std::set<CauseId>* only = nullptr) const;

 private:
  bool cure(const TreePattern& pattern, Draft& draft) const;
  bool cure(const TextPattern& pattern, Draft& draft) const;

  const Drafter& drafter_;
  std::vector<std::pair<CauseId, Pattern>> patterns_;
};

}  // namespace gramprobe
