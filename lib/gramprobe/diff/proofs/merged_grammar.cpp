#include "gramprobe/diff/proofs/merged_grammar.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <string>

#include "gramprobe/base/distinct.hpp"

namespace gramprobe::diff {
namespace {

using Class = Nonterminal;  ///< A class becomes a nonterminal of the merged grammar.
using Signature = std::vector<std::vector<Symbol>>;

GrammarParts over_letters(std::size_t count) {
  GrammarParts parts;
  for (std::size_t letter = 0; letter < count; ++letter) {
    parts.terminals.add({.name = "t" + std::to_string(letter)});
  }
  return parts;
}

Nonterminal add_nonterminal(GrammarParts& parts) {
  return parts.add_rule(std::to_string(parts.nonterminals.size()));
}

/// Appends one side's rules, and returns the number of its first nonterminal.
std::size_t add_side(const GrammarPair& pair, Version version, GrammarParts& parts) {
  const Grammar& grammar = pair.side(version).plain_grammar();
  const std::size_t base = parts.nonterminals.size();
  while (parts.nonterminals.size() < base + grammar.nonterminals().size()) {
    add_nonterminal(parts);
  }
  IdVector<Terminal, std::vector<Symbol>> letters(grammar.terminals().size());
  for (std::size_t letter = 0; letter < pair.tokens().letters.size(); ++letter) {
    if (const std::optional<Terminal> token = pair.tokens().letters[letter].tokens[version]) {
      letters[*token].emplace_back(Terminal(letter + 1));
    }
  }
  for (std::vector<Symbol>& choices : letters) {
    if (choices.size() != 1) {
      const Nonterminal any = add_nonterminal(parts);
      for (const Symbol letter : choices) {
        parts.productions.add({.lhs = any, .rhs = {letter}});
      }
      choices = {any};
    }
  }
  for (const Production production : grammar.productions()) {
    ProductionInfo copy{.lhs = Nonterminal(base + grammar.lhs(production).index())};
    for (const Symbol symbol : grammar.rhs(production)) {
      copy.rhs.push_back(symbol.is_terminal() ? letters[symbol.terminal()].front()
                                              : Nonterminal(base + symbol.nonterminal().index()));
    }
    parts.productions.add(std::move(copy));
  }
  return base;
}

class Merger {
 public:
  explicit Merger(const Grammar& grammar)
      : grammar_(grammar),
        yields_(grammar),
        classes_(grammar.nonterminals().size()),
        sizes_(1, grammar.nonterminals().size()) {}

  [[nodiscard]] Class class_of(Nonterminal symbol) const { return classes_[symbol]; }

  /// It ends because each round that leaves work has made a new class.
  bool run(Budget& budget) {
    std::vector<Nonterminal> stale;
    for (const Nonterminal symbol : grammar_.nonterminals()) {
      stale.push_back(symbol);
    }
    while (!stale.empty()) {
      std::map<Class, Groups> groups;
      for (const Nonterminal symbol : stale) {
        Signature signature = signature_of(symbol);
        if (!budget.spend(signature.size() + 1)) {
          return false;
        }
        groups[classes_[symbol]][std::move(signature)].push_back(symbol);
      }
      stale.clear();
      for (const auto& [id, parts] : groups) {
        split(id, parts, stale);
      }
      sort_distinct(stale);
    }
    return true;
  }

  void write(GrammarParts& parts) const {
    while (parts.nonterminals.size() < sizes_.size()) {
      add_nonterminal(parts);
    }
    IdVector<Class, bool> is_written(sizes_.size());
    for (const Nonterminal symbol : grammar_.nonterminals()) {
      if (!is_written[classes_[symbol]]) {
        is_written[classes_[symbol]] = true;
        for (std::vector<Symbol>& rhs : signature_of(symbol)) {
          parts.productions.add({.lhs = classes_[symbol], .rhs = std::move(rhs)});
        }
      }
    }
  }

 private:
  using Groups = std::map<Signature, std::vector<Nonterminal>>;

  [[nodiscard]] Signature signature_of(Nonterminal symbol) const {
    Signature signature;
    for (const Production production : grammar_.alternatives(symbol)) {
      if (yields_.of(production).exists()) {
        std::vector<Symbol>& rhs = signature.emplace_back();
        for (const Symbol each : grammar_.rhs(production)) {
          rhs.push_back(each.is_terminal() ? each : classes_[each.nonterminal()]);
        }
      }
    }
    sort_distinct(signature);
    return signature;
  }

