#include "gramprobe/parse/engines/earley.hpp"

#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/parse/engines/earley_chart.hpp"

namespace gramprobe {
namespace {

using EntryId = EarleyChart::EntryId;
using OtherEmptyTrees = IdVector<Nonterminal, std::optional<Item>>;

/// For each nonterminal with several trees for ε, where a second one leaves the shortest: at the complete
/// item of another production, or at the item before a child that has a second tree.
OtherEmptyTrees find_other_empty_trees(const Sets& sets) {
  const Grammar& grammar = sets.grammar();
  OtherEmptyTrees others(grammar.nonterminals().size());
  std::vector<Nonterminal> found;
  const auto offer = [&](Item item, bool in_shortest_tree) {
    const Production production = grammar.production_of(item);
    const Nonterminal lhs = grammar.lhs(production);
    if (!others[lhs] && sets.yields().of(production).tokens == 0 &&
        in_shortest_tree == (production == sets.yields().best_production(lhs))) {
      others[lhs] = item;
      found.push_back(lhs);
    }
  };
  for (const Production production : grammar.productions()) {
    offer(grammar.item(production, grammar.rhs(production).size()), false);
  }
  for (std::size_t done = 0; done < found.size();) {
    for (const Item use : grammar.uses(found[done++])) {
      offer(use, true);
    }
  }
  return others;
}

/// Reads a tree out of a filled chart. A sentence has a second tree exactly if some node of its first tree
/// was reached in a second way, so one detour is enough to find it.
class TreeReader {
 public:
  TreeReader(const Sets& sets, const EarleyChart& chart, const OtherEmptyTrees& others, Budget& budget)
      : grammar_(sets.grammar()), yields_(sets.yields()), chart_(chart), others_(others), budget_(budget) {}

  /// Nothing if a detour was asked for and there is none, or if the budget ran out.
  std::optional<Derivation> read(Nonterminal start, bool takes_detour) {
    wants_detour_ = takes_detour;
    if (chart_.position() == 0) {
      pending_.push_back({.empty = start});
    } else {
      push_cause(chart_.root(), EarleyChart::kNoEntry);
    }
    while (!pending_.empty() && budget_.spend()) {
      const Task task = pending_.back();
      pending_.pop_back();
      if (task.entry == EarleyChart::kNoEntry) {
        write_empty(task.empty);
      } else {
        write_entry(task);
      }
    }
    return wants_detour_ || budget_.exhausted() ? std::nullopt : std::optional(std::move(out_));
  }

 private:
  /// The part of a tree to the left of an entry's position, or with no entry, a tree for ε.
  struct Task {
    EntryId entry = EarleyChart::kNoEntry;
    Nonterminal empty{};
  };

  template <class Value>
  Value detour_or(const std::unordered_map<EntryId, Value>& detours, EntryId at, Value usual) {
    const auto detour = wants_detour_ ? detours.find(at) : detours.end();
    if (detour == detours.end()) {
      return usual;
    }
    wants_detour_ = false;
    return detour->second;
  }

  /// Pushes the children from right to left, so that they are written from left to right.
  void write_entry(const Task& task) {
    out_.push_back(grammar_.production_of(chart_.entry(task.entry).item));
    for (EntryId at = task.entry; chart_.entry(at).way.previous != EarleyChart::kNoEntry;) {
      const EarleyChart::Way way = detour_or(chart_.second_ways(), at, chart_.entry(at).way);
      const Symbol symbol = grammar_.symbol_at(chart_.entry(way.previous).item);
      at = way.previous;
      if (way.cause != EarleyChart::kNoEntry) {
        at = push_cause(way.cause, way.previous);
      } else if (symbol.is_nonterminal()) {
        pending_.push_back({.empty = symbol.nonterminal()});
      }
    }
  }

  /// Restores the chain that the chart skipped. Each link is written as its left part, then the link below,
  /// then the empty symbols that end it. Returns `waiting`, or if that is a shortcut, the entry that it
  /// copies.
  EntryId push_cause(EntryId cause, EntryId waiting) {
    chain_.clear();
    add_links(detour_or(chart_.second_causes(), cause, cause));
    for (; waiting != EarleyChart::kNoEntry && chart_.is_shortcut(waiting);
         waiting = chart_.entry(waiting).way.previous) {
      add_links(chart_.entry(waiting).way.cause);
    }
    for (std::size_t link = chain_.size() - 1; link > 0; --link) {
      const Symbols rest = grammar_.after(chart_.entry(chain_[link]).item.next());
      for (auto symbol = rest.rbegin(); symbol != rest.rend(); ++symbol) {
        pending_.push_back({.empty = symbol->nonterminal()});
      }
    }
    for (const EntryId link : chain_) {
      pending_.push_back({.entry = link});
    }
    return waiting;
  }

