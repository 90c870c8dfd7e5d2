#include "gramprobe/lex/patterns/alphabet.hpp"

#include <algorithm>
#include <unordered_map>

#include <fmt/core.h>

#include "gramprobe/base/distinct.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/diagnostic.hpp"

namespace gramprobe {
namespace {

constexpr char32_t kFirstSurrogate = 0xD800;
constexpr char32_t kLastSurrogate = 0xDFFF;
constexpr std::size_t kMaxOverlaps = 20'000'000;

}  // namespace

Alphabet::Alphabet(const Nfa& nfa)
    : interval_starts_{0, kFirstSurrogate, kLastSurrogate + 1, kInvalidCodePoint}, members_(2) {
  for (const CharSet& set : nfa.sets) {
    for (const CharSet::Range& range : set.ranges()) {
      interval_starts_.push_back(range.first);
      interval_starts_.push_back(range.last + 1);
    }
  }
  sort_distinct(interval_starts_);

  // Each set splits every group of intervals into the part inside it and the rest. Group 0 is in no set.
  std::vector<std::size_t> groups(interval_starts_.size());
  std::size_t group_count = 1;
  std::size_t overlaps = 0;
  for (const CharSet& set : nfa.sets) {
    std::unordered_map<std::size_t, std::size_t> inside;
    for (const std::size_t interval : intervals_in(set)) {
      groups[interval] = inside.try_emplace(groups[interval], group_count + inside.size()).first->second;
      ++overlaps;
    }
    group_count += inside.size();
    if (overlaps > kMaxOverlaps) {
      throw LimitError(nfa.patterns[PatternId(0)].span,
                       fmt::format("the character sets of the patterns overlap in more than {}",
                                   counted(kMaxOverlaps, "place")));
    }
  }

  std::unordered_map<std::size_t, CharClass> class_of_group{{0, kUnmatchedClass}};
  for (std::size_t interval = 0; interval < groups.size(); ++interval) {
    const auto [entry, is_new] = class_of_group.try_emplace(groups[interval], members_.size());
    if (is_new) {
      members_.add({});
    }
    intervals_.push_back(entry->second);
    if (entry->second != kUnmatchedClass) {
      members_[entry->second].add(interval_starts_[interval], interval_starts_[interval + 1] - 1);
    }
  }
  for (char32_t character = 0; character < ascii_.size(); ++character) {
    ascii_[character] = intervals_[interval_of(character)];
  }
  for (const CharSet& set : nfa.sets) {
    std::vector<CharClass> classes;
    for (const std::size_t interval : intervals_in(set)) {
      classes.push_back(intervals_[interval]);
    }
    sort_distinct(classes);
    classes_in_.add(std::move(classes));
  }
}

std::size_t Alphabet::interval_of(char32_t code_point) const {
  const auto after = std::ranges::upper_bound(interval_starts_, code_point);
  return static_cast<std::size_t>(after - interval_starts_.begin()) - 1;
}

std::vector<std::size_t> Alphabet::intervals_in(const CharSet& set) const {
  std::vector<std::size_t> intervals;
  for (const CharSet::Range& range : set.ranges()) {
    for (std::size_t at = interval_of(range.first); interval_starts_[at] <= range.last; ++at) {
      if (interval_starts_[at] < kFirstSurrogate || interval_starts_[at] > kLastSurrogate) {
        intervals.push_back(at);
      }
    }
  }
  return intervals;
}

}  // namespace gramprobe
