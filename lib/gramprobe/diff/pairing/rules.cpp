#include "gramprobe/diff/pairing/rules.hpp"

#include <algorithm>
#include <map>
#include <string>
#include <unordered_set>

#include "gramprobe/base/ascii.hpp"
#include "gramprobe/base/random.hpp"
#include "gramprobe/generate/sample/usable_rules.hpp"

namespace gramprobe::diff {
namespace {

using Hash = std::uint64_t;

Hash combined(Hash left, Hash right) {
  return mix_bits(mix_bits(left + 1) ^ right);
}

Hash hash_of(const std::optional<Precedence>& precedence) {
  return precedence ? combined(precedence->level, static_cast<Hash>(precedence->associativity)) : 0;
}

/// `<if-statement>` and `IfStatement` both give `ifstatement`.
std::string folded(const std::string& name) {
  std::string letters = lower_case(name);
  std::erase_if(letters,
                [](unsigned char byte) { return byte < 0x80 && byte != '\'' && !is_alphanumeric(byte); });
  return letters;
}

class RulePairer {
 public:
  RulePairer(const Sides& sides, const TokenPairing& tokens) : sides_(sides), tokens_(tokens) {
    for (const Version version : kVersions) {
      const std::size_t count = grammar(version).nonterminals().size();
      changes_[version].counterparts = IdVector<Nonterminal, std::optional<Nonterminal>>(count);
      changes_[version].rival_starts = IdVector<Nonterminal, std::vector<Nonterminal>>(count);
      changes_[version].is_paired_start = IdVector<Nonterminal, bool>(count);
    }
  }

  Both<RuleChanges> run() {
    pair_starts();
    pair_by([&](Version version, Nonterminal rule) { return grammar(version).name(rule); });
    pair_by([&](Version version, Nonterminal rule) { return folded(grammar(version).name(rule)); });
    hash_helpers();
    pair_by([&](Version version, Nonterminal rule) { return shape_of(version, rule, true); });
    hash_helpers();
    for (const Version version : kVersions) {
      find_changes(version);
      find_kinships(version);
    }
    return std::move(changes_);
  }

 private:
  [[nodiscard]] const Grammar& grammar(Version version) const { return sides_[version]->grammar(); }

  /// Calls `pair` for each key that exactly one of the candidates has on each side.
  template <class KeyOf, class Pair>
  static void match(const Both<std::vector<Nonterminal>>& candidates, KeyOf key_of, Pair pair) {
    std::map<decltype(key_of(Version::Old, Nonterminal())), Both<std::vector<Nonterminal>>> groups;
    for (const Version version : kVersions) {
      for (const Nonterminal rule : candidates[version]) {
        groups[key_of(version, rule)][version].push_back(rule);
      }
    }
    for (const auto& [key, group] : groups) {
      if (group.before.size() == 1 && group.after.size() == 1) {
        pair(Both<Nonterminal>{group.before.front(), group.after.front()});
      }
    }
  }

  template <class KeyOf>
  void pair_by(KeyOf key_of) {
    Both<std::vector<Nonterminal>> free;
    for (const Version version : kVersions) {
      for (const Nonterminal rule : grammar(version).nonterminals()) {
        if (!grammar(version).is_helper(rule) && !changes_[version].counterparts[rule]) {
          free[version].push_back(rule);
        }
      }
    }
    match(free, key_of, [&](const Both<Nonterminal>& rules) {
      changes_.before.counterparts[rules.before] = rules.after;
      changes_.after.counterparts[rules.after] = rules.before;
    });
  }

  template <class KeyOf>
  void pair_starts_by(KeyOf key_of) {
    Both<std::vector<Nonterminal>> free;
    for (const Version version : kVersions) {
      std::ranges::copy_if(grammar(version).starts(), std::back_inserter(free[version]),
                           [&](Nonterminal start) { return !changes_[version].is_paired_start[start]; });
    }
    match(free, key_of, [&](const Both<Nonterminal>& starts) {
      for (const Version version : kVersions) {
        changes_[version].rival_starts[starts[version]] = {starts[other_than(version)]};
        changes_[version].is_paired_start[starts[version]] = true;
      }
    });
  }

  void pair_starts() {
    const auto name_of = [&](Version version, Nonterminal start) {
      return grammar(version).name(grammar(version).info(start).rule);
    };
    pair_starts_by(name_of);
    pair_starts_by([&](Version version, Nonterminal start) { return folded(name_of(version, start)); });
    pair_starts_by([](Version, Nonterminal) { return 0; });
    for (const Version version : kVersions) {
      const std::span<const Nonterminal> others = grammar(other_than(version)).starts();
      for (const Nonterminal start : grammar(version).starts()) {
        if (!changes_[version].is_paired_start[start]) {
          changes_[version].rival_starts[start].assign(others.begin(), others.end());
        }
      }
    }
  }

