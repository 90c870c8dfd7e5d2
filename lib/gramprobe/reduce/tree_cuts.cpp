#include "gramprobe/reduce/tree_cuts.hpp"

#include <array>
#include <limits>

#include "gramprobe/analysis/sets/pumps.hpp"
#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/parse/recovery/repair.hpp"

namespace gramprobe {
namespace {

/// A text with more errors is mostly not in this language. Repairs are made often, so each must be quick.
constexpr std::size_t kMostErrors = 20;
constexpr std::uint64_t kRepairShare = 4;  ///< It gets one in so many of the steps of a parse.

/// In a long text, a phrase is lifted over so many others at most, or else to the top. Later cuts go further.
constexpr std::size_t kLongestLift = 3;

/// A longer filler makes few texts smaller.
constexpr std::uint64_t kLongestFiller = 200;

constexpr std::size_t kNoNode = std::numeric_limits<std::size_t>::max();

/// A token that is put in has no text, and that of one that is taken out is skipped like a comment.
ScannedText with_edits(const ScannedText& scanned, Repair repair) {
  ScannedText repaired{std::move(repair.tokens)};
  std::vector<Lexeme>& lexemes = repaired.lexemes;
  std::size_t done = 0;
  for (const TokenEdit& edit : repair.edits) {
    for (; done < edit.position; ++done) {
      lexemes.push_back(scanned.lexemes[done]);
    }
    if (edit.kind == TokenEdit::Kind::Insert) {
      lexemes.emplace_back();
    }
    done += edit.kind == TokenEdit::Kind::Delete ? 1 : 0;
  }
  lexemes.insert(lexemes.end(), scanned.lexemes.data() + done,
                 scanned.lexemes.data() + scanned.lexemes.size());
  return repaired;
}

}  // namespace

/// The cuts of one tree.
class TreeCutter::Pass {
 public:
  Pass(TreeCutter& cutter, const Derivation& derivation, std::span<const Lexeme> lexemes)
      : cutter_(cutter), is_short_(lexemes.size() <= kFewTokens) {
    const Grammar& grammar = cutter.oracle_.grammar();
    const std::vector<Extent> extents = extents_of(grammar, derivation);
    for (std::size_t node = 0; node < derivation.size(); ++node) {
      nodes_.push_back({grammar.lhs(derivation[node]), extents[node]});
    }
    measure(lexemes);
    link(grammar);
  }

  Cuts cuts() && {
    for (std::size_t node = 0; node < nodes_.size(); ++node) {
      add_skips(node);
      if (size_of(node) > 0 && nodes_[node].top == node) {
        add(node, kNoNode, nodes_[node].next != kNoNode);
      }
      if (size_of(node) > 0 && nodes_[node].is_bottom) {
        add_lifts(node);
      }
    }
    return std::move(cuts_);
  }

 private:
  /// Nodes with the same tokens, one above the other, are one phrase. Its top takes all that the others take,
  /// and its bottom fits wherever they do.
  struct Node {
    Nonterminal symbol;
    Extent extent;
    std::size_t parent = kNoNode;
    std::size_t top = kNoNode;
    bool is_bottom = true;
    std::size_t outer = kNoNode;  ///< The nearest ancestor with the same symbol.
    std::size_t next = kNoNode;   ///< Of those whose `outer` this is, the one that goes on with the chain.
    std::size_t link = 0;         ///< Its number in its chain.
  };

  /// Tokens without text, as those of indentation, take no part in where a phrase begins and ends.
  void measure(std::span<const Lexeme> lexemes) {
    const auto has_text = [](Lexeme lexeme) { return lexeme.begin < lexeme.end; };
    ends_.push_back(0);
    for (const Lexeme lexeme : lexemes) {
      ends_.push_back(has_text(lexeme) ? lexeme.end : ends_.back());
    }
    begins_.assign(lexemes.size() + 1, ends_.back());
    for (std::size_t token = lexemes.size(); token-- > 0;) {
      begins_[token] = has_text(lexemes[token]) ? lexemes[token].begin : begins_[token + 1];
    }
  }

