#include "gramprobe/parse/recovery/edit_chart.hpp"

#include <algorithm>
#include <deque>
#include <limits>
#include <map>
#include <utility>

#include "gramprobe/analysis/prefix/earley_item.hpp"
#include "gramprobe/analysis/sets/pumps.hpp"

namespace gramprobe {
namespace {

/// The edits count first. Among equally few, those that drop fewer of the user's tokens are cheaper.
using Cost = std::uint32_t;
constexpr Cost kInsertion = 1U << 16U;
constexpr Cost kLoss = kInsertion + 1;
constexpr std::size_t kEntryLimit = 25'000'000;  ///< Bounds the memory.

class EditChart {
 public:
  EditChart(const Sets& sets, Tokens tokens, const EditAllowance& allowance, Budget& budget)
      : sets_(sets),
        grammar_(sets.grammar()),
        tokens_(tokens),
        allowance_(allowance),
        budget_(budget),
        seen_(grammar_) {}

  std::optional<std::vector<TokenEdit>> run() && {
    for (const Nonterminal start : grammar_.starts()) {
      for (const Production production : grammar_.alternatives(start)) {
        carried_.push_back({.item = {grammar_.first_item(production), kRootCall}});
      }
    }
    for (; position_ <= tokens_.size() && !carried_.empty(); ++position_) {
      if (!close_set()) {
        return std::nullopt;
      }
    }
    return best_ == kNoEntry ? std::nullopt : std::optional(edits());
  }

 private:
  using EntryId = Id<struct EditEntryTag>;

  static constexpr EntryId kNoEntry{std::numeric_limits<std::uint32_t>::max()};

  /// How an entry came from the one before it.
  enum class Move : std::uint8_t { Predict, Match, Replace, Delete, Insert, Complete };

  struct Entry {
    EarleyItem item{};
    Cost cost = 0;  ///< Of the edits inside its call.
    Move move = Move::Predict;
    EntryId previous = kNoEntry;
    EntryId cause = kNoEntry;  ///< Of Complete.
    EntryId next_waiting = kNoEntry;
  };

  struct Call {
    Cost cost = 0;  ///< Of the edits before it, for its cheapest caller.
    EntryId first_waiting = kNoEntry;
    std::uint64_t ended_in = 0;
  };

  [[nodiscard]] const Entry& entry(EntryId id) const { return entries_[id.index()]; }
  [[nodiscard]] Cost total(const Entry& of) const { return calls_[of.item.call].cost + of.cost; }

  [[nodiscard]] bool can_afford(Cost cost, std::size_t position) const {
    return cost / kInsertion + allowance_.still_needed[position] <= allowance_.most;
  }

  [[nodiscard]] bool can_read(Item item) const {
    return sets_.can_come_next(item, position_ < tokens_.size() ? tokens_[position_] : kEndOfInput);
  }

  void offer(const Entry& offered) {
    budget_.spend();
    const Cost cost = total(offered);
    const bool can_edit = position_ >= allowance_.earliest && can_afford(cost + kInsertion, position_ + 1);
    if (can_afford(cost, position_) && sets_.yields().after(offered.item.core).exists() &&
        (can_edit || can_read(offered.item.core))) {
      by_cost_[cost].push_back(offered);
    }
  }

  // No move lowers the total, so the first entry for an item is its cheapest.
  bool close_set() {
    seen_.clear();
    first_call_ = CallId(calls_.size());
    for (const Entry& carried : std::exchange(carried_, {})) {
      offer(carried);
    }
    for (; !by_cost_.empty(); by_cost_.erase(by_cost_.begin())) {
      const std::vector<Entry>& queue = by_cost_.begin()->second;
      // NOLINTNEXTLINE(modernize-loop-convert): the queue grows meanwhile.
      for (std::size_t index = 0; index < queue.size(); ++index) {
        if (entries_.size() + queue.size() > kEntryLimit) {
          budget_ = Budget(0);
        }
        if (!budget_.spend(seen_.cost())) {
          return false;
        }
        if (seen_.insert(queue[index].item)) {
          entries_.push_back(queue[index]);
          process(EntryId(entries_.size() - 1));
        }
      }
    }
    return true;
  }

  [[nodiscard]] Entry moved(EntryId id, Move move, Cost price) const {
    const Entry& from = entry(id);
    return {.item = {move == Move::Delete ? from.item.core : from.item.core.next(), from.item.call},
            .cost = from.cost + price,
            .move = move,
            .previous = id};
  }

