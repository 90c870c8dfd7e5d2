#include "gramprobe/ambiguity/ambiguity.hpp"

#include <algorithm>
#include <stdexcept>

#include <fmt/core.h>

#include "gramprobe/ambiguity/both_ends.hpp"
#include "gramprobe/ambiguity/by_length.hpp"
#include "gramprobe/ambiguity/evident.hpp"
#include "gramprobe/ambiguity/lost_sentences.hpp"
#include "gramprobe/ambiguity/portfolio.hpp"
#include "gramprobe/ambiguity/product_proof.hpp"
#include "gramprobe/ambiguity/product_search.hpp"
#include "gramprobe/ambiguity/random_forms.hpp"
#include "gramprobe/analysis/sitter/survey.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/parse/engines/glr.hpp"
#include "gramprobe/parse/precedence.hpp"

namespace gramprobe {
namespace {

using namespace ambiguity;

constexpr std::uint64_t kStepsPerWitness = 10'000'000;  ///< Witnesses are short; this is a tenth of a second.

/// Resolvers do not count here: they choose one tree, and the other is still there.
bool is_ll1(const Sets& sets) {
  const Grammar& grammar = sets.grammar();
  IdVector<Terminal, std::optional<Nonterminal>> last_row(grammar.terminals().size());
  for (const Nonterminal symbol : grammar.nonterminals()) {
    if (grammar.alternatives(symbol).size() < 2) {
      continue;
    }
    for (const Production production : grammar.alternatives(symbol)) {
      for (const Terminal token : sets.predict(production)) {
        if (std::exchange(last_row[token], symbol) == symbol) {
          return false;
        }
      }
    }
  }
  return true;
}

/// Sets up the methods for a grammar in which precedence, if it counts, has become plain rules.
class Investigation {
 public:
  Investigation(const Sets& sets, Witnesses& witnesses, const AmbiguityOptions& options)
      : sets_(sets), options_(options), portfolio_(witnesses, options, sets.grammar().items().size()) {}

  void run(AmbiguityResult& result) {
    portfolio_.take(find_evident(sets_, options_.most_witnesses));
    // The automaton of a large grammar is dear, and a witness from a first round may make it needless.
    const bool is_large = sets_.grammar().items().size() > kLargeGrammar;
    if (!is_large) {
      build_table();
    }
    if (!has_no_conflict()) {
      add_plain_methods();
    }
    if (is_large && portfolio_.goes_on()) {
      portfolio_.play_round();
      build_table();
    }
    if (has_no_conflict()) {
      portfolio_.take({.proof = std::string(name_of(automaton_->type()))});
    } else if (table_) {
      add_product_methods();
    }
    if (portfolio_.goes_on()) {
      portfolio_.add(match_both_ends(sets_, memory_part()));
    }
    while (portfolio_.goes_on()) {
      choose_suspects();
      portfolio_.play_round();
    }
    portfolio_.conclude(result);
  }

 private:
  static constexpr std::size_t kLargeGrammar = 3000;

  [[nodiscard]] bool has_no_conflict() const { return table_ && table_->conflicts().empty(); }

  /// Tables double as they grow, and for a moment both sizes exist; hence the small parts.
  [[nodiscard]] std::size_t memory_part() const { return options_.memory_bytes / 10; }

  /// The declared type may give a proof. If not, the searches are quicker on the fewer states of LALR(1).
  void build_table() {
    const LrType declared = sets_.grammar().lr().type;
    build_table(declared);
    if (declared != LrType::Lalr && !has_no_conflict()) {
      build_table(LrType::Lalr);
    }
  }

  void build_table(LrType type) {
    table_.reset();
    const std::uint64_t affordable = options_.memory_bytes / 4;
    Budget budget = portfolio_.standing().has_witness() ? portfolio_.half_of_rest()
                                                        : Budget(affordable, options_.effort.deadline);
    automaton_ = LrAutomaton::build(sets_.grammar(), type, ShortestYields::ErrorToken::HasNoYield, budget);
    if (automaton_) {
      table_.emplace(*automaton_, LrTable::Declarations::Ignored);
    }
  }

  void add_plain_methods() {
    representatives_ = find_representatives(sets_);
    portfolio_.add(search_by_length(sets_, representatives_, 2 * memory_part()));
    portfolio_.add(search_random_forms(sets_, suspects_, Random(options_.effort.seed)));
  }

  void add_product_methods() {
    tables_.emplace(sets_, representatives_, *table_);
    portfolio_.add(prove_by_product(*tables_, memory_part()));
    portfolio_.add(search_shortest_meeting(*tables_, 2 * memory_part()));
    portfolio_.add(search_each_conflict(*tables_, memory_part()));
  }

  /// Every ambiguous sentence has a tree with the reduction of a conflict that is not harmless.
  void choose_suspects() {
    suspects_.clear();
    if (!tables_) {
      return;
    }
    for (const ConflictId id : tables_->conflicts()) {
      if (!portfolio_.standing().is_harmless(id)) {
        suspects_.push_back(tables_->conflict(id).production);
      }
    }
  }

