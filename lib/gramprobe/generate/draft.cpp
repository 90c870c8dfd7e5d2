#include "gramprobe/generate/draft.hpp"

#include "gramprobe/base/slice.hpp"
#include "gramprobe/base/utf8.hpp"
#include "gramprobe/generate/mutate/meet_constraints.hpp"

namespace gramprobe {
namespace {

bool holds_flaw(const Extent& extent, const std::optional<Draft::Flaw>& flaw) {
  return flaw && extent.first_token < flaw->end && extent.end_token > flaw->begin;
}

std::vector<std::string_view> lexemes_of(const WrittenTokens& tokens) {
  std::vector<std::string_view> lexemes;
  std::ranges::transform(tokens, std::back_inserter(lexemes), &WrittenToken::lexeme);
  lexemes.pop_back();
  return lexemes;
}

}  // namespace

WrittenTokens Draft::written() const {
  if (!flaw) {
    return tokens;
  }
  WrittenTokens all;
  append_slice(tokens, 0, flaw->begin, all);
  append_slice(flaw->inserted, 0, flaw->inserted.size(), all);
  append_slice(tokens, flaw->end, tokens.size(), all);
  return all;
}

Draft Draft::part(std::size_t node, const Extent& extent) const {
  Draft subtree;
  append_slice(derivation, node, extent.end, subtree.derivation);
  append_slice(tokens, extent.first_token, extent.end_token, subtree.tokens);
  subtree.tokens.push_back({kEndOfInput, "", ""});
  subtree.tokens.front().gap.reset();
  return subtree;
}

Sentence terminals_of(const WrittenTokens& tokens) {
  Sentence terminals;
  std::ranges::transform(tokens, std::back_inserter(terminals), &WrittenToken::terminal);
  terminals.pop_back();
  return terminals;
}

std::vector<Lexeme> places_of(const WrittenTokens& tokens) {
  std::vector<Lexeme> places;
  std::uint32_t end = 0;
  for (const WrittenToken& token : std::span(tokens).first(tokens.size() - 1)) {
    const auto begin = static_cast<std::uint32_t>(end + token.gap.value().size());
    end = static_cast<std::uint32_t>(begin + token.lexeme.size());
    places.push_back({begin, end});
  }
  return places;
}

Drafter::Drafter(const Generator& generator) : generator_(generator) {
  const bool is_tight = generator.options().spacings == std::vector{Spacing::Tight};
  usual_gap_ = is_tight || grammar().is_character_level() ? "" : " ";
}

std::optional<WrittenTokens> Drafter::scan(std::string_view text) const {
  WrittenTokens tokens;
  while (true) {
    const ScannedText scanned = oracle().lexicon().scan(text);
    std::size_t offset = 0;
    for (std::size_t position = 0; position < scanned.tokens.size(); ++position) {
      const auto [begin, end] = scanned.lexemes[position];
      tokens.push_back({scanned.tokens[position], std::string(text.substr(begin, end - begin)),
                        std::string(text.substr(offset, begin - offset))});
      offset = end;
    }
    text.remove_prefix(offset);
    if (!scanned.error_offset) {
      tokens.push_back({kEndOfInput, "", std::string(text)});
      return tokens;
    }
    if (!grammar().is_character_level() || text.empty()) {
      return std::nullopt;
    }
    std::size_t width = 0;
    next_code_point(text, width);
    tokens.push_back({kEndOfInput, std::string(text.substr(0, width)), ""});
    text.remove_prefix(width);
  }
}

std::optional<Draft> Drafter::parse(std::string_view text, std::optional<Nonterminal> root) const {
  std::optional<WrittenTokens> tokens = scan(text);
  if (!tokens || std::ranges::count(*tokens, kEndOfInput, &WrittenToken::terminal) > 1) {
    return std::nullopt;
  }
  const Sentence terminals = terminals_of(*tokens);
  ParseResult result = root ? oracle().parse_phrase(*root, terminals) : oracle().parse(terminals, Want::Tree);
  if (result.verdict != Verdict::Accepted) {
    return std::nullopt;
  }
  return Draft{std::move(result.derivation), std::move(*tokens)};
}

std::optional<Draft> Drafter::read(const TestInput& input) const {
  const std::optional<WrittenTokens> tokens = scan(input.text);
  if (!tokens || input.sample.derivation.empty()) {
    return std::nullopt;
  }
  const Sentence meant = input.tokens();
  if (grammar().is_character_level() ? tokens->size() != meant.size() + 1 : terminals_of(*tokens) != meant) {
    return std::nullopt;
  }
  if (!input.edit) {
    return Draft{input.sample.derivation, *tokens};
  }
  const Edit& edit = *input.edit;
  const std::size_t after = edit.begin + edit.inserted.size();
  Draft draft{.derivation = input.sample.derivation, .flaw = Draft::Flaw{edit.begin, edit.end}};
  append_slice(*tokens, 0, edit.begin, draft.tokens);
  for (std::size_t position = edit.begin; position < edit.end; ++position) {
    draft.tokens.push_back(plain(input.sample.tokens[position]));
  }
  append_slice(*tokens, edit.begin, after, draft.flaw->inserted);
  append_slice(*tokens, after, tokens->size(), draft.tokens);
  return draft;
}

WrittenToken Drafter::plain(Terminal terminal) const {
  return {terminal, oracle().lexicon().plain_lexeme(terminal).value_or("")};
}

Draft Drafter::plain(Derivation derivation) const {
  Draft draft{std::move(derivation)};
  for (const Terminal terminal : yield_of(grammar(), draft.derivation)) {
    draft.tokens.push_back(plain(terminal));
  }
  draft.tokens.push_back({kEndOfInput, "", ""});
  return draft;
}

std::optional<Draft> Drafter::shortest(Production root) const {
  const ShortestYields& yields = generator_.sets().yields();
  if (!yields.of(root).can_build()) {
    return std::nullopt;
  }
  Derivation derivation{root};
  yields.append_derivation(grammar().rhs(root), derivation);
  return plain(std::move(derivation));
}

Draft Drafter::subtree(const Draft& draft, std::size_t node) const {
  return draft.part(node, extents_of(grammar(), draft.derivation)[node]);
}

Draft Drafter::grafted(const Draft& draft, const std::map<std::size_t, const Draft*>& parts) const {
  const std::vector<Extent> extents = extents_of(grammar(), draft.derivation);
  Draft whole{.flaw = draft.flaw};
  Extent done;
  for (const auto& [node, part] : parts) {
    const Extent& old = extents[node];
    if (node < done.end || holds_flaw(old, draft.flaw)) {
      continue;
    }
    append_slice(draft.derivation, done.end, node, whole.derivation);
    append_slice(part->derivation, 0, part->derivation.size(), whole.derivation);
    append_slice(draft.tokens, done.end_token, old.first_token, whole.tokens);
    append_slice(part->tokens, 0, part->tokens.size() - 1, whole.tokens);
    done = old;
    if (draft.flaw && old.end_token <= draft.flaw->begin) {
      whole.flaw->begin = whole.tokens.size() + (draft.flaw->begin - old.end_token);
      whole.flaw->end = whole.tokens.size() + (draft.flaw->end - old.end_token);
    }
  }
  append_slice(draft.derivation, done.end, draft.derivation.size(), whole.derivation);
  append_slice(draft.tokens, done.end_token, draft.tokens.size(), whole.tokens);
  return whole;
}

std::string Drafter::joined(const WrittenTokens& tokens) const {
  std::string text;
  for (const WrittenToken& token : tokens) {
    const bool is_bare_start = text.empty() && token.gap.value_or(" ") == " ";
    text += is_bare_start ? "" : token.gap.value_or(usual_gap_);
    text += token.lexeme;
  }
  return text;
}

std::optional<std::string> Drafter::spell(const WrittenTokens& tokens) const {
  std::string text = joined(tokens);
  if (grammar().is_character_level()) {
    return text;
  }
  const Sentence terminals = terminals_of(tokens);
  const ScannedText scanned = oracle().lexicon().scan(text, Lexemes::Drop);
  if (!scanned.error_offset && scanned.tokens == terminals) {
    return text;
  }
  return oracle().lexicon().spell(terminals, usual_gap_.empty() ? Spacing::Tight : Spacing::Readable,
                                  lexemes_of(tokens));
}

std::optional<std::string> Drafter::spell_randomly(const WrittenTokens& tokens, Random& random) const {
  const Lexicon& lexicon = oracle().lexicon();
  WrittenTokens filled = tokens;
  for (WrittenToken& token : filled) {
    if (token.lexeme.empty() && token.terminal != kEndOfInput) {
      token.lexeme = lexicon.random_lexeme(token.terminal, random).value_or("");
    }
  }
  std::string text = joined(filled);
  const Sentence terminals = terminals_of(tokens);
  const ScannedText scanned = lexicon.scan(text, Lexemes::Drop);
  const bool is_right = !scanned.error_offset && scanned.assumed.empty() && scanned.tokens == terminals;
  return is_right || lexicon.spell_randomly(terminals, generator_.random_spacing(random), random, text,
                                            lexemes_of(tokens))
             ? std::optional(std::move(text))
             : std::nullopt;
}

std::optional<TestInput> Drafter::write(const Draft& draft) const {
  const std::optional<std::string> text = spell(draft.written());
  TestInput input{text.value_or(""), {draft.derivation, terminals_of(draft.tokens)}};
  Random random(0);
  if (!text || (!draft.flaw && !meet_constraints(generator_, MayChange::Lexemes, random, input)) ||
      oracle().judge_text(input.text) != (draft.flaw ? Validity::Invalid : Validity::Valid)) {
    return std::nullopt;
  }
  if (draft.flaw) {
    input.edit = {Edit::Kind::Replace, draft.flaw->begin, draft.flaw->end};
    std::ranges::transform(draft.flaw->inserted, std::back_inserter(input.edit->inserted),
                           &WrittenToken::terminal);
  }
  return input;
}

}  // namespace gramprobe
