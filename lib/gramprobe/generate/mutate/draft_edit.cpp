#include "gramprobe/generate/mutate/draft_edit.hpp"

namespace gramprobe {

Draft draft_of(const Sample& sample) {
  Draft draft{sample.derivation};
  for (const Terminal token : sample.tokens) {
    draft.tokens.push_back({token});
  }
  draft.tokens.push_back({kEndOfInput, "", ""});
  return draft;
}

DraftEdit::DraftEdit(const Drafter& drafter, Draft draft)
    : drafter_(drafter),
      draft_(std::move(draft)),
      extents_(extents_of(drafter.grammar(), draft_.derivation)) {
  parents_.resize(extents_.size());
  for (std::size_t node = 0; node < extents_.size(); ++node) {
    for (std::size_t child = node + 1; child < extents_[node].end; child = extents_[child].end) {
      parents_[child] = node;
    }
  }
}

Nonterminal DraftEdit::symbol(std::size_t node) const {
  return drafter_.grammar().lhs(draft_.derivation[node]);
}

std::size_t DraftEdit::length(std::size_t node) const {
  return extents_[node].end_token - extents_[node].first_token;
}

std::size_t DraftEdit::slack(std::size_t node) const {
  const std::size_t fewest = drafter_.generator().sets().yields().of(symbol(node)).tokens;
  return length(node) - std::min(length(node), fewest);
}

Draft& DraftEdit::put(std::size_t node, Draft part) {
  if (length(node) > 0) {
    part.tokens.front().gap = draft_.tokens[extents_[node].first_token].gap;
  }
  return parts_[node] = std::move(part);
}

bool DraftEdit::put_text(std::size_t node, std::string_view text) {
  std::optional<Draft> phrase = drafter_.parse(text, symbol(node));
  if (!phrase || !drafter_.generator().can_use(phrase->derivation)) {
    return false;
  }
  put(node, std::move(*phrase));
  return true;
}

Draft* DraftEdit::regrow(std::size_t node, const Expander& expander, std::size_t slack, Random& random) {
  const LengthSets& lengths = expander.lengths();
  const Nonterminal root = symbol(node);
  Sample sample;
  const bool is_grown = lengths.sets().yields().of(root).can_build() &&
                        expander.append(root, lengths.round_down(root, std::min(slack, lengths.most_slack())),
                                        Lean::None, random, sample);
  return is_grown ? &put(node, draft_of(sample)) : nullptr;
}

bool DraftEdit::write(Random& random, TestInput& out) const {
  std::map<std::size_t, const Draft*> parts;
  for (const auto& [node, part] : parts_) {
    parts.emplace(node, &part);
  }
  Draft whole = drafter_.grafted(draft_, parts);
  std::optional<std::string> text = drafter_.spell_randomly(whole.tokens, random);
  if (!text) {
    return false;
  }
  out = {std::move(*text), {std::move(whole.derivation), terminals_of(whole.tokens)}};
  return drafter_.oracle().surely_admits(drafter_.grammar().lhs(out.sample.derivation.front()),
                                         out.sample.tokens);
}

}  // namespace gramprobe
