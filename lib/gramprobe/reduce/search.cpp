#include "gramprobe/reduce/search.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "gramprobe/base/random.hpp"

namespace gramprobe {
namespace {

constexpr std::size_t kStages = 5;

/// The bytes that a test is first taken to need. Failures raise that soon, and nothing lowers it.
constexpr double kNeededAtFirst = 1;

/// A shortcut with a smaller chance costs more runs than it saves.
constexpr double kLeastChance = 0.05;

std::array<Lexeme, 2> removed_by(const Cut& cut) {
  return {{{cut.whole.begin, cut.kept.begin}, {cut.kept.end, cut.whole.end}}};
}

/// The chance that bytes of this weight hold one that is needed, by Poisson's law.
double risk_of(double weight) {
  return -std::expm1(-weight);
}

bool might_join(char left, char right) {
  constexpr std::string_view kLoners = " \t\r\n()[]{},;";
  return kLoners.find(left) == std::string_view::npos && kLoners.find(right) == std::string_view::npos;
}

}  // namespace

CutSearch::CutSearch(TreeCutter& cutter, std::string text, CutOptions options)
    : cutter_(cutter),
      options_(std::move(options)),
      text_(std::move(text)),
      validity_(cutter.oracle().judge_text(text_, cutter.steps())) {
  is_sentence_ = validity_ == Validity::Valid;
  if (validity_ == Validity::Unknown) {
    const Sentence tokens = cutter.scan(text_).tokens;
    is_sentence_ = !tokens.empty() && std::ranges::count(tokens, kEndOfInput) == 0 &&
                   cutter.oracle().parse(tokens, Want::Verdict, cutter.steps()).verdict == Verdict::Accepted;
  }
  tokens_ = tokens_in(text_);
  stage_ = options_.is_quick && !is_sentence_ ? Stage::Tokens : Stage::Tree;
  begin_stage();
}

std::optional<std::string> CutSearch::next() {
  while (!(options_.must_stop && options_.must_stop())) {
    if (choices_.empty()) {
      if (!advance_stage()) {
        break;
      }
      continue;
    }
    std::pop_heap(choices_.begin(), choices_.end());
    is_open_[choices_.back().cut] = false;
    offered_ = (*cuts_)[choices_.back().cut];
    choices_.pop_back();
    tried_.insert(name_of(offered_));
    std::string candidate = apply(offered_, nullptr);
    if (!refused_.contains(digest_of(candidate)) && is_allowed(candidate)) {
      return candidate;
    }
  }
  return std::nullopt;
}

void CutSearch::answer(bool is_interesting) {
  if (!is_interesting) {
    refused_.insert(digest_of(apply(offered_, nullptr)));
    blame(offered_);
    rank_cuts();
    return;
  }
  std::vector<Mark> marks;
  text_ = apply(offered_, &marks);
  marks_ = std::move(marks);
  tokens_ = tokens_in(text_);
  idle_stages_ = 0;
  find_cuts();
}

/// What was needed before may not be now, as a name whose last use has gone. So each stage starts afresh.
void CutSearch::begin_stage() {
  ++idle_stages_;
  tried_.clear();
  marks_.clear();
  for (names_ = 0; names_ < text_.size(); ++names_) {
    marks_.push_back({kNeededAtFirst / static_cast<double>(text_.size()), names_});
  }
  find_cuts();
}

bool CutSearch::advance_stage() {
  if (options_.is_quick || idle_stages_ == kStages) {
    return false;
  }
  stage_ = static_cast<Stage>((static_cast<std::size_t>(stage_) + 1) % kStages);
  begin_stage();
  return true;
}

void CutSearch::find_cuts() {
  Cuts cuts;
  switch (stage_) {
    case Stage::Tree:
      cuts = cutter_.cuts(text_);
      break;
    case Stage::Layout:
      cuts = layout_cuts(text_, cutter_.scan(text_).lexemes);
      break;
    case Stage::Tokens:
      cuts = token_cuts(text_, cutter_.scan(text_).lexemes);
      break;
    case Stage::Words:
      cuts = word_cuts(text_);
      break;
    case Stage::Characters:
      cuts = character_cuts(text_, cutter_.scan(text_).lexemes);
      break;
  }
  std::erase_if(cuts, [&](const Cut& cut) {
    return cut.whole.end - cut.whole.begin == cut.kept.end - cut.kept.begin || tried_.contains(name_of(cut));
  });
  is_open_.assign(cuts.size(), true);
  cuts_ = std::make_shared<const Cuts>(std::move(cuts));
  rank_cuts();
}

/// A cut succeeds if it removes nothing that is needed, given that the text has something that is.
void CutSearch::rank_cuts() {
  std::vector<double> sums{0};
  for (const Mark& mark : marks_) {
    sums.push_back(sums.back() + mark.weight);
  }
  const double whole_risk = risk_of(sums.back());
  choices_.clear();
  for (std::size_t index = 0; index < cuts_->size(); ++index) {
    if (!is_open_[index]) {
      continue;
    }
    const Cut& cut = (*cuts_)[index];
    double weight = 0;
    double bytes = 0;
    for (const auto [begin, end] : removed_by(cut)) {
      weight += sums[end] - sums[begin];
      bytes += end - begin;
    }
    const double chance = 1 - (risk_of(weight) / whole_risk);
    if (!cut.is_shortcut || chance >= kLeastChance) {
      choices_.push_back({bytes * chance, index});
    }
  }
  std::make_heap(choices_.begin(), choices_.end());
}

/// Bayes's rule, now that one of these bytes is known to be needed.
void CutSearch::blame(const Cut& cut) {
  double weight = 0;
  for (const auto [begin, end] : removed_by(cut)) {
    std::for_each(marks_.data() + begin, marks_.data() + end,
                  [&](const Mark& mark) { weight += mark.weight; });
  }
  const double risk = risk_of(weight);
  for (const auto [begin, end] : removed_by(cut)) {
    std::for_each(marks_.data() + begin, marks_.data() + end, [&](Mark& mark) { mark.weight /= risk; });
  }
}

std::uint64_t CutSearch::name_of(const Cut& cut) const {
  std::uint64_t name = cut.filler == nullptr ? 0 : static_cast<std::uint64_t>(digest_of(cut.filler->before));
  for (const Lexeme part : {cut.whole, cut.kept}) {
    if (part.begin < part.end) {
      name = mix_bits(mix_bits(name + marks_[part.begin].name + 1) + marks_[part.end - 1].name + 1);
    }
  }
  return name;
}

std::string CutSearch::apply(const Cut& cut, std::vector<Mark>* marks) {
  const bool keeps_tokens_apart = stage_ <= Stage::Tokens;
  std::string out;
  const auto add_new = [&](std::string_view part) {
    out += part;
    while (marks != nullptr && marks->size() < out.size()) {
      marks->push_back({kNeededAtFirst / static_cast<double>(text_.size()), names_++});
    }
  };
  const auto separate = [&](std::string_view part) {
    if (keeps_tokens_apart && !out.empty() && !part.empty() && might_join(out.back(), part.front())) {
      add_new(cutter_.separator());
    }
    return part;
  };
  const auto add_old = [&](std::size_t begin, std::size_t end) {
    const std::string_view part = separate(std::string_view(text_).substr(begin, end - begin));
    out += part;
    if (marks != nullptr) {
      marks->insert(marks->end(), marks_.data() + begin, marks_.data() + end);
    }
  };
  const Filler filler = cut.filler == nullptr ? Filler() : *cut.filler;
  std::size_t done = 0;
  for (const Cut& place : places_of(cut, text_)) {
    add_old(done, place.whole.begin);
    add_new(separate(filler.before));
    add_old(place.kept.begin, place.kept.end);
    add_new(separate(filler.after));
    done = place.whole.end;
  }
  add_old(done, text_.size());
  return out;
}

/// Any other text is measured in bytes alone, since one quote less can make many tokens more.
std::size_t CutSearch::tokens_in(std::string_view text) const {
  try {
    return is_sentence_ && !options_.is_quick
               ? cutter_.oracle().lexicon().scan(text, Lexemes::Drop).tokens.size()
               : 0;
  } catch (const LimitError&) {
    return tokens_;
  }
}

bool CutSearch::is_allowed(std::string_view candidate) const {
  if (std::pair(tokens_in(candidate), candidate.size()) >= std::pair(tokens_, text_.size())) {
    return false;
  }
  if (!is_sentence_ && !(options_.keeps_invalid && validity_ == Validity::Invalid)) {
    return true;
  }
  const Validity validity = cutter_.oracle().judge_text(candidate, cutter_.steps());
  return validity == validity_ || (is_sentence_ && validity == Validity::Valid);
}

}  // namespace gramprobe
