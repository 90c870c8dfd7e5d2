#include "gramprobe/parse/engines/cyk.hpp"

#include <optional>
#include <unordered_map>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/parse/engines/cyk_chart.hpp"

namespace gramprobe {
namespace {

/// Reads one tree out of a filled chart, from the root down.
///
/// A child that covers its parent's whole span could lead round a unit cycle for ever. So each span is first
/// searched, breadth first, for the nearest production that really divides it.
class CykTreeReader {
 public:
  CykTreeReader(const BinaryGrammar& binary, const CykChart& chart)
      : binary_(binary), grammar_(binary.grammar()), chart_(chart) {}

  std::optional<Derivation> read(Nonterminal start, std::size_t length, Budget& budget) {
    pending_.push_back({start, 0, length});
    while (!pending_.empty()) {
      if (!budget.spend()) {
        return std::nullopt;
      }
      const Task task = pending_.back();
      pending_.pop_back();
      if (task.begin == task.end) {
        out_.push_back(binary_.empty_production(task.symbol));
        push_empty(grammar_.rhs(out_.back()));
        continue;
      }
      if (plan_.empty()) {
        plan(task);
      }
      write(task, plan_.back());
      plan_.pop_back();
    }
    return std::move(out_);
  }

 private:
  struct Task {
    Nonterminal symbol;
    std::size_t begin;
    std::size_t end;
  };

  /// The symbol at `item` is the last to match any token, and it matches those from `middle` on.
  struct Cut {
    Item item;
    std::size_t middle;
  };

  [[nodiscard]] bool fits(Item item, std::size_t begin, std::size_t middle, std::size_t end) const {
    return chart_.count(binary_.node(item), begin, middle) > 0 &&
           chart_.count(BinaryGrammar::node(grammar_.symbol_at(item)), middle, end) > 0;
  }

  /// The latest place, `latest` at most, at which the symbol at `item` can begin.
  [[nodiscard]] std::optional<std::size_t> find_middle(Item item, std::size_t begin, std::size_t latest,
                                                       std::size_t end) const {
    for (std::size_t middle = latest + 1; middle-- > begin;) {
      if (fits(item, begin, middle, end)) {
        return middle;
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] std::vector<Cut> cuts_of(const Task& task) const {
    std::vector<Cut> cuts;
    for (const Production production : grammar_.alternatives(task.symbol)) {
      for (std::size_t length = grammar_.rhs(production).size(); length > 0; --length) {
        const Item item = grammar_.item(production, length - 1);
        if (chart_.count(binary_.node(item.next()), task.begin, task.end) == 0) {
          break;
        }
        if (const auto middle = find_middle(item, task.begin, task.end - 1, task.end)) {
          cuts.push_back({item, *middle});
        }
        if (binary_.empty_trees(BinaryGrammar::node(grammar_.symbol_at(item))) == 0) {
          break;
        }
      }
    }
    return cuts;
  }

  void plan(const Task& task) {
    std::vector<Nonterminal> queue{task.symbol};
    std::unordered_map<Nonterminal, Cut> reached_by{{task.symbol, {}}};
    for (std::size_t next = 0; plan_.empty(); ++next) {
      for (const Cut& cut : cuts_of({queue[next], task.begin, task.end})) {
        const Symbol child = grammar_.symbol_at(cut.item);
        if (child.is_terminal() || cut.middle > task.begin) {
          plan_.push_back(cut);
          break;
        }
        if (reached_by.try_emplace(child.nonterminal(), cut).second) {
          queue.push_back(child.nonterminal());
        }
      }
    }
    const auto owner = [&] { return grammar_.owner_of(plan_.back().item); };
    while (owner() != task.symbol) {
      plan_.push_back(reached_by.at(owner()));
    }
  }

  void write(const Task& task, Cut cut) {
    out_.push_back(grammar_.production_of(cut.item));
    push_empty(grammar_.after(cut.item.next()));
    push(grammar_.symbol_at(cut.item), cut.middle, task.end);
    for (std::size_t position = grammar_.position_of(cut.item), end = cut.middle; position-- > 0;) {
      const Item item = grammar_.item(out_.back(), position);
      const std::size_t middle = find_middle(item, task.begin, end, end).value();
      push(grammar_.symbol_at(item), middle, end);
      end = middle;
    }
  }

  void push(Symbol symbol, std::size_t begin, std::size_t end) {
    if (symbol.is_nonterminal()) {
      pending_.push_back({symbol.nonterminal(), begin, end});
    }
  }

  void push_empty(Symbols symbols) {
    for (auto symbol = symbols.rbegin(); symbol != symbols.rend(); ++symbol) {
      push(*symbol, 0, 0);
    }
  }

  const BinaryGrammar& binary_;
  const Grammar& grammar_;
  const CykChart& chart_;
  std::vector<Task> pending_;
  std::vector<Cut> plan_;  ///< For the next tasks that are not empty, the last first.
  Derivation out_;
};

}  // namespace

CykParser::CykParser(const Grammar& grammar) : binary_(std::make_shared<const BinaryGrammar>(grammar)) {}

ParseResult CykParser::parse(Nonterminal start, Tokens tokens, Want want, Budget& budget) const {
  if (tokens.size() > kTokenLimit) {
    return gave_up(fmt::format("the input passes its limit of {}", counted(kTokenLimit, "token")));
  }
  CykChart chart(*binary_, tokens);
  if (!chart.fill(budget)) {
    return budget.exhausted()
               ? gave_up()
               : gave_up(fmt::format("its table passed the limit of {} MB", CykChart::kMemoryLimit >> 20U));
  }
  const TreeCount trees = chart.count(BinaryGrammar::node(start), 0, tokens.size());
  ParseResult result{.verdict = trees > 0 ? Verdict::Accepted : Verdict::Rejected,
                     .is_ambiguous = trees == kManyTrees};
  if (trees == 0 || want == Want::Verdict) {
    return result;
  }
  BudgetShare reading(budget, kTreeLimit);
  std::optional<Derivation> derivation = CykTreeReader(*binary_, chart).read(start, tokens.size(), reading);
  if (!derivation) {
    return reading.spent() > kTreeLimit ? gave_up(std::string(kTreeTooLarge)) : gave_up();
  }
  result.derivation = std::move(*derivation);
  return result;
}

}  // namespace gramprobe
