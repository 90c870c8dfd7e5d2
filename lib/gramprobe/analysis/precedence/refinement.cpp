#include "gramprobe/analysis/precedence/refinement.hpp"

#include <algorithm>
#include <optional>

#include <fmt/core.h>

#include "gramprobe/base/digraph.hpp"
#include "gramprobe/base/tuple_set.hpp"

namespace gramprobe {
namespace {

using DraftAlternative = VariantDraft::Alternative;
using Classes = IdVector<Variant, std::uint32_t>;

void drop_unproductive(VariantDraft& draft) {
  HornClauses<Variant> clauses(draft.origins.size());
  for (const Variant variant : draft.origins.ids()) {
    for (const DraftAlternative& alternative : draft.alternatives[variant]) {
      clauses.add(variant, alternative.children);
    }
  }
  const std::vector<bool> is_productive = std::move(clauses).solve();
  for (std::vector<DraftAlternative>& alternatives : draft.alternatives) {
    std::erase_if(alternatives, [&](const DraftAlternative& alternative) {
      return !std::ranges::all_of(alternative.children,
                                  [&](Variant child) { return is_productive[child.index()]; });
    });
  }
}

/// Moore's algorithm. Each pass but the last adds a class, so there are at most as many as variants.
Classes equivalent_variants(const VariantDraft& draft, Budget& budget) {
  Classes classes;
  for (const Nonterminal origin : draft.origins) {
    classes.add(origin.index());
  }
  std::vector<std::uint32_t> signature;
  for (std::size_t count = 0; !budget.exhausted();) {
    TupleSet signatures;
    Classes finer;
    for (const Variant variant : classes.ids()) {
      signature.assign(1, classes[variant]);
      for (const DraftAlternative& alternative : draft.alternatives[variant]) {
        signature.push_back(alternative.origin.index());
        signature.push_back(alternative.mark);
        for (const Variant child : alternative.children) {
          signature.push_back(classes[child]);
        }
      }
      budget.spend(4 + signature.size() / 2);
      finer.add(signatures.add(signature).number);
    }
    classes = std::move(finer);
    if (std::exchange(count, signatures.size()) == signatures.size()) {
      break;
    }
  }
  return classes;
}

}  // namespace

Derivation Refinement::original(DerivationView derivation) const {
  Derivation result(derivation.size());
  std::ranges::transform(derivation, result.begin(),
                         [&](Production production) { return origins[production]; });
  return result;
}

VariantDraft minimised(VariantDraft draft, Budget& budget) {
  drop_unproductive(draft);
  const Classes classes = equivalent_variants(draft, budget);
  VariantDraft result;
  if (budget.exhausted()) {
    return result;
  }
  std::vector<std::optional<Variant>> renamed(classes.size());
  const auto rename = [&](Variant variant) {
    std::optional<Variant>& name = renamed[classes[variant]];
    if (!name) {
      name = result.origins.add(draft.origins[variant]);
      result.alternatives.add(std::move(draft.alternatives[variant]));
    }
    return *name;
  };
  std::ranges::transform(draft.starts, std::back_inserter(result.starts), rename);
  for (Variant variant; variant.index() < result.origins.size(); variant = variant.next()) {
    std::vector<DraftAlternative> alternatives = std::move(result.alternatives[variant]);
    for (DraftAlternative& alternative : alternatives) {
      std::ranges::transform(alternative.children, alternative.children.begin(), rename);
    }
    result.alternatives[variant] = std::move(alternatives);
  }
  return result;
}

Refinement refinement_from(const Grammar& grammar, const VariantDraft& draft) {
  GrammarParts parts{.terminals = grammar.parts().terminals,
                     .nonterminals = grammar.parts().nonterminals,
                     .starts = grammar.parts().starts,
                     .is_character_level = grammar.is_character_level()};
  // `minimised` numbers the start variants first, so they get their origins' own ids.
  IdVector<Variant, Nonterminal> symbols;
  IdVector<Nonterminal, std::size_t> copies(parts.nonterminals.size());
  for (const Nonterminal origin : draft.origins) {
    if (copies[origin]++ == 0) {
      symbols.add(origin);
      continue;
    }
    NonterminalInfo info = grammar.info(origin);
    info.name = fmt::format("{}#p{}", info.name, copies[origin]);
    info.construct = info.construct == Construct::Rule ? Construct::Variant : info.construct;
    symbols.add(parts.nonterminals.add(std::move(info)));
  }
  IdVector<Production, Production> origins;
  for (const Variant variant : draft.origins.ids()) {
    for (const DraftAlternative& alternative : draft.alternatives[variant]) {
      ProductionInfo info = grammar.info(alternative.origin);
      info.lhs = symbols[variant];
      info.precedence.reset();
      auto child = alternative.children.begin();
      for (Symbol& symbol : info.rhs) {
        symbol = symbol.is_nonterminal() ? Symbol(symbols[*child++]) : symbol;
      }
      parts.productions.add(std::move(info));
      origins.add(alternative.origin);
    }
  }
  return {Grammar(std::move(parts)), std::move(origins)};
}

}  // namespace gramprobe
