#include "gramprobe/generate/mutate/seeds.hpp"

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/generate/fault.hpp"
#include "gramprobe/parse/recovery/repair.hpp"

namespace gramprobe {
namespace {

/// Ten edits, and a fraction of a second. A file that needs more is in some other language.
constexpr double kSeedRepairEffort = 0.1;
constexpr int kTriesForAShortPhrase = 4;

std::optional<Draft> repaired(const Drafter& drafter, const SourcePtr& file, double effort) {
  const Oracle& oracle = drafter.oracle();
  const Input input = Input::from_text(oracle.language(), file, AtGap::GoOn);
  const Repair repair = repair_input(oracle.language(), oracle.sets(), input, {.scale = effort});
  return repair.text ? drafter.parse(*repair.text) : std::nullopt;
}

}  // namespace

Seeds::Seeds(const Drafter& drafter, std::span<const SourcePtr> files)
    : phrases_(drafter.grammar().nonterminals().size()),
      lexemes_(drafter.grammar().terminals().size()),
      uses_(drafter.grammar().productions().size()) {
  for (const SourcePtr& file : files) {
    read(drafter, file);
  }
  for (std::vector<std::string>& lexemes : lexemes_) {
    std::ranges::sort(lexemes);
    lexemes.erase(std::unique(lexemes.begin(), lexemes.end()), lexemes.end());
  }
}

void Seeds::read(const Drafter& drafter, const SourcePtr& file) {
  const Language& language = drafter.oracle().language();
  const Input all = Input::from_text(language, file, AtGap::GoOn);
  if (tokens_ + all.tokens().size() > kTokenLimit) {
    remarks_.push_back(diagnose(Code::BadSeed, {},
                                fmt::format("the seed {} is left out: with it the seeds pass the limit of {}",
                                            file->path(), counted(kTokenLimit, "token"))));
    return;
  }
  tokens_ += all.tokens().size();
  for (std::size_t position = 0; position < all.tokens().size(); ++position) {
    lexemes_[all.tokens()[position]].emplace_back(all.span_of(position).text());
  }
  std::optional<Draft> draft = drafter.parse(file->text());
  if (!draft) {
    const Input input = Input::from_text(language, file);
    const Diagnostic fault =
        fault_in(drafter.grammar(), input, drafter.oracle().parse(input.tokens(), Want::Tree));
    const bool is_rejected = fault.code != Code::GaveUp;
    draft = is_rejected ? repaired(drafter, file, kSeedRepairEffort) : std::nullopt;
    std::string_view use = "it is used with its errors mended";
    if (!draft && is_rejected) {
      const std::string head(file->text().substr(0, fault.place().begin()));
      draft = repaired(drafter, make_source(file->path(), head), 1);
      use = "it is used up to here";
    }
    remarks_.push_back(diagnose(Code::BadSeed, fault.place(), "this seed does not parse: " + fault.message));
    remarks_.back().notes.push_back({.text = std::string(draft ? use : "only its lexemes are used")});
  }
  if (!draft) {
    return;
  }
  if (!drafter.oracle().admits(drafter.grammar().lhs(draft->derivation.front()),
                               terminals_of(draft->tokens))) {
    remarks_.push_back(diagnose(Code::BadSeed, Span(file, 0, 0),
                                "the rules derive this seed, but the generated parser rejects it"));
    remarks_.back().notes.push_back({.text = "its phrases and lexemes are used"});
  }
  add(drafter, *draft);
}

void Seeds::add(const Drafter& drafter, const Draft& draft) {
  const Grammar& grammar = drafter.grammar();
  const ShortestYields& yields = drafter.generator().sets().yields();
  std::map<Nonterminal, Draft> shortest;
  std::map<std::size_t, const Draft*> parts;
  for (std::size_t node = 0; node < draft.derivation.size(); ++node) {
    const Nonterminal symbol = grammar.lhs(draft.derivation[node]);
    if (!yields.of(draft.derivation[node]).exists() && yields.of(symbol).can_build()) {
      parts[node] = &(shortest[symbol] = drafter.shortest(yields.best_production(symbol)).value());
    }
  }
  Seed seed{drafter.grafted(draft, parts)};
  const Derivation& derivation = seed.draft.derivation;
  if (!drafter.generator().can_use(derivation)) {
    return;
  }
  seed.extents = extents_of(grammar, derivation);
  for (std::uint32_t node = 0; node < derivation.size(); ++node) {
    ++uses_[derivation[node]];
    phrases_[grammar.lhs(derivation[node])].push_back({static_cast<std::uint32_t>(seeds_.size()), node});
  }
  seeds_.push_back(std::move(seed));
}

std::optional<Draft> Seeds::random_phrase(Nonterminal symbol, std::size_t most_tokens, Random& random) const {
  for (int tries = 0; tries < kTriesForAShortPhrase && !phrases_[symbol].empty(); ++tries) {
    const Phrase phrase = random.pick(phrases_[symbol]);
    const Seed& seed = seeds_[phrase.seed];
    const Extent& extent = seed.extents[phrase.node];
    if (extent.end_token - extent.first_token <= most_tokens) {
      return seed.draft.part(phrase.node, extent);
    }
  }
  return std::nullopt;
}

std::string_view Seeds::random_lexeme(Terminal terminal, Random& random) const {
  return lexemes_[terminal].empty() ? std::string_view() : random.pick(lexemes_[terminal]);
}

}  // namespace gramprobe