  void add_links(EntryId first) {
    chain_.push_back(first);
    for (auto call = chart_.entry(first).call; chart_.call(call).top != call;) {
      chain_.push_back(chart_.call(call).first_waiting);
      call = chart_.entry(chain_.back()).call;
    }
  }

  void write_empty(Nonterminal symbol) {
    if (!wants_detour_ || !others_[symbol]) {
      write_shortest(yields_.of(symbol), symbol);
      return;
    }
    wants_detour_ = false;
    std::vector<Item> spine;
    for (Symbol next = symbol; next != kEndOfInput; next = grammar_.symbol_at(spine.back())) {
      spine.push_back(*others_[next.nonterminal()]);
      out_.push_back(grammar_.production_of(spine.back()));
      write_shortest(yields_.before(spine.back()), grammar_.before(spine.back()));
    }
    for (spine.pop_back(); !spine.empty(); spine.pop_back()) {
      write_shortest(yields_.after(spine.back().next()), grammar_.after(spine.back().next()));
    }
  }

  template <class SymbolOrSymbols>
  void write_shortest(TreeSize size, SymbolOrSymbols symbols) {
    if (budget_.spend(std::min<std::uint64_t>(size.productions, kTreeLimit))) {
      yields_.append_derivation(symbols, out_);
    }
  }

  const Grammar& grammar_;
  const ShortestYields& yields_;
  const EarleyChart& chart_;
  const OtherEmptyTrees& others_;
  Budget& budget_;
  bool wants_detour_ = false;
  std::vector<Task> pending_;
  std::vector<EntryId> chain_;
  Derivation out_;
};

ParseResult fill_and_read(const Sets& sets, const OtherEmptyTrees& others, EarleyChart& chart,
                          Nonterminal start, Tokens tokens, Want want, Budget& budget) {
  ParseResult result{.verdict = chart.fill(start, tokens, budget), .position = chart.position()};
  if (result.verdict == Verdict::GaveUp) {
    return budget.exhausted() ? gave_up()
                              : gave_up(fmt::format("its chart passed the limit of {}",
                                                    counted(EarleyChart::kEntryLimit, "item")));
  }
  if (result.verdict == Verdict::Rejected && want != Want::Verdict) {
    result.expected = chart.expected_tokens();
  }
  if (result.verdict == Verdict::Rejected || want == Want::Verdict || want == Want::Error) {
    return result;
  }
  BudgetShare reading(budget, kTreeLimit);
  const auto read = [&](bool takes_detour) {
    return TreeReader(sets, chart, others, reading).read(start, takes_detour).value_or(Derivation());
  };
  result.derivation = read(false);
  if (want == Want::TwoTrees) {
    result.second_derivation = read(true);
    result.is_ambiguous = !result.second_derivation.empty();
  }
  if (reading.exhausted()) {
    return reading.spent() > kTreeLimit ? gave_up(std::string(kTreeTooLarge)) : gave_up();
  }
  return result;
}

}  // namespace

EarleyParser::EarleyParser(const Sets& sets, Merges merges)
    : sets_(sets), merges_(merges), other_empty_tree_(find_other_empty_trees(sets)) {
  for (const Item item : sets.grammar().items()) {
    const bool is_nullable = sets.is_nullable_after(item);
    const TerminalSet& first = sets.first_after(item);
    facts_.add({.first = &first, .is_nullable = is_nullable, .is_finished = is_nullable && first.empty()});
  }
}

ParseResult EarleyParser::parse(Nonterminal start, Tokens tokens, Want want, Budget& budget) const {
  if (merges_ == Merges::WhenCrowded) {
    EarleyChart chart(sets_, facts_, want, Merges::WhenCrowded);
    ParseResult result = fill_and_read(sets_, other_empty_tree_, chart, start, tokens, want, budget);
    if (!chart.is_crowded()) {
      return result;
    }
  }
  EarleyChart chart(sets_, facts_, want, Merges::Always);
  return fill_and_read(sets_, other_empty_tree_, chart, start, tokens, want, budget);
}

bool EarleyParser::accepts(Nonterminal start, Tokens tokens) const {
  Budget unlimited;
  return parse(start, tokens, Want::Verdict, unlimited).verdict == Verdict::Accepted;
}

}  // namespace gramprobe
