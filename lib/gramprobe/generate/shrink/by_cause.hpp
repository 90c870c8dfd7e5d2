/// Keeping one witness for each cause, in a map. A search meets the same fault again and again, and the user
/// should see it once, on its shortest input. Of two that are equally short, the earlier wins.
#pragma once

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

namespace gramprobe {

inline constexpr auto kTokenCount = [](const auto& witness) { return witness.tokens.size(); };

template <class Key, class Witness, class SizeOf = decltype(kTokenCount)>
void keep_shorter(std::map<Key, Witness>& by_cause, Key cause, const Witness& witness,
                  SizeOf size_of = kTokenCount) {
  const auto [entry, is_new] = by_cause.try_emplace(std::move(cause));
  if (is_new || size_of(witness) < size_of(entry->second)) {
    entry->second = witness;
  }
}

template <class Key, class Witness, class SizeOf = decltype(kTokenCount)>
std::vector<Witness> shortest_first(const std::map<Key, Witness>& by_cause, std::size_t most,
                                    SizeOf size_of = kTokenCount) {
  std::vector<Witness> witnesses;
  for (const auto& [cause, witness] : by_cause) {
    witnesses.push_back(witness);
  }
  std::ranges::stable_sort(witnesses, {}, size_of);
  witnesses.resize(std::min(witnesses.size(), most));
  return witnesses;
}

}  // namespace gramprobe
