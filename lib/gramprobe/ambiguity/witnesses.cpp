#include "gramprobe/ambiguity/witnesses.hpp"

#include <algorithm>
#include <stdexcept>

#include "gramprobe/ambiguity/shrink.hpp"
#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/parse/engines/cyk.hpp"

namespace gramprobe::ambiguity {
namespace {

constexpr std::uint64_t kStepsPerCount = 200'000'000;

/// Two replays are a proof by themselves, so a sentence that is too long for CYK stands on those.
bool holds(const Grammar& grammar, const CykParser& counter, const AmbiguityWitness& witness) {
  const auto replays = [&](const Derivation& tree) {
    return derives(grammar, witness.start, tree, witness.tokens);
  };
  if (witness.derivations[0] == witness.derivations[1] ||
      !std::ranges::all_of(witness.derivations, replays)) {
    return false;
  }
  Budget budget(kStepsPerCount);
  const ParseResult counted = counter.parse(witness.start, witness.tokens, Want::Verdict, budget);
  return counted.is_ambiguous || counted.verdict == Verdict::GaveUp;
}

/// The index of the root of a tree that is embedded along `spine`.
std::size_t embedded_index(const Sets& sets, const Spine& spine) {
  std::size_t index = spine.size();
  for (const Item item : spine) {
    index += sets.yields().before(item).productions;
  }
  return index;
}

}  // namespace

Witnesses::Witnesses(const Sets& searched, const Grammar& users, Translation translation)
    : searched_(searched), users_(users), translation_(std::move(translation)) {}

void Witnesses::offer(const TreePair& trees) {
  const Grammar& grammar = searched_.grammar();
  TreePair core = core_of(searched_, trees);
  if (core[1] < core[0]) {
    std::swap(core[0], core[1]);
  }
  const TreeSize size = searched_.contexts().size(grammar.lhs(core[0].front())).whole +
                        TreeSize{yield_of(grammar, core[0]).size(), std::max(core[0].size(), core[1].size())};
  if (!size.can_build()) {
    has_unbuilt_ = true;
    return;
  }
  const TreePair shown{translation_(core[0]), translation_(core[1])};
  const AmbiguityCause cause = cause_of(users_, shown);
  const Parting parting = parting_of(users_, shown);
  Entry& entry = best_[key_of(users_, cause)];
  entry.involved.insert(cause.productions.begin(), cause.productions.end());
  entry.partings.insert(parting);
  if (size < entry.size) {
    entry.parting = parting;
    entry.core = std::move(core);
    entry.cause = cause;
    entry.size = size;
  }
  shortest_ = std::min(shortest_, size.tokens);
}

AmbiguityWitness Witnesses::whole(const Entry& entry) const {
  const Spine spine = searched_.contexts().spine(searched_.grammar().lhs(entry.core[0].front()));
  AmbiguityWitness witness{.fork = embedded_index(searched_, spine), .cause = entry.cause};
  std::array<std::vector<Production>, 2> guards;
  for (const std::size_t side : {0U, 1U}) {
    witness.derivations[side] = translation_(searched_.contexts().embed(spine, entry.core[side]));
    guards[side] = translation_(entry.core[side]);
    std::erase_if(guards[side], [&](Production production) { return !users_.info(production).is_guarded; });
  }
  std::ranges::copy_if(entry.involved, std::back_inserter(witness.alike), [&](Production production) {
    return std::ranges::count(entry.cause.productions, production) == 0;
  });
  const auto [one, other] = std::ranges::mismatch(witness.derivations[0], witness.derivations[1]);
  const bool parts_at_guard =
      one != witness.derivations[0].end() && users_.info(std::min(*one, *other)).is_guarded;
  witness.is_guarded = parts_at_guard || guards[0] != guards[1];
  witness.start = users_.lhs(witness.derivations[0].front());
  witness.tokens = yield_of(users_, witness.derivations[0]);
  return witness;
}

std::vector<const Witnesses::Entry*> Witnesses::distinct() const {
  std::vector<const Entry*> sorted;
  for (const auto& [key, entry] : best_) {
    sorted.push_back(&entry);
  }
  const auto is_vague = [](const Entry* entry) {
    return entry->cause.kind == AmbiguityKind::Boundary ||
           entry->cause.kind == AmbiguityKind::OverlappingAlternatives;
  };
  std::ranges::stable_sort(
      sorted, {}, [&](const Entry* entry) { return std::pair(entry->size.tokens, is_vague(entry)); });
  std::set<Parting> explained;
  std::vector<const Entry*> entries;
  for (const Entry* entry : sorted) {
    if (!is_vague(entry) || !explained.contains(entry->parting)) {
      entries.push_back(entry);
    }
    explained.insert(entry->partings.begin(), entry->partings.end());
  }
  return entries;
}

std::vector<AmbiguityWitness> Witnesses::confirmed(std::size_t most) const {
  const std::vector<const Entry*> entries = distinct();
  if (entries.empty()) {
    return {};
  }
  const CykParser counter(users_);
  std::vector<AmbiguityWitness> witnesses;
  // Long witnesses are slow to confirm, and nobody reads a second one.
  for (std::uint64_t shown = 0;
       witnesses.size() < std::min(most, entries.size()) && shown < TreeSize::kBuildLimit / 100;) {
    witnesses.push_back(whole(*entries[witnesses.size()]));
    if (!holds(users_, counter, witnesses.back())) {
      throw std::logic_error("the engines disagree about a witness of ambiguity");
    }
    shown += witnesses.back().derivations[0].size();
  }
  return witnesses;
}

}  // namespace gramprobe::ambiguity
