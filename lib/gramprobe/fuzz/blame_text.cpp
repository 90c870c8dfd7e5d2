// The *marks* of a lexeme or a gap are the characters that it must have to fail. If a scanner knows no signed
// exponent, `1E-7` has the mark `-`, and is filed under `+`, the first character that does as well.

#include <fmt/core.h>

#include "gramprobe/base/ascii.hpp"
#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/fuzz/blame.hpp"
#include "gramprobe/generate/mutate/strangers.hpp"
#include "gramprobe/grammar/wording.hpp"

namespace gramprobe {
namespace {

constexpr std::size_t kLongText = 24;  ///< A shrunk lexeme that is longer fails for its length.
constexpr std::size_t kShortestWord =
    3;  ///< So many letters that must all be there are a keyword, in any token.
constexpr std::size_t kMostGapsTried = 60;  ///< A longer input fails for its size.

class TextBlamer {
 public:
  TextBlamer(Lab& lab, const Draft& draft) : lab_(lab), drafter_(lab.drafter()), draft_(draft) {}

  std::optional<Blame> run() {
    std::optional<Blame> blame = blame_odd_lexeme();
    blame = blame ? blame : blame_gap();
    return blame ? blame : blame_plain_lexeme();
  }

 private:
  /// A lexeme or a gap of the draft.
  struct Slot {
    std::size_t position = 0;
    bool is_gap = false;
  };

  [[nodiscard]] std::string name_at(std::size_t position) const {
    return token_phrase(lab_.grammar(), draft_.tokens[position].terminal);
  }

  static Draft with(Draft draft, Slot slot, const std::string& text) {
    WrittenToken& token = draft.tokens[slot.position];
    (slot.is_gap ? token.gap.emplace() : token.lexeme) = text;
    return draft;
  }

  /// Unclear if the text cannot stand there just so.
  Answer ask_with(const Draft& base, Slot slot, const std::string& text) {
    const Draft draft = with(base, slot, text);
    const WrittenToken& token = draft.tokens[slot.position];
    const std::optional<TestInput> input = drafter_.write(draft);
    const std::optional<WrittenTokens> tokens = input ? drafter_.scan(input->text) : std::nullopt;
    if (!tokens || (*tokens)[slot.position].lexeme != token.lexeme ||
        (slot.is_gap && (*tokens)[slot.position].gap != token.gap)) {
      return Answer::Unclear;
    }
    return lab_.ask(input->text, true);
  }

  Answer ask_with(Slot slot, const std::u32string& text, std::size_t index, std::u32string_view character) {
    std::u32string changed = text.substr(0, index);
    return ask_with(draft_, slot,
                    to_utf8(changed.append(character).append(text, std::min(index + 1, text.size()))));
  }

  /// The characters that cannot be dropped or replaced, and what they are filed under: the first sign or
  /// escape.
  std::pair<std::u32string, std::u32string> marks_in(Slot slot, const std::u32string& text,
                                                     std::string_view plain) {
    std::u32string marks;
    std::u32string filed;
    for (std::size_t index = 0; index < text.size(); ++index) {
      std::set<Answer> answers;
      for (const std::u32string_view other : {U"", U"a", U"b", U"0", U"1"}) {
        if (other != text.substr(index, 1) && !answers.contains(Answer::FailsAlike)) {
          answers.insert(ask_with(slot, text, index, other));
        }
      }
      const bool is_new = plain.find(to_utf8(text.substr(index, 1))) == std::string_view::npos;
      if (!answers.contains(Answer::FailsAlike) && (answers.contains(Answer::Passes) || is_new)) {
        marks += mark_of(text[index]);
        const bool is_escaped = index > 0 && text[index - 1] == '\\';
        const bool is_sign = answers.contains(Answer::Passes) && !is_alphanumeric(text[index]);
        if (filed.empty() ? is_sign : is_escaped && filed == U"\\") {
          filed += first_like(slot, text, index);
        }
      }
    }
    return {marks, filed};
  }

  char32_t first_like(Slot slot, const std::u32string& text, std::size_t index) {
    for (char32_t other = ' '; other < text[index] && text[index] < kNonAsciiMark; ++other) {
      if (is_alphanumeric(other) == is_alphanumeric(text[index]) &&
          ask_with(slot, text, index, {&other, 1}) == Answer::FailsAlike) {
        return other;
      }
    }
    return mark_of(text[index]);
  }

  /// Marks that are signs stand for themselves in any token. Letters and digits can mean anything.
  Blame blame_marks(Slot slot, const std::string& cure) {
    const WrittenToken& token = draft_.tokens[slot.position];
    const std::u32string text = to_code_points(slot.is_gap ? *token.gap : token.lexeme);
    const std::string place = slot.is_gap ? "a gap" : name_at(slot.position);
    const std::optional<Terminal> odd_token = slot.is_gap ? std::nullopt : std::optional(token.terminal);
    TextPattern pattern{.is_gap = slot.is_gap, .token = odd_token, .least_length = text.size(), .cure = cure};
    Blame blame{.trigger = slot.is_gap ? Trigger::Spacing : Trigger::Lexeme,
                .odd_token = odd_token,
                .subject = "the length of " + place};
    std::u32string filed;
    if (text.size() <= kLongText) {
      std::tie(pattern.marks, filed) = marks_in(slot, text, cure);
      blame.subject = filed.empty()
                          ? "the text of " + place
                          : fmt::format("{} in {}", shown_marks(filed), slot.is_gap ? place : "a token");
    }
    std::u32string word = pattern.marks;
    std::erase_if(word, [](char32_t mark) { return !is_ascii_letter(mark); });
    if (filed.empty() && word.size() >= kShortestWord) {
      blame.keys.insert("the word " + to_utf8(word));
    }
    blame.has_own_message = filed.empty() && has_own_message(slot, with(draft_, slot, cure));
    blame.patterns.emplace_back(std::move(pattern));
    return blame;
  }

