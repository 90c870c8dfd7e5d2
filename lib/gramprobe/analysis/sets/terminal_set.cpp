#include "gramprobe/analysis/sets/terminal_set.hpp"

#include <unordered_map>

#include <fmt/core.h>

#include "gramprobe/base/distinct.hpp"
#include "gramprobe/base/random.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/diagnostic.hpp"

namespace gramprobe {

TerminalSet::TerminalSet(std::vector<Terminal> sorted) : sorted_(std::move(sorted)) {
  constexpr std::size_t kFreeWords = 32;  // Beyond these, the bits may take no more room than the list.
  const std::size_t words = sorted_.empty() ? 0 : sorted_.back().index() / 64 + 1;
  if (words <= kFreeWords + sorted_.size() / 2) {
    bits_.resize(words);
    for (const Terminal terminal : sorted_) {
      bits_[terminal.index() / 64] |= std::uint64_t{1} << (terminal.index() % 64);
    }
  }
}

/// Makes unions, and stores each distinct set once.
class InclusionSolution::Pool {
 public:
  Pool(IdVector<SetId, TerminalSet>& sets, std::size_t terminal_count) : sets_(sets), seen_(terminal_count) {}

  SetId intern(std::vector<Terminal> sorted) {
    std::uint64_t hash = 0;
    for (const Terminal terminal : sorted) {
      hash += mix_bits(terminal.index() + 1);
    }
    std::vector<SetId>& bucket = by_hash_[hash];
    for (const SetId known : bucket) {
      if (std::ranges::equal(sets_[known], sorted)) {
        return known;
      }
    }
    stored_ += sorted.size();
    if (stored_ > kSizeLimit) {
      throw LimitError({}, fmt::format("the lookahead sets of this grammar pass the limit of {}",
                                       counted(kSizeLimit, "token")));
    }
    bucket.push_back(sets_.add(TerminalSet(std::move(sorted))));
    return bucket.back();
  }

  SetId unite(std::vector<SetId>& parts) {
    sort_distinct(parts);
    if (parts.empty()) {
      return intern({});
    }
    const SetId largest = std::ranges::max(parts, {}, [&](SetId part) { return sets_[part].size(); });
    const std::vector<Terminal> extra = missing_from(largest, parts);
    if (extra.empty()) {
      return largest;
    }
    std::vector<Terminal> all(sets_[largest].size() + extra.size());
    std::ranges::merge(sets_[largest], extra, all.begin());
    return intern(std::move(all));
  }

 private:
  std::vector<Terminal> missing_from(SetId base, const std::vector<SetId>& parts) {
    std::vector<Terminal> extra;
    ++round_;
    for (const SetId part : parts) {
      for (const Terminal terminal : part == base ? Tokens() : sets_[part].tokens()) {
        if (seen_[terminal] != round_ && !sets_[base].contains(terminal)) {
          seen_[terminal] = round_;
          extra.push_back(terminal);
        }
      }
    }
    std::ranges::sort(extra);
    return extra;
  }

  IdVector<SetId, TerminalSet>& sets_;
  std::unordered_map<std::uint64_t, std::vector<SetId>> by_hash_;
  IdVector<Terminal, std::size_t> seen_;
  std::size_t round_ = 0;
  std::size_t stored_ = 0;
};

InclusionSolution::InclusionSolution(const Digraph& inclusions, std::size_t terminal_count) {
  const Components components = strong_components(inclusions);
  std::vector<Digraph::Edge> between;
  for (const auto& [outer, inner] : inclusions.edges) {
    if (components.of[outer] != components.of[inner]) {
      between.emplace_back(components.of[outer], components.of[inner]);
    }
  }
  std::ranges::sort(between);

  Pool pool(sets_, terminal_count);
  std::vector<SetId> solved(components.count, pool.intern({}));
  for (const Terminal terminal : IdRange<Terminal>(terminal_count)) {
    solved[components.of[terminal.index()]] = pool.intern({terminal});
  }
  std::vector<SetId> parts;
  for (auto edge = between.begin(); edge != between.end();) {
    const std::uint32_t component = edge->first;
    for (parts.clear(); edge != between.end() && edge->first == component; ++edge) {
      parts.push_back(solved[edge->second]);
    }
    solved[component] = pool.unite(parts);
  }
  for (const std::uint32_t component : components.of) {
    set_of_.push_back(solved[component]);
  }
}

}  // namespace gramprobe
