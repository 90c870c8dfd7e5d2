#include "gramprobe/decisions/covering.hpp"

#include <algorithm>
#include <set>
#include <unordered_set>
#include <utility>
#include <vector>

#include "gramprobe/base/distinct.hpp"
#include "gramprobe/base/interned_stacks.hpp"

namespace gramprobe {
namespace {

/// Symbols read or opened on one branch of a proof. It bounds the recursion, and is more than the longest
/// alternative of a real grammar inside the deepest chain of its expression rules.
constexpr std::size_t kDeepestProof = 150;

class CoverProver {
 public:
  CoverProver(const Sets& sets, const IdVector<Nonterminal, bool>& is_sealed, Budget& budget)
      : sets_(sets), grammar_(sets.grammar()), is_sealed_(is_sealed), budget_(budget) {}

  bool run(Production covered, std::span<const Production> covers) && {
    Forms forms;
    for (const Production cover : covers) {
      forms.push_back(pushed(kNothing, cover));
    }
    sort_distinct(forms);
    return holds(pushed(kNothing, covered), forms);
  }

 private:
  using Form = Id<struct CoverFormTag>;
  using Forms = std::vector<Form>;  ///< Ascending.
  using Claim = std::pair<Form, Forms>;

  static constexpr Form kNothing{0};

  Form pushed(Form below, Production production) {
    const Symbols rhs = grammar_.rhs(production);
    budget_.spend(rhs.size() + 1);
    for (std::size_t position = rhs.size(); position-- > 0;) {
      below = forms_.push(below, rhs[position], [](std::monostate none) { return none; });
    }
    return below;
  }

  /// A quick test that may say yes in vain. `kEndOfInput` stands for the end of the form.
  [[nodiscard]] bool may_lead_to(Item item, Symbol wanted) const {
    if (sets_.is_nullable_after(item) || wanted == kEndOfInput) {
      return sets_.is_nullable_after(item);
    }
    const TerminalSet& first = sets_.first(wanted);
    return first.empty() || sets_.first_after(item).contains(*first.begin());
  }

  /// What is left of the forms that can begin with `wanted`.
  Forms after(const Forms& forms, Symbol wanted) {
    Forms rests;
    std::unordered_set<Form> seen;
    for (Forms pending = forms; !pending.empty() && budget_.spend();) {
      const Form form = pending.back();
      pending.pop_back();
      const Symbol top = forms_.top(form);
      if (!seen.insert(form).second) {
        continue;
      }
      if (top == wanted) {
        rests.push_back(forms_.pop(form));
      } else if (top.is_nonterminal() && !is_sealed_[top.nonterminal()]) {
        open(form, wanted, pending);
      }
    }
    sort_distinct(rests);
    return rests;
  }

  void open(Form form, Symbol wanted, Forms& pending) {
    constexpr std::size_t kTestsInAStep = 8;  // A test is a bit's look-up, and a step a hash table's.
    const std::span<const Production> productions = grammar_.alternatives(forms_.top(form).nonterminal());
    budget_.spend(productions.size() / kTestsInAStep);
    for (const Production production : productions) {
      if (may_lead_to(grammar_.first_item(production), wanted)) {
        pending.push_back(pushed(forms_.pop(form), production));
      }
    }
  }

  bool holds(Form form, const Forms& covers) {
    if (covers.empty() || !budget_.spend(covers.size())) {
      return false;
    }
    if (std::ranges::binary_search(covers, form)) {
      return true;
    }
    if (form == kNothing) {
      return !after(covers, kEndOfInput).empty();
    }
    const Claim claim{form, covers};
    if (supposed_.contains(claim)) {
      return true;
    }
    if (depth_ == kDeepestProof || failed_.contains(claim)) {
      return false;
    }
    const std::size_t older = in_order_.size();
    in_order_.push_back(supposed_.insert(claim).first);
    ++depth_;
    const bool is_proved =
        holds(forms_.pop(form), after(covers, forms_.top(form))) || holds_opened(form, covers);
    --depth_;
    if (!is_proved) {
      // Whatever was proved since may have relied on this claim.
      for (; in_order_.size() > older; in_order_.pop_back()) {
        supposed_.erase(in_order_.back());
      }
      failed_.insert(claim);
    }
    return is_proved;
  }

  bool holds_opened(Form form, const Forms& covers) {
    const Symbol top = forms_.top(form);
    return top.is_nonterminal() &&
           std::ranges::all_of(grammar_.alternatives(top.nonterminal()), [&](Production production) {
             return !sets_.yields().of(production).exists() ||
                    holds(pushed(forms_.pop(form), production), covers);
           });
  }

  const Sets& sets_;
  const Grammar& grammar_;
  const IdVector<Nonterminal, bool>& is_sealed_;
  Budget& budget_;
  InternedStacks<Form, Symbol> forms_;
  std::set<Claim> supposed_;  ///< Those under way, and those proved from them.
  std::vector<std::set<Claim>::iterator> in_order_;
  std::set<Claim> failed_;
  std::size_t depth_ = 0;
};

}  // namespace

bool prove_covered(const Sets& sets, Production covered, std::span<const Production> covers,
                   const IdVector<Nonterminal, bool>& is_sealed, Budget& budget) {
  return CoverProver(sets, is_sealed, budget).run(covered, covers);
}

}  // namespace gramprobe