  bool has_own_message(Slot slot, const Draft& passing) {
    return lab_.has_own_message(draft_, slot.position, slot.position + (slot.is_gap ? 0 : 1), &passing);
  }

  std::optional<Blame> blame_odd_lexeme() {
    for (std::size_t position = draft_.tokens.size() - 1; position-- > 0;) {
      const WrittenToken& token = draft_.tokens[position];
      const std::string plain = drafter_.plain(token.terminal).lexeme;
      if (token.lexeme != plain && ask_with(draft_, {position}, plain) == Answer::Passes) {
        return blame_marks({position}, plain);
      }
    }
    return std::nullopt;
  }

  /// The plain gap that is not there now.
  [[nodiscard]] std::string other_gap(std::size_t position) const {
    return position > 0 && position + 1 < draft_.tokens.size() && draft_.tokens[position].gap != " " ? " "
                                                                                                     : "";
  }

  /// Each gap in turn gives way to the other plain one: alone, then with the one before it, as on both sides
  /// of a token, and then with all before it.
  std::optional<Blame> blame_gap() {
    const std::vector<Spacing>& spacings = drafter_.generator().options().spacings;
    if ((spacings.size() == 1 && spacings.front() != Spacing::Varied) ||
        draft_.tokens.size() > kMostGapsTried) {
      return std::nullopt;
    }
    for (const std::size_t width : {std::size_t{1}, std::size_t{2}, kMostGapsTried}) {
      Draft draft = draft_;
      for (std::size_t position = 0; position < draft.tokens.size(); ++position) {
        if (position >= width) {
          draft.tokens[position - width] = draft_.tokens[position - width];
        }
        const Slot slot{position, true};
        const Answer answer = ask_with(draft, slot, other_gap(position));
        draft = answer == Answer::Unclear ? draft : with(draft, slot, other_gap(position));
        if (answer == Answer::Passes) {
          const std::string& gap = *draft_.tokens[position].gap;
          const bool is_plain = position > 0 && (gap.empty() || gap == " ");
          return is_plain ? blame_space(position, width == 2, draft) : blame_marks(slot, other_gap(position));
        }
      }
    }
    return std::nullopt;
  }

  Blame blame_space(std::size_t last, bool is_pair, const Draft& passing) {
    Blame blame{.trigger = Trigger::Spacing, .has_own_message = has_own_message({last, true}, passing)};
    for (std::size_t position = last; position > 0 && last - position <= (is_pair ? 1U : 0U); --position) {
      const std::string cure = other_gap(position);
      const std::string_view what = cure.empty() ? "space" : "no space";
      blame.subject = fmt::format("{} before {}", what, name_at(position));
      blame.keys.insert({blame.subject, fmt::format("{} after {}", what, name_at(position - 1))});
      blame.patterns.emplace_back(TextPattern{.is_gap = true,
                                              .token = draft_.tokens[position].terminal,
                                              .previous = draft_.tokens[position - 1].terminal,
                                              .exactly = cure.empty() ? std::nullopt : std::optional(""),
                                              .cure = cure});
    }
    return blame;
  }

  /// The plain lexeme itself may be the one that fails, as `""` does in a parser that wants a character.
  std::optional<Blame> blame_plain_lexeme() {
    constexpr int kTries = 2;
    std::set<Terminal> tried{kEndOfInput};
    Random random(0);
    for (const WrittenToken& token : draft_.tokens) {
      const bool is_new = tried.insert(token.terminal).second;
      for (int tries = 0; is_new && tries < kTries; ++tries) {
        const std::string other =
            drafter_.oracle().lexicon().random_lexeme(token.terminal, random).value_or("");
        Draft draft = draft_;
        for (WrittenToken& each : draft.tokens) {
          each.lexeme = each.terminal == token.terminal ? other : each.lexeme;
        }
        if (other != token.lexeme && lab_.ask(draft) == Answer::Passes) {
          return Blame{
              .trigger = Trigger::Lexeme,
              .odd_token = token.terminal,
              .subject =
                  fmt::format("{} as {}", ticked(token.lexeme), token_phrase(lab_.grammar(), token.terminal)),
              .patterns = {TextPattern{.token = token.terminal, .exactly = token.lexeme, .cure = other}}};
        }
      }
    }
    return std::nullopt;
  }

  Lab& lab_;
  const Drafter& drafter_;
  const Draft& draft_;
};

}  // namespace

std::string shown_marks(std::u32string_view marks) {
  if (marks.find(kControlMark) != std::u32string_view::npos) {
    return "a control character";
  }
  return marks.find(kNonAsciiMark) != std::u32string_view::npos ? "a character beyond ASCII"
                                                                : ticked(printable(to_utf8(marks)));
}

std::optional<Blame> blame_text(Lab& lab, const Draft& draft) {
  return lab.grammar().is_character_level() ? std::nullopt : TextBlamer(lab, draft).run();
}

}  // namespace gramprobe