  /// Equal for a token or rule and its counterpart. Rules without one all look alike.
  [[nodiscard]] Hash name_hash(Version version, Symbol symbol) const {
    if (symbol.is_terminal()) {
      const std::optional<Terminal> partner = tokens_.partners[version][symbol.terminal()];
      return version == Version::Old ? combined(1, symbol.terminal().index())
                                     : combined(partner ? 1 : 2, partner.value_or(symbol.terminal()).index());
    }
    const Nonterminal rule = grammar(version).info(symbol.nonterminal()).rule;
    const std::optional<Nonterminal> counterpart = changes_[version].counterparts[rule];
    return counterpart ? combined(3, (version == Version::Old ? rule : *counterpart).index()) : 4;
  }

  [[nodiscard]] bool is_construct(Version version, Symbol symbol) const {
    return symbol.is_nonterminal() && grammar(version).is_helper(symbol.nonterminal()) &&
           grammar(version).info(symbol.nonterminal()).construct != Construct::Variant;
  }

  [[nodiscard]] Hash shape_of(Version version, Production production, bool looks_into_helpers) const {
    Hash hash = 0;
    for (const Symbol symbol : grammar(version).rhs(production)) {
      if (!is_construct(version, symbol)) {
        hash = combined(hash, name_hash(version, symbol));
      } else if (looks_into_helpers && symbol != grammar(version).lhs(production)) {
        hash = combined(hash, helper_shapes_[version][symbol.nonterminal()]);
      } else {
        hash = combined(hash, static_cast<Hash>(grammar(version).info(symbol.nonterminal()).construct));
      }
    }
    return hash;
  }

  /// A sum, so that the order of the alternatives does not count.
  [[nodiscard]] Hash shape_of(Version version, Nonterminal symbol, bool looks_into_helpers) const {
    Hash hash = 0;
    for (const Production production : grammar(version).alternatives(symbol)) {
      hash += mix_bits(shape_of(version, production, looks_into_helpers) + 1);
    }
    return hash;
  }

  void hash_helpers() {
    for (const Version version : kVersions) {
      helper_shapes_[version] = {};
      for (const Nonterminal symbol : grammar(version).nonterminals()) {
        helper_shapes_[version].add(is_construct(version, symbol) ? shape_of(version, symbol, false) : 0);
      }
    }
  }

  [[nodiscard]] Hash signature(Version version, Production production) const {
    const Nonterminal lhs = grammar(version).lhs(production);
    const bool is_set = grammar(version).info(lhs).construct == Construct::Set;  // Rules share their sets.
    const Hash owner = is_set ? 0 : combined(name_hash(version, lhs), is_construct(version, lhs) ? 1 : 0);
    return combined(owner, shape_of(version, production, true));
  }

  [[nodiscard]] Hash ranked_signature(Version version, Production production) const {
    Hash hash =
        combined(signature(version, production), hash_of(grammar(version).info(production).precedence));
    for (const Symbol symbol : grammar(version).rhs(production)) {
      hash = combined(
          hash, symbol.is_terminal() ? hash_of(grammar(version).info(symbol.terminal()).precedence) : 0);
    }
    return hash;
  }

  void find_changes(Version version) {
    const Version other = other_than(version);
    std::unordered_set<Hash> known;
    for (const Production production : useful_productions(sides_[other]->sets())) {
      known.insert({signature(other, production), ranked_signature(other, production)});
    }
    RuleChanges& changes = changes_[version];
    for (const Production production : grammar(version).productions()) {
      const Nonterminal lhs = grammar(version).lhs(production);
      const bool is_new_start = !changes.rival_starts[lhs].empty() && !changes.is_paired_start[lhs];
      changes.is_changed.add(!known.contains(signature(version, production)));
      if ((is_new_start || !known.contains(ranked_signature(version, production))) &&
          sides_[version]->sets().contexts().is_useful(production)) {
        changes.suspects.push_back(production);
      }
    }
  }

  /// Equal for rules that begin with the same tokens and have as short a sentence.
  [[nodiscard]] Hash likeness(Version version, Nonterminal rule) const {
    constexpr std::size_t kMostTokensHashed = 500;
    const Sets& sets = sides_[version]->sets();
    const Tokens first = sets.first(rule).tokens();
    Hash hash = mix_bits(sets.yields().of(rule).tokens);
    for (const Terminal token : first.size() <= kMostTokensHashed ? first : Tokens()) {
      hash += name_hash(version, token);
    }
    return hash;
  }

  /// The nth construct of one shape in a rule is akin to the nth in its counterpart.
  void find_kinships(Version version) {
    std::map<Hash, Hash> occurrences;
    for (const Nonterminal symbol : grammar(version).nonterminals()) {
      Hash hash = name_hash(version, symbol);
      if (is_construct(version, symbol)) {
        hash = combined(hash, helper_shapes_[version][symbol]);
        hash = combined(hash, occurrences[hash]++);
      } else if (!changes_[version].counterparts[grammar(version).info(symbol).rule]) {
        hash = likeness(version, symbol);
      }
      changes_[version].kinships.add(hash);
    }
  }

  const Sides& sides_;
  const TokenPairing& tokens_;
  Both<RuleChanges> changes_;
  Both<IdVector<Nonterminal, Hash>> helper_shapes_;
};

}  // namespace

Both<RuleChanges> pair_rules(const Sides& sides, const TokenPairing& tokens) {
  return RulePairer(sides, tokens).run();
}

}  // namespace gramprobe::diff
