#include "gramprobe/generate/mutate/awkward_lexemes.hpp"

#include "gramprobe/base/ascii.hpp"
#include "gramprobe/base/utf8.hpp"
#include "gramprobe/generate/mutate/strangers.hpp"

namespace gramprobe {
namespace {

constexpr int kTries = 8;
constexpr std::size_t kLongLexeme = 300;

/// A text cut round one of its characters.
struct Cut {
  std::string before;
  std::string character;
  std::string after;
};

Cut cut_randomly(const std::string& text, Random& random) {
  const std::size_t inside = random.below(text.size());
  std::size_t begin = 0;
  std::size_t end = 0;
  while (end <= inside && end < text.size()) {
    begin = end;
    next_code_point(text, end);
  }
  return {text.substr(0, begin), text.substr(begin, end - begin), text.substr(end)};
}

std::string repeated_text(const std::string& part, std::size_t copies) {
  std::string text = part;
  while (text.size() < copies * part.size()) {
    text += text;
  }
  text.resize(copies * part.size());
  return text;
}

std::string in_other_case(std::string word) {
  for (char& letter : word) {
    letter = static_cast<char>(is_ascii_letter(letter) ? letter ^ ('a' - 'A') : letter);
  }
  return word;
}

}  // namespace

AwkwardLexemes::AwkwardLexemes(const Language& language)
    : lexicon_(language.lexicon()),
      varies_(language.grammar().terminals().size(), false),
      foreign_(foreign_characters(language)) {
  Random random(0);
  for (const Terminal terminal : language.grammar().terminals()) {
    const std::optional<std::string> plain =
        terminal == kEndOfInput ? std::nullopt : lexicon_.plain_lexeme(terminal);
    if (!plain || language.grammar().is_character_level()) {
      continue;
    }
    for (int tries = 0; tries < kTries && !varies_[terminal]; ++tries) {
      varies_[terminal] = lexicon_.random_lexeme(terminal, random).value_or(*plain).size() != plain->size();
    }
    if (!varies_[terminal]) {
      fixed_words_.push_back(*plain);
    }
  }
}

std::string AwkwardLexemes::candidate(Terminal terminal, Random& random) const {
  const std::string lexeme =
      (random.one_in(2) ? lexicon_.plain_lexeme(terminal) : lexicon_.random_lexeme(terminal, random))
          .value_or("");
  const std::string word = fixed_words_.empty() ? lexeme : random.pick(fixed_words_);
  Cut cut = cut_randomly(lexeme, random);
  switch (random.below(6)) {
    case 0:
      return word + lexeme;
    case 1:
      return word + random.pick(std::string_view("_0Z"));
    case 2:
      return in_other_case(word);
    case 3:
      return cut_randomly(word, random).before;
    case 4:
      return cut.before + cut.character + word + cut.after;
    default:
      return cut.before + repeated_text(cut.character, random.between(2, kLongLexeme)) + cut.after;
  }
}

std::optional<std::string> AwkwardLexemes::valid(Terminal terminal, Random& random) const {
  for (int tries = 0; tries < kTries && varies(terminal); ++tries) {
    std::string text = candidate(terminal, random);
    const ScannedText scanned = lexicon_.scan(text);
    if (!scanned.error_offset && scanned.tokens.size() == 1 && scanned.tokens.front() == terminal &&
        scanned.lexemes.front().end - scanned.lexemes.front().begin == text.size()) {
      return text;
    }
  }
  return std::nullopt;
}

std::string AwkwardLexemes::misspelt(Terminal terminal, Random& random) const {
  const Cut cut = cut_randomly(lexicon_.random_lexeme(terminal, random).value_or(""), random);
  const auto printable = static_cast<char32_t>(random.between(' ', '~'));
  const char32_t control = random.pick(std::u32string_view(U"\t\n"));
  const char32_t foreign = foreign_.empty() ? control : random.pick(foreign_);
  const std::u32string choices{foreign,   foreign,   foreign,   control,
                               printable, printable, printable, printable};
  const std::string stranger = to_utf8(choices.substr(random.below(choices.size()), 1));
  switch (random.below(4)) {
    case 0:
      return cut.before + cut.after;
    case 1:
      return cut.before + cut.character + cut.character + cut.after;
    case 2:
      return cut.before + stranger + cut.after;
    default:
      return cut.before + stranger + cut.character + cut.after;
  }
}

}  // namespace gramprobe
