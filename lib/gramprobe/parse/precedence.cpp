#include "gramprobe/parse/precedence.hpp"

#include <algorithm>
#include <mutex>

#include <fmt/core.h>

#include "gramprobe/analysis/precedence/antlr.hpp"
#include "gramprobe/analysis/precedence/yacc.hpp"
#include "gramprobe/base/distinct.hpp"
#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/lower/marked_grammar.hpp"
#include "gramprobe/parse/engines/earley.hpp"
#include "gramprobe/parse/sitter_parser.hpp"

namespace gramprobe {
namespace {

// Copies of rules grow with the grammar times its levels, or faster, so both time and size are bounded.
constexpr std::uint64_t kRefinementSteps = 300'000'000;
constexpr std::size_t kMostRefinedProductions = 500'000;

/// A value that the first caller makes. If that throws, so does every call.
template <class Value>
class Lazy {
 public:
  template <class Make>
  const Value& get(Make make) {
    const std::scoped_lock lock(mutex_);
    if (!value_ && !failure_) {
      try {
        value_.reset(new Value(make()));
      } catch (const LimitError&) {
        failure_ = std::current_exception();
      }
    }
    if (failure_) {
      std::rethrow_exception(failure_);
    }
    return *value_;
  }

 private:
  std::mutex mutex_;
  std::unique_ptr<const Value> value_;
  std::exception_ptr failure_;
};

LimitError too_large(const std::string& what) {
  return {
      {}, "applying the precedence declarations needs " + what, "`--ignore-precedence` does without them"};
}

bool declares_precedence(const Grammar& grammar) {
  return grammar.precedence_style() != PrecedenceStyle::None &&
         std::ranges::any_of(marked_grammar(grammar).parts().productions,
                             [](const auto& each) { return each.precedence.has_value(); });
}

}  // namespace

struct DeclaredPrecedence::Parts {
  const Sets& sets;
  const Grammar& grammar = sets.grammar();
  bool is_yacc = grammar.precedence_style() == PrecedenceStyle::Yacc;
  bool chooses_trees =
      grammar.lr().is_glr && std::ranges::any_of(grammar.parts().productions, [](const ProductionInfo& each) {
        return each.glr != GlrChoice();
      });
  LrParser bison{grammar};
  std::unique_ptr<SitterParser> sitter =
      grammar.sitter() != nullptr ? std::make_unique<SitterParser>(grammar) : nullptr;
  Lazy<std::vector<Nonterminal>> settled_rules{};
  Lazy<Refinement> refinement{};
  Lazy<Sets> refined_sets{};
  Lazy<EarleyParser> parser{};
};

DeclaredPrecedence::DeclaredPrecedence(const Sets& sets) : parts_(new Parts{sets}) {}

DeclaredPrecedence::~DeclaredPrecedence() = default;

const LrParser& DeclaredPrecedence::bison() const {
  return parts_->bison;
}

const LrTable* DeclaredPrecedence::bison_table() const {
  return parts_->is_yacc ? parts_->bison.table() : nullptr;
}

const std::vector<Nonterminal>& DeclaredPrecedence::settled_rules() const {
  return parts_->settled_rules.get([&] {
    const Grammar& grammar = marked_grammar(parts_->grammar);
    std::vector<Nonterminal> rules;
    if (!declares_precedence(grammar)) {
      return rules;
    }
    if (parts_->is_yacc && bison_table() == nullptr) {
      throw too_large(fmt::format("an {} automaton beyond the limit of about 10,000,000 items",
                                  name_of(grammar.lr().type)));
    }
    for (const Production production :
         parts_->is_yacc ? bison_table()->settled() : antlr_settled_productions(grammar)) {
      if (parts_->is_yacc || parts_->sets.contexts().is_useful(production)) {
        rules.push_back(grammar.info(grammar.lhs(production)).rule);
      }
    }
    sort_distinct(rules);
    return rules;
  });
}

bool DeclaredPrecedence::can_rule_out_sentences() const {
  return parts_->sitter || (parts_->is_yacc && rules_out_trees());
}

bool DeclaredPrecedence::chooses_trees() const {
  return parts_->sitter || parts_->chooses_trees;
}

bool DeclaredPrecedence::settles(Nonterminal start, Tokens sentence, Budget& budget) const {
  if (!chooses_trees()) {
    return false;
  }
  if (parts_->sitter) {
    return parts_->sitter->finds_one_tree(start, sentence, budget);
  }
  const ShiftReduceResult result = parts_->bison.parse(start, sentence, Want::Tree, budget);
  return result.verdict == Verdict::Accepted && !result.is_unsettled;
}

bool DeclaredPrecedence::keeps(DerivationView derivation) const {
  if (parts_->sitter) {
    return parts_->sitter->builds(derivation);
  }
  if (!rules_out_trees()) {
    return true;
  }
  return parts_->is_yacc ? yacc_keeps(*bison_table(), marked_tree(parts_->grammar, derivation))
                         : antlr_keeps(parts_->grammar, derivation);
}

const Refinement& DeclaredPrecedence::refinement() const {
  return parts_->refinement.get([&] {
    Budget budget(kRefinementSteps);
    const Grammar& grammar = parts_->grammar;
    if (!rules_out_trees()) {
      IdVector<Production, Production> origins;
      for (const Production production : grammar.productions()) {
        origins.add(production);
      }
      return Refinement{grammar, std::move(origins)};
    }
    VariantDraft draft = parts_->is_yacc ? yacc_variants(parts_->sets, *bison_table(), budget)
                                         : antlr_variants(grammar, budget);
    if (!budget.exhausted()) {
      draft = minimised(std::move(draft), budget);
    }
    std::size_t productions = 0;
    for (const auto& alternatives : draft.alternatives) {
      productions += alternatives.size();
    }
    if (budget.exhausted() || productions > kMostRefinedProductions + grammar.productions().size()) {
      throw too_large("copies of alternatives beyond the limit of 500,000");
    }
    return refinement_from(grammar, draft);
  });
}

const Sets& DeclaredPrecedence::refined_sets() const {
  return rules_out_trees() ? parts_->refined_sets.get([&] { return Sets(refinement().grammar); })
                           : parts_->sets;
}

ParseResult DeclaredPrecedence::parse(Nonterminal start, Tokens tokens, Want want, Budget& budget) const {
  if (parts_->sitter) {
    return parts_->sitter->parse(start, tokens, want, budget);
  }
  ParseResult bisons;
  if (const LrTable* table = bison_table()) {
    // A GLR parser can be much slower than Earley's, which must still get its turn.
    BudgetShare share(budget, budget.remaining() / (parts_->grammar.lr().is_glr ? 2 : 1));
    bisons = parts_->bison.parse(start, tokens, want, share);
    // A GLR parser accepts without waiting for stacks that would shift the end of the input once more.
    const bool has_seen_all =
        table->leaves_one_tree() || (parts_->grammar.lr().is_glr && parts_->grammar.marked() == nullptr);
    if (bisons.verdict == Verdict::Accepted
            ? (has_seen_all && !bisons.is_ambiguous) || want != Want::TwoTrees
            : bisons.verdict == Verdict::Rejected && has_seen_all && want == Want::Verdict) {
      return bisons;
    }
  }
  ParseResult result =
      parts_->parser.get([&] { return EarleyParser(refined_sets()); }).parse(start, tokens, want, budget);
  if (rules_out_trees()) {
    result.derivation = refinement().original(result.derivation);
    result.second_derivation = refinement().original(result.second_derivation);
  }
  if (bisons.verdict == Verdict::GaveUp && chooses_trees() && want != Want::Verdict &&
      result.verdict == Verdict::Accepted) {
    return bisons;  // Earley's tree may be one that `%dprec` drops.
  }
  if (bisons.verdict != Verdict::Accepted) {
    return result;
  }
  if (result.is_ambiguous) {
    bisons.is_ambiguous = true;
    bisons.second_derivation =
        result.derivation == bisons.derivation ? result.second_derivation : result.derivation;
  }
  return bisons;
}

}  // namespace gramprobe