  /// A stale signature names a class that is newer than any in the others, so it is none of theirs. If all
  /// members were stale, the largest group keeps the number.
  void split(Class id, const Groups& groups, std::vector<Nonterminal>& stale) {
    std::size_t total = 0;
    const std::vector<Nonterminal>* largest = &groups.begin()->second;
    for (const auto& [signature, members] : groups) {
      total += members.size();
      largest = members.size() > largest->size() ? &members : largest;
    }
    const std::vector<Nonterminal>* staying = total == sizes_[id] ? largest : nullptr;
    for (const auto& [signature, members] : groups) {
      if (&members != staying) {
        sizes_[id] -= members.size();
        move_to(sizes_.add(members.size()), members, stale);
      }
    }
  }

  void move_to(Class id, const std::vector<Nonterminal>& members, std::vector<Nonterminal>& stale) {
    for (const Nonterminal member : members) {
      classes_[member] = id;
      for (const Item use : grammar_.uses(member)) {
        if (const Production production = grammar_.production_of(use); yields_.of(production).exists()) {
          stale.push_back(grammar_.lhs(production));
        }
      }
    }
  }

  const Grammar& grammar_;
  ShortestYields yields_;
  IdVector<Nonterminal, Class> classes_;
  IdVector<Class, std::size_t> sizes_;
};

using ClassOf = std::function<Class(Version, Nonterminal)>;
using Kin = Both<std::vector<Class>>;

std::map<std::uint64_t, Kin> kin_of(const GrammarPair& pair, const ClassOf& class_of) {
  std::map<std::uint64_t, Kin> kin;
  for (const Version version : kVersions) {
    const Grammar& plain = pair.side(version).plain_grammar();
    for (const Nonterminal symbol : plain.nonterminals()) {
      // Precedence adds copies after the grammar's own nonterminals.
      const IdVector<Nonterminal, std::uint64_t>& kinships = pair.changes(version).kinships;
      const bool is_variant = plain.info(symbol).construct == Construct::Variant;
      if ((is_variant || symbol.index() < kinships.size()) && !plain.alternatives(symbol).empty()) {
        kin[kinships[is_variant ? plain.info(symbol).rule : symbol]][version].push_back(
            class_of(version, symbol));
      }
    }
  }
  return kin;
}

void add_guesses(const Kin& kin, MergedGrammar& merged) {
  constexpr std::size_t kMostGuesses = 2'000;
  if (kin.before.size() * kin.after.size() > kMostGuesses) {
    return;
  }
  for (const Version version : kVersions) {
    for (const Class symbol : kin[version]) {
      std::ranges::remove_copy(kin[other_than(version)], std::back_inserter(merged.guesses[version][symbol]),
                               symbol);
    }
  }
}

void add_claims(const GrammarPair& pair, Version version, const ClassOf& class_of, MergedGrammar& merged) {
  for (const Nonterminal start : pair.side(version).grammar().starts()) {
    Claim claim{.own_start = start, .start = class_of(version, start)};
    for (const Nonterminal rival : pair.changes(version).rival_starts[start]) {
      claim.rivals.push_back(class_of(other_than(version), rival));
      merged.guesses[version][claim.start].push_back(claim.rivals.back());
    }
    merged.claims[version].push_back(std::move(claim));
  }
  for (std::vector<Nonterminal>& guesses : merged.guesses[version]) {
    sort_distinct(guesses);
  }
}

}  // namespace

std::optional<MergedGrammar> merge_grammars(const GrammarPair& pair, Budget& budget) {
  GrammarParts apart = over_letters(pair.tokens().letters.size());
  GrammarParts parts = apart;
  const Both<std::size_t> bases{add_side(pair, Version::Old, apart), add_side(pair, Version::New, apart)};
  apart.starts = parts.starts = {Nonterminal(0)};
  const Grammar both(std::move(apart));
  Merger merger(both);
  if (!merger.run(budget)) {
    return std::nullopt;
  }
  merger.write(parts);

  const IdVector<Nonterminal, std::vector<Nonterminal>> none(parts.nonterminals.size());
  MergedGrammar merged{.grammar = Grammar(std::move(parts)), .guesses = {none, none}};
  const ClassOf class_of = [&](Version version, Nonterminal symbol) {
    return merger.class_of(Nonterminal(bases[version] + symbol.index()));
  };
  for (const auto& [kinship, kin] : kin_of(pair, class_of)) {
    add_guesses(kin, merged);
  }
  for (const Version version : kVersions) {
    add_claims(pair, version, class_of, merged);
    for (const Nonterminal symbol : pair.side(version).grammar().nonterminals()) {
      merged.classes[version].add(class_of(version, symbol));
    }
  }
  return merged;
}

}  // namespace gramprobe::diff