  void link(const Grammar& grammar) {
    IdVector<Nonterminal, std::size_t> innermost(grammar.nonterminals().size(), kNoNode);
    std::size_t open = kNoNode;
    for (std::size_t index = 0; index < nodes_.size(); ++index) {
      for (; open != kNoNode && nodes_[open].extent.end <= index; open = nodes_[open].parent) {
        innermost[nodes_[open].symbol] = nodes_[open].outer;
      }
      Node& node = nodes_[index];
      node.parent = std::exchange(open, index);
      node.outer = std::exchange(innermost[node.symbol], index);
      node.top = index;
      if (node.parent != kNoNode && size_of(node.parent) == size_of(index)) {
        node.top = nodes_[node.parent].top;
        nodes_[node.parent].is_bottom = false;
      }
      if (node.outer != kNoNode) {
        offer_as_next(index);
      }
    }
    for (const Node& node : nodes_) {
      if (node.next != kNoNode) {
        nodes_[node.next].link = node.link + 1;
      }
    }
  }

  /// A child goes first, since that is the rest of a list; then the largest.
  void offer_as_next(std::size_t node) {
    const auto rank = [&](std::size_t each) {
      return std::pair(nodes_[each].parent == nodes_[each].outer, size_of(each));
    };
    std::size_t& next = nodes_[nodes_[node].outer].next;
    if (next == kNoNode || rank(node) > rank(next)) {
      next = node;
    }
  }

  [[nodiscard]] std::size_t size_of(std::size_t node) const {
    return node == kNoNode ? 0 : nodes_[node].extent.end_token - nodes_[node].extent.first_token;
  }

  /// Its end is not after its begin if it has no text.
  [[nodiscard]] Lexeme bytes_of(std::size_t node) const {
    return node == kNoNode
               ? Lexeme()
               : Lexeme{begins_[nodes_[node].extent.first_token], ends_[nodes_[node].extent.end_token]};
  }

  /// Skips of 2, 4, 8… links lie side by side along the chain.
  void add_skips(std::size_t node) {
    if (nodes_[node].outer != kNoNode) {
      add(nodes_[node].outer, node, false);
    }
    const std::size_t link = nodes_[node].link;
    std::size_t inner = nodes_[node].next;
    for (std::size_t width = 2; link % width == 0 && inner != kNoNode && nodes_[inner].next != kNoNode;
         width *= 2) {
      while (nodes_[inner].link < link + width && nodes_[inner].next != kNoNode) {
        inner = nodes_[inner].next;
      }
      add(node, inner, true);
    }
  }

  void add_lifts(std::size_t node) {
    std::size_t top = nodes_[node].top;
    for (std::size_t lifts = 0; top != 0; ++lifts) {
      top = is_short_ || lifts < kLongestLift ? nodes_[nodes_[top].parent].top : 0;
      add(top, node, lifts > 0);
    }
  }

  /// Puts `inner`, which may be no node, in the place of `outer`.
  void add(std::size_t outer, std::size_t inner, bool is_shortcut) {
    const Frame* const frame = cutter_.frame(
        nodes_[outer].symbol, inner == kNoNode ? std::nullopt : std::optional(nodes_[inner].symbol));
    Cut cut{.whole = bytes_of(outer), .is_shortcut = is_shortcut && !is_short_};
    if (frame == nullptr || frame->tokens + size_of(inner) > size_of(outer) ||
        cut.whole.begin >= cut.whole.end) {
      return;
    }
    cut.filler = &frame->filler;
    if (const Lexeme kept = bytes_of(inner); kept.begin < kept.end) {
      cut.kept = kept;
    } else if (frame->filler.before.empty()) {
      // With nothing left, what was skipped before it goes too.
      cut.whole.begin = ends_[nodes_[outer].extent.first_token];
    }
    cuts_.push_back(cut);
  }