  const Sets& sets_;
  const AmbiguityOptions& options_;
  Representatives representatives_;
  std::unique_ptr<const LrAutomaton> automaton_;
  std::optional<LrTable> table_;
  std::optional<ProductTables> tables_;
  std::vector<Production> suspects_;
  Portfolio portfolio_;  ///< Last, since its methods refer to the rest.
};

void investigate_plain(const Sets& sets, const AmbiguityOptions& options, AmbiguityResult& result) {
  Witnesses witnesses(sets, sets.grammar(),
                      [](DerivationView tree) { return Derivation(tree.begin(), tree.end()); });
  Investigation(sets, witnesses, options).run(result);
}

void investigate_declared(const Sets& sets, const DeclaredPrecedence& precedence,
                          const AmbiguityOptions& options, AmbiguityResult& result) {
  result.resolved_rules = precedence.settled_rules();
  if (const LrTable* table = precedence.bison_table(); table != nullptr && table->leaves_one_tree()) {
    result.verdict = AmbiguityVerdict::Unambiguous;
    result.proof = name_of(table->automaton().type());
  } else {
    Witnesses witnesses(precedence.refined_sets(), sets.grammar(),
                        [&](DerivationView tree) { return precedence.refinement().original(tree); });
    Investigation(precedence.refined_sets(), witnesses, options).run(result);
  }
  if (!result.proof.empty()) {
    result.proof += " with precedence";
  }
  for (const AmbiguityWitness& witness : result.witnesses) {
    if (!precedence.keeps(witness.derivations[0]) || !precedence.keeps(witness.derivations[1])) {
      throw std::logic_error("a witness of ambiguity has a tree that precedence rules out");
    }
  }
}

void investigate(const Sets& sets, const DeclaredPrecedence& precedence, const AmbiguityOptions& options,
                 AmbiguityResult& result) {
  if (precedence.rules_out_trees()) {
    investigate_declared(sets, precedence, options, result);
  } else {
    investigate_plain(sets, options, result);
  }
}

/// `%dprec` and `%merge` are no plain rules, so all causes are sought, and the GLR parser judges each
/// witness.
void investigate_glr(const Sets& sets, const DeclaredPrecedence& precedence, const AmbiguityOptions& options,
                     AmbiguityResult& result) {
  AmbiguityOptions thorough = options;
  thorough.stops_at_first = false;
  thorough.most_witnesses = kAllCauses;
  investigate(sets, precedence, thorough, result);
  std::vector<AmbiguityWitness>& witnesses = result.witnesses;
  if (witnesses.empty()) {
    return;
  }
  std::erase_if(witnesses, [&](const AmbiguityWitness& witness) {
    Budget budget(kStepsPerWitness);
    return precedence.settles(witness.start, witness.tokens, budget);
  });
  // A sentence can hold a settled choice beside an open one. It is then a witness only for want of a better.
  const auto shows_settled_choice = [&](const AmbiguityWitness& witness) {
    return settles(sets.grammar().info(witness.derivations[0][witness.fork]).glr,
                   sets.grammar().info(witness.derivations[1][witness.fork]).glr);
  };
  if (!std::ranges::all_of(witnesses, shows_settled_choice)) {
    std::erase_if(witnesses, shows_settled_choice);
  }
  witnesses.resize(std::min(witnesses.size(), options.most_witnesses));
  if (witnesses.empty()) {
    result.verdict = AmbiguityVerdict::Unknown;
    result.limit =
        "`%dprec` and `%merge` settle each ambiguity that was found, and there is no proof that they settle "
        "all";
  }
}

/// Without a conflict, tree-sitter's parser builds one tree. With only declared ones, a second is intended.
void investigate_sitter(const Sets& sets, const DeclaredPrecedence& precedence,
                        const AmbiguityOptions& options, AmbiguityResult& result) {
  const auto survey = survey_conflicts(*sets.grammar().sitter(), options.effort);
  if (!std::ranges::all_of(survey->conflicts, &SitterConflict::is_declared)) {
    AmbiguityOptions thorough = options;
    thorough.stops_at_first = false;
    thorough.most_witnesses = kAllCauses;
    investigate_plain(sets, thorough, result);
    std::erase_if(result.witnesses, [&](const AmbiguityWitness& witness) {
      Budget budget(kStepsPerWitness);
      return precedence.parse(witness.start, witness.tokens, Want::Verdict, budget).verdict !=
                 Verdict::Accepted ||
             precedence.settles(witness.start, witness.tokens, budget);
    });
    result.witnesses.resize(std::min(result.witnesses.size(), options.most_witnesses));
    if (result.verdict == AmbiguityVerdict::Ambiguous && result.witnesses.empty()) {
      result = {.limit = "tree-sitter's table has conflicts, but no input with two trees was found"};
    }
  } else if (!survey->is_complete) {
    result.limit = "tree-sitter's LR(1) table was not built within the limits";
  } else if (survey->conflicts.empty()) {
    result.verdict = AmbiguityVerdict::Unambiguous;
    result.proof =
        survey->needs_precedence ? "tree-sitter's LR(1) table with precedence" : "tree-sitter's LR(1) table";
  } else {
    result.limit = fmt::format("an input can have two trees only through {}, where that is intended",
                               counted(survey->conflicts.size(), "declared conflict"));
  }
}

}  // namespace

AmbiguityResult find_ambiguity(const Sets& sets, const AmbiguityOptions& options) {
  if (is_ll1(sets)) {
    return {.verdict = AmbiguityVerdict::Unambiguous, .proof = "LL(1)"};
  }
  AmbiguityResult result;
  if (options.ignore_precedence) {
    investigate_plain(sets, options, result);
    return result;
  }
  const DeclaredPrecedence precedence(sets);
  try {
    if (sets.grammar().sitter() != nullptr) {
      investigate_sitter(sets, precedence, options, result);
    } else if (precedence.chooses_trees()) {
      investigate_glr(sets, precedence, options, result);
    } else {
      investigate(sets, precedence, options, result);
    }
  } catch (const LimitError& error) {
    result.limit = error.message();
  }
  const bool has_no_conflict =
      result.proof == name_of(sets.grammar().lr().type) && sets.grammar().marked() == nullptr;
  if (!options.stops_at_first && !has_no_conflict && precedence.bison_table() != nullptr) {
    result.lost_sentences = find_lost_sentences(sets, *precedence.bison_table(), options.effort);
  }
  return result;
}

}  // namespace gramprobe