  void process(EntryId id) {
    const Symbol symbol = grammar_.symbol_at(entry(id).item.core);
    if (symbol == kEndOfInput) {
      complete(id);
      return;
    }
    const bool may_edit = position_ >= allowance_.earliest;
    if (symbol.is_nonterminal()) {
      const CallId callee = predict(symbol.nonterminal(), total(entry(id)));
      entries_[id.index()].next_waiting = std::exchange(calls_[callee].first_waiting, id);
    } else if (position_ < tokens_.size()) {
      if (tokens_[position_] == symbol.terminal()) {
        carried_.push_back(moved(id, Move::Match, 0));
      }
      if (may_edit && can_afford(total(entry(id)) + kInsertion, position_ + 1)) {
        carried_.push_back(moved(id, Move::Delete, kLoss));
        carried_.push_back(moved(id, Move::Replace, kLoss));
      }
    }
    const std::uint64_t length = sets_.yields().of(symbol).tokens;
    if (length <= (may_edit ? allowance_.most : 0)) {
      offer(moved(id, Move::Insert, static_cast<Cost>(length) * kInsertion));
    }
  }

  CallId predict(Nonterminal symbol, Cost cost) {
    const CallId call = seen_.call_of(symbol, CallId(calls_.size()));
    if (call.index() == calls_.size()) {
      calls_.add({.cost = cost});
      for (const Production production : grammar_.alternatives(symbol)) {
        offer({.item = {grammar_.first_item(production), call}});
      }
    }
    return call;
  }

  void complete(EntryId id) {
    const CallId call = entry(id).item.call;
    // A call that read nothing was inserted whole, by those who wait for it.
    if (call >= first_call_ || std::exchange(calls_[call].ended_in, seen_.round()) == seen_.round()) {
      return;
    }
    if (const std::size_t cost = entry(id).cost + (tokens_.size() - position_) * kLoss;
        call == kRootCall && cost / kInsertion <= allowance_.most && cost <= best_cost_) {
      best_ = id;
      best_cost_ = cost;
    }
    for (EntryId waiting = calls_[call].first_waiting; waiting != kNoEntry;
         waiting = entry(waiting).next_waiting) {
      Entry next = moved(waiting, Move::Complete, entry(id).cost);
      next.cause = id;
      offer(next);
    }
  }

  /// The entries that read or edit something, from left to right.
  [[nodiscard]] std::vector<EntryId> path() const {
    std::vector<EntryId> found;
    for (std::vector<EntryId> pending{best_}; !pending.empty();) {
      const EntryId id = pending.back();
      pending.pop_back();
      if (entry(id).move == Move::Predict) {
        continue;
      }
      pending.push_back(entry(id).previous);
      if (entry(id).move == Move::Complete) {
        pending.push_back(entry(id).cause);
      } else {
        found.push_back(id);
      }
    }
    std::ranges::reverse(found);
    return found;
  }

  [[nodiscard]] std::vector<TokenEdit> edits() const {
    std::vector<TokenEdit> found;
    std::size_t position = 0;
    for (const EntryId id : path()) {
      const Move move = entry(id).move;
      const Symbol symbol = grammar_.symbol_at(entry(entry(id).previous).item.core);
      if (move == Move::Insert) {
        for (const Terminal token : shortest_tokens(grammar_, sets_.yields(), {&symbol, 1})) {
          found.push_back({TokenEdit::Kind::Insert, position, token});
        }
        continue;
      }
      if (move == Move::Replace) {
        found.push_back({TokenEdit::Kind::Replace, position, symbol.terminal()});
      } else if (move == Move::Delete) {
        found.push_back({TokenEdit::Kind::Delete, position});
      }
      ++position;
    }
    for (; position < tokens_.size(); ++position) {
      found.push_back({TokenEdit::Kind::Delete, position});
    }
    return found;
  }

  const Sets& sets_;
  const Grammar& grammar_;
  Tokens tokens_;
  EditAllowance allowance_;
  Budget& budget_;
  std::deque<Entry> entries_;
  IdVector<CallId, Call> calls_{1};
  EntryId best_ = kNoEntry;
  std::size_t best_cost_ = std::numeric_limits<std::size_t>::max();

  // Of the position that is being closed.
  std::size_t position_ = 0;
  CallId first_call_{};
  SeenItems seen_;
  std::map<Cost, std::vector<Entry>> by_cost_;
  std::vector<Entry> carried_;
};

}  // namespace

std::string_view name_of(TokenEdit::Kind kind) {
  if (kind == TokenEdit::Kind::Insert) {
    return "insert";
  }
  return kind == TokenEdit::Kind::Delete ? "delete" : "replace";
}

std::optional<std::vector<TokenEdit>> cheapest_edits(const Sets& sets, Tokens tokens,
                                                     const EditAllowance& allowance, Budget& budget) {
  return EditChart(sets, tokens, allowance, budget).run();
}

}  // namespace gramprobe