  TreeCutter& cutter_;
  bool is_short_;
  std::vector<Node> nodes_;
  std::vector<std::uint32_t> begins_;  ///< Of the first text from each token on.
  std::vector<std::uint32_t> ends_;    ///< Of the last text before each token.
  Cuts cuts_;
};

TreeCutter::TreeCutter(const Oracle& oracle, std::uint64_t steps)
    : oracle_(oracle), steps_(steps), usable_(oracle.sets(), oracle.lexicon(), {}) {
  const ScannedText space = oracle.lexicon().scan(" ");
  separator_ = space.tokens.empty() && !space.error_offset ? " " : "";
}

ScannedText TreeCutter::scan(std::string_view text) const {
  try {
    const Input input = Input::from_text(oracle_.language(), make_source("", std::string(text)), AtGap::GoOn);
    ScannedText scanned{Sentence(input.tokens().begin(), input.tokens().end())};
    for (std::size_t position = 0; position < scanned.tokens.size(); ++position) {
      const Span span = input.span_of(position);
      scanned.lexemes.push_back(
          {static_cast<std::uint32_t>(span.begin()), static_cast<std::uint32_t>(span.end())});
    }
    return scanned;
  } catch (const LimitError&) {
    return {};
  }
}

Cuts TreeCutter::cuts(std::string_view text) {
  ScannedText scanned = scan(text);
  const bool has_gap = std::ranges::count(scanned.tokens, kEndOfInput) > 0;
  ParseResult result = has_gap ? ParseResult() : oracle_.parse(scanned.tokens, Want::Tree, steps_);
  if (result.verdict == Verdict::Rejected) {
    Budget budget(steps_ / kRepairShare);
    if (Repair repair = repair_tokens(oracle_.sets(), scanned.tokens, kMostErrors, budget); repair.is_found) {
      scanned = with_edits(scanned, std::move(repair));
      result = oracle_.parse(scanned.tokens, Want::Tree, steps_);
    }
  }
  return result.verdict == Verdict::Accepted ? Pass(*this, result.derivation, scanned.lexemes).cuts()
                                             : Cuts();
}

const TreeCutter::Frame* TreeCutter::frame(Nonterminal outer, std::optional<Nonterminal> inner) {
  const auto [known, is_new] = frames_.try_emplace({outer, inner});
  if (is_new) {
    known->second = make_frame(outer, inner);
  }
  return known->second ? &*known->second : nullptr;
}

std::optional<TreeCutter::Frame> TreeCutter::make_frame(Nonterminal outer, std::optional<Nonterminal> inner) {
  const Grammar& grammar = usable_.sets().grammar();
  const ShortestYields& yields = usable_.sets().yields();
  Frame frame;
  if (inner == outer) {
    return frame;
  }
  const ShortestContexts* const contexts =
      inner ? &contexts_.try_emplace(outer, grammar, yields, std::array{outer}).first->second : nullptr;
  const TreeSize size = inner ? contexts->size(*inner).whole : yields.of(outer);
  if (size.tokens > kLongestFiller || !size.can_build()) {
    return std::nullopt;
  }
  frame.tokens = size.tokens;
  if (!inner) {
    append_shortest(std::array{Symbol(outer)}, frame.filler.before);
    return frame;
  }
  const Spine spine = contexts->spine(*inner);
  for (std::size_t level = 0; level < spine.size(); ++level) {
    append_shortest(grammar.before(spine[level]), frame.filler.before);
    append_shortest(grammar.after(spine[spine.size() - 1 - level].next()), frame.filler.after);
  }
  return frame;
}

void TreeCutter::append_shortest(Symbols symbols, std::string& out) const {
  for (const Terminal token : shortest_tokens(usable_.sets().grammar(), usable_.sets().yields(), symbols)) {
    const std::string lexeme = oracle_.lexicon().plain_lexeme(token).value_or("");
    out.append(out.empty() || lexeme.empty() ? "" : separator_).append(lexeme);
  }
}

}  // namespace gramprobe
