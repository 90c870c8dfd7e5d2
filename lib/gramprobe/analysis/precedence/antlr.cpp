#include "gramprobe/analysis/precedence/antlr.hpp"

#include <algorithm>
#include <limits>
#include <optional>

#include "gramprobe/base/tuple_set.hpp"

namespace gramprobe {
namespace {

/// Where an operand stands.
struct Bounds {
  std::uint32_t least = 0;  ///< The level of the call that it starts.
  std::uint32_t next = 0;   ///< The level of the operator that comes after it; 0 for none.
};

struct Operator {
  std::uint32_t level = 0;
  bool has_left = false;
  bool has_right = false;
  std::uint32_t right_call = 0;

  [[nodiscard]] bool fits(Bounds bounds) const {
    return (!has_left || level >= bounds.least) && (!has_right || right_call > bounds.next);
  }

  [[nodiscard]] Bounds operand(Bounds bounds, std::size_t position, std::size_t length) const {
    if (has_left && position == 0) {
      return {bounds.least, level};
    }
    return has_right && position + 1 == length ? Bounds{right_call, bounds.next} : Bounds{};
  }
};

Operator operator_of(const Grammar& grammar, Production production) {
  const std::optional<Precedence>& precedence = grammar.info(production).precedence;
  const Symbols rhs = grammar.rhs(production);
  if (!precedence || rhs.size() < 2) {
    return {};
  }
  const auto is_operand = [&](Symbol symbol) {
    if (symbol.is_terminal()) {
      return false;
    }
    const NonterminalInfo& info = grammar.info(symbol.nonterminal());
    return info.rule == grammar.info(grammar.lhs(production)).rule &&
           (info.construct == Construct::Rule || info.construct == Construct::Variant);
  };
  const bool has_left = is_operand(rhs.front());
  const bool groups_left = has_left && precedence->associativity != Associativity::Right;
  const bool has_right = is_operand(rhs.back()) && precedence->associativity != Associativity::Unstated;
  return {precedence->level, has_left, has_right, precedence->level + (groups_left ? 1 : 0)};
}

class VariantBuilder {
 public:
  explicit VariantBuilder(const Grammar& grammar)
      : grammar_(grammar), loosest_(grammar.nonterminals().size()) {
    for (const Production production : grammar.productions()) {
      const Operator each = operator_of(grammar, production);
      Loosest& loosest = loosest_[grammar.info(grammar.lhs(production)).rule];
      if (each.has_left != each.has_right) {
        std::uint32_t& level = each.has_left ? loosest.suffix : loosest.prefix;
        level = std::min(level, each.level);
      }
    }
  }

  VariantDraft run(Budget& budget) && {
    for (const Nonterminal start : grammar_.starts()) {
      draft_.starts.push_back(variant_for(start, {}));
    }
    for (Variant variant; variant.index() < draft_.origins.size() && !budget.exhausted();
         variant = variant.next()) {
      const Bounds bounds{keys_[variant.index()][1], keys_[variant.index()][2]};
      std::vector<VariantDraft::Alternative> alternatives;
      for (const Production production : grammar_.alternatives(draft_.origins[variant])) {
        budget.spend(VariantDraft::steps_for(grammar_.rhs(production).size()));
        if (const Operator each = operator_of(grammar_, production); each.fits(bounds)) {
          alternatives.push_back({production, children(production, each, bounds)});
        }
      }
      draft_.alternatives.add(std::move(alternatives));
    }
    return std::move(draft_);
  }

 private:
  struct Loosest {
    std::uint32_t prefix = std::numeric_limits<std::uint32_t>::max();
    std::uint32_t suffix = std::numeric_limits<std::uint32_t>::max();
  };

  std::vector<Variant> children(Production production, const Operator& each, Bounds bounds) {
    const Symbols rhs = grammar_.rhs(production);
    std::vector<Variant> result;
    for (std::size_t position = 0; position < rhs.size(); ++position) {
      if (rhs[position].is_nonterminal()) {
        result.push_back(
            variant_for(rhs[position].nonterminal(), each.operand(bounds, position, rhs.size())));
      }
    }
    return result;
  }

  /// A binary operator that meets the tighter bound meets the looser one too. So the looser bound matters
  /// only if a prefix or suffix operator can get past the tighter one.
  Variant variant_for(Nonterminal symbol, Bounds bounds) {
    const Loosest& loosest = loosest_[grammar_.info(symbol).rule];
    if (bounds.least <= bounds.next && bounds.next <= loosest.suffix) {
      bounds.least = bounds.next;
    } else if (bounds.next < bounds.least && bounds.next < loosest.prefix) {
      bounds.next = 0;
    }
    const auto [number, is_new] = keys_.add({symbol.index(), bounds.least, bounds.next});
    if (is_new) {
      draft_.origins.add(symbol);
    }
    return Variant(number);
  }

  const Grammar& grammar_;
  IdVector<Nonterminal, Loosest> loosest_;
  TupleSet keys_;
  VariantDraft draft_;
};

}  // namespace

std::optional<std::uint32_t> antlr_operand_level(const Grammar& grammar, Production production) {
  const Operator each = operator_of(grammar, production);
  return each.has_right ? std::optional(each.right_call) : std::nullopt;
}

std::vector<Production> antlr_settled_productions(const Grammar& grammar) {
  std::vector<Production> settled;
  for (const Production production : grammar.productions()) {
    if (operator_of(grammar, production).has_right) {
      settled.push_back(production);
    }
  }
  return settled;
}

bool antlr_keeps(const Grammar& grammar, DerivationView derivation) {
  std::vector<Bounds> pending(1);
  for (const Production production : derivation) {
    const Bounds bounds = pending.back();
    pending.pop_back();
    const Operator each = operator_of(grammar, production);
    if (!each.fits(bounds)) {
      return false;
    }
    const Symbols rhs = grammar.rhs(production);
    for (std::size_t position = rhs.size(); position-- > 0;) {
      if (rhs[position].is_nonterminal()) {
        pending.push_back(each.operand(bounds, position, rhs.size()));
      }
    }
  }
  return true;
}

VariantDraft antlr_variants(const Grammar& grammar, Budget& budget) {
  return VariantBuilder(grammar).run(budget);
}

}  // namespace gramprobe
