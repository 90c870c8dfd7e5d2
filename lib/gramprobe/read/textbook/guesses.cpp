#include "gramprobe/read/textbook/guesses.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <map>
#include <set>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/digraph.hpp"
#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"

namespace gramprobe {
namespace {

using Kind = TextbookPiece::Kind;

template <class Rules, class Visitor>
void for_each_alternative(Rules& rules, const Visitor& visit) {
  for (auto& rule : rules) {
    for (auto& alternative : rule.alternatives) {
      visit(alternative);
    }
  }
}

std::set<std::string> used_spellings(const DraftRules& rules) {
  std::set<std::string> used;
  for_each_alternative(rules, [&](const DraftAlternative& alternative) {
    for (const TextbookPiece& piece : alternative.pieces) {
      used.insert(piece.text);
    }
  });
  return used;
}

/// `S`, `E'`, `A1` or `X_a`.
bool is_short_name(const std::string& name) {
  const std::u32string characters = to_code_points(name);
  return (characters.size() == 3 && characters[1] == '_') ||
         std::none_of(characters.begin() + 1, characters.end(), is_letter);
}

std::string spelled_out(const Pieces& pieces) {
  constexpr std::size_t kMostShown = 12;
  std::vector<std::string> texts;
  for (const TextbookPiece& piece : std::span(pieces).first(std::min(pieces.size(), kMostShown))) {
    texts.push_back(piece.text);
  }
  return ticked(joined(texts, " ") + (pieces.size() > kMostShown ? " …" : ""));
}

bool is_heading(const DraftRule& rule, const Conventions& conventions) {
  constexpr std::array<std::string_view, 11> kHeadings{"title",    "grammar", "productions", "rules",
                                                       "note",     "author",  "name",        "date",
                                                       "exercise", "example", "source"};
  if (rule.head.arrow == Arrow::Long || rule.alternatives.size() > 1) {
    return false;
  }
  const std::string name = lower_case(rule.head.name);
  const auto is_grammar = [&](const TextbookPiece& piece) {
    return piece.kind == Kind::Quoted || conventions.rules.contains(piece.text);
  };
  return name.ends_with("terminals") || (std::ranges::count(kHeadings, name) > 0 &&
                                         std::ranges::none_of(rule.alternatives.front().pieces, is_grammar));
}

/// What speaks for and against a grammar being typed without spaces.
struct Spacing {
  const TextbookPiece* with_rule = nullptr;   ///< A word such as `aSb`.
  const TextbookPiece* of_letters = nullptr;  ///< A word such as `ab`.
  bool has_spaces = false;
  bool has_tight_arrows = true;
};

void weigh_word(const TextbookPiece& word, bool is_among_spaces, const Conventions& conventions,
                Spacing& spacing) {
  const Pieces parts = split_word(word, conventions);
  if (parts.size() < 2) {
    return;
  }
  const auto is_rule = [&](const TextbookPiece& part) { return conventions.rules.contains(part.text); };
  const auto is_capitalised = [](const TextbookPiece& part) { return is_capital(part.text.front()); };
  const auto is_stray = [&](const TextbookPiece& part) {
    return (is_capitalised(part) && !is_rule(part)) || part.text == "_";
  };
  const auto is_capital_rule = [&](const TextbookPiece& part) {
    return is_rule(part) && is_capitalised(part);
  };
  // Among spaces, `LET` or `Else` is a token even if `L`, `E` and `T` are rules.
  const bool is_like_token = is_capitalised(parts.front()) && is_among_spaces && parts.size() > 2;
  const bool is_like_name = is_capitalised(parts.front()) && (is_among_spaces || !is_rule(parts.front()));
  if (std::ranges::any_of(parts, is_capital_rule) && !is_like_token &&
      !(std::ranges::any_of(parts, is_stray) && is_like_name)) {
    const bool is_token_name = std::ranges::all_of(parts, is_capitalised) &&
                               std::ranges::any_of(parts, is_stray) && parts.size() > 2;
    spacing.with_rule = spacing.with_rule == nullptr && !is_token_name ? &word : spacing.with_rule;
  } else if (spacing.of_letters == nullptr && (parts.size() <= 4 || spacing.has_tight_arrows) &&
             std::ranges::none_of(parts, is_capitalised)) {
    spacing.of_letters = &word;
  }
}

Spacing weigh_spacing(const DraftRules& rules, const Conventions& conventions) {
  Spacing spacing;
  for (const DraftRule& rule : rules) {
    spacing.has_tight_arrows = spacing.has_tight_arrows &&
                               rule.head.name_span.end() == rule.head.arrow_span.begin() &&
                               rule.head.arrow != Arrow::Colon;
  }
  for_each_alternative(rules, [&](const DraftAlternative& alternative) {
    const Pieces& pieces = alternative.pieces;
    for (std::size_t index = 1; index < pieces.size(); ++index) {
      spacing.has_spaces =
          spacing.has_spaces || (!pieces[index].is_glued && pieces[index].kind == Kind::Word &&
                                 pieces[index - 1].kind == Kind::Word);
    }
  });
  for_each_alternative(rules, [&](const DraftAlternative& alternative) {
    for (const TextbookPiece& piece : alternative.pieces) {
      weigh_word(piece, spacing.has_spaces, conventions, spacing);
    }
  });
  return spacing;
}

/// Whether a word that nothing defines is a rule's name with its neighbours, like `Ab`, in a file that has
/// spaces elsewhere. Its other parts must be symbols of the file. If the rule would otherwise go unused, one
/// of them may be a new small letter, and all may be capitals.
bool is_glued_to_rule(const TextbookPiece& word, const Pieces& parts, const std::set<std::string>& used,
                      const DraftRules& rules, const Conventions& conventions) {
  constexpr std::array<std::string_view, 16> kKeywords{"as", "at", "by", "do", "eq", "fi", "fn", "id",
                                                       "if", "in", "is", "of", "on", "op", "or", "to"};
  const auto is_capitalised = [](const TextbookPiece& part) { return is_capital(part.text.front()); };
  const auto is_rule = [&](const TextbookPiece& part) {
    return conventions.rules.contains(part.text) && is_capitalised(part) && is_short_name(part.text);
  };
  const auto is_orphan = [&](const TextbookPiece& part) {
    return is_rule(part) && !used.contains(part.text) && part.text != rules.front().head.name;
  };
  Pieces unknown = parts;
  std::erase_if(unknown,
                [&](const TextbookPiece& part) { return is_rule(part) || used.contains(part.text); });
  if (parts.size() < 2 || std::ranges::none_of(parts, is_rule) ||
      std::ranges::count(kKeywords, lower_case(word.text)) > 0) {
    return false;
  }
  if (std::ranges::any_of(parts, is_orphan)) {
    return unknown.empty() || (unknown.size() == 1 && is_small_letter(unknown.front().text.front()));
  }
  return unknown.empty() && !std::ranges::all_of(parts, is_capitalised);
}

void split_glued_rules(DraftRules& rules, const Conventions& conventions, Guesses& guesses) {
  const std::set<std::string> used = used_spellings(rules);
  for_each_alternative(rules, [&](DraftAlternative& alternative) {
    for (const TextbookPiece& word : std::exchange(alternative.pieces, {})) {
      Pieces parts = split_word(word, conventions);
      if (is_glued_to_rule(word, parts, used, rules, conventions)) {
        guesses.tell("glued " + word.text, word.span,
                     fmt::format("{} was read as {}", ticked(word.text), spelled_out(parts)),
                     "write the spaces; or to keep it whole, put it in quotes or declare it with `%token`",
                     Severity::Warning);
      } else {
        parts = {word};
      }
      alternative.pieces.insert(alternative.pieces.end(), parts.begin(), parts.end());
    }
  });
}

/// How one bare spelling is used.
struct Usage {
  Span first{};
  bool is_always_alone = true;
  bool is_beside_sequence = false;  ///< Its rule is more than a list of single symbols.
};

std::map<std::string, Usage> usage_of_doubtful_spellings(const DraftRules& rules,
                                                         const Conventions& conventions) {
  constexpr std::array<std::string_view, 16> kDoubtful{"?", "λ", "Λ",      "\\lambda", "<empty>", "#",
                                                       "∈", "€", "lambda", "empty",    "EMPTY",   "e",
                                                       "^", "@", "∊",      "<lambda>"};
  std::map<std::string, Usage> usages;
  for (const DraftRule& rule : rules) {
    const bool has_sequence = std::ranges::any_of(
        rule.alternatives, [](const DraftAlternative& alternative) { return alternative.pieces.size() > 1; });
    for (const DraftAlternative& alternative : rule.alternatives) {
      for (const TextbookPiece& piece : alternative.pieces) {
        if (piece.kind != Kind::Quoted && std::ranges::count(kDoubtful, piece.text) > 0 &&
            !conventions.knows(piece.text)) {
          Usage& usage = usages.emplace(piece.text, Usage{.first = piece.span}).first->second;
          usage.is_always_alone = usage.is_always_alone && alternative.pieces.size() == 1;
          usage.is_beside_sequence = usage.is_beside_sequence || has_sequence;
        }
      }
    }
  }
  return usages;
}

bool means_epsilon(const std::string& spelling, const Usage& usage, bool has_other_epsilon, bool is_unspaced,
                   Guesses& guesses) {
  const bool is_usual =
      spelling == "λ" || spelling == "Λ" || spelling == "\\lambda" || spelling.starts_with('<');
  if (!usage.is_always_alone) {
    if (is_usual) {
      guesses.tell(
          spelling, usage.first,
          fmt::format("{} was read as a terminal, since it stands beside other symbols", ticked(spelling)),
          "for the empty string, write `ε`");
    }
    return false;
  }
  if (is_usual) {
    return true;
  }
  const bool is_rare = spelling == "e" || spelling == "^" || spelling == "@" || spelling == "?";
  if (!has_other_epsilon && (!is_rare || (is_unspaced && (spelling == "e" || usage.is_beside_sequence)))) {
    guesses.tell(spelling, usage.first, fmt::format("{} was read as ε, the empty string", ticked(spelling)),
                 fmt::format("if it is a terminal, write `'{}'`", spelling));
    return true;
  }
  if (!is_rare || (!has_other_epsilon && usage.is_beside_sequence)) {
    guesses.tell(spelling, usage.first, fmt::format("{} was read as a terminal", ticked(spelling)),
                 "for the empty string, write `ε`");
  }
  return false;
}

/// For each rule in turn, whether more input may come after it.
std::vector<bool> find_inner_rules(const DraftRules& rules) {
  std::map<std::string, Digraph::Vertex> vertices;  // That of a name is the index of its first rule.
  Digraph ends_with{.size = rules.size()};
  for (Digraph::Vertex index = 0; index < rules.size(); ++index) {
    ends_with.edges.emplace_back(vertices.emplace(rules[index].head.name, index).first->second, index);
  }
  std::vector<Digraph::Vertex> followed;
  for (const DraftRule& rule : rules) {
    for (const DraftAlternative& alternative : rule.alternatives) {
      const Pieces& pieces = alternative.pieces;
      const std::size_t length = pieces.size() - (!pieces.empty() && pieces.back().is_bare("$") ? 1 : 0);
      for (std::size_t index = 0; index < length; ++index) {
        const auto used = vertices.find(pieces[index].text);
        if (pieces[index].kind != Kind::Word || used == vertices.end()) {
          continue;
        }
        if (index + 1 < length) {
          followed.push_back(used->second);
        } else {
          ends_with.edges.emplace_back(vertices.at(rule.head.name), used->second);
        }
      }
    }
  }
  return reachable_from(ends_with, followed);
}

bool is_bracket(const TextbookPiece& piece, std::string_view brackets) {
  return piece.kind == Kind::Punctuation && piece.text.size() == 1 && has_part(brackets, piece.text);
}

/// The first piece that is written the way EBNF's operators are.
const TextbookPiece* likely_operator(const Pieces& pieces, bool has_unspaced_style) {
  for (std::size_t index = 0; index < pieces.size(); ++index) {
    const TextbookPiece& piece = pieces[index];
    const bool is_last = index + 1 == pieces.size();
    const bool is_spaced_before = index == 0 || !piece.is_glued;
    const bool is_glued_after = !is_last && pieces[index + 1].is_glued;
    if (!has_unspaced_style && pieces.size() > 1 &&
        ((is_bracket(piece, "*+?") && !is_spaced_before && !is_glued_after) ||
         (is_bracket(piece, "[{") && is_spaced_before && is_glued_after &&
          !is_bracket(pieces[index + 1], "]}")))) {
      return &piece;
    }
  }
  return nullptr;
}

/// A bracket that opens in one alternative and closes in the next, as in `a ( b | c ) d`.
const TextbookPiece* bracket_around_bar(const DraftRule& rule) {
  std::vector<std::pair<const TextbookPiece*, const DraftAlternative*>> open;
  for (const DraftAlternative& alternative : rule.alternatives) {
    for (const TextbookPiece& piece : alternative.pieces) {
      if (alternative.pieces.size() > 1 && is_bracket(piece, "([{")) {
        open.emplace_back(&piece, &alternative);
      } else if (is_bracket(piece, ")]}") && !open.empty()) {
        if (open.back().second != &alternative) {
          return open.back().first;
        }
        open.pop_back();
      }
    }
  }
  return nullptr;
}

void warn_of_sign(const TextbookPiece& piece, Guesses& guesses) {
  if (piece.is_bare("...") || piece.is_bare("…")) {
    guesses.tell("dots", piece.span, fmt::format("{} was read as a terminal", ticked(piece.text)),
                 "if it stands for more alternatives, write them out; if not, put it in quotes",
                 Severity::Warning);
  } else if (piece.is_bare("$$")) {
    guesses.tell(
        "$$", piece.span, "`$$` was read as a terminal",
        "the end of the input is `$`; if this is an action of Yacc, put a line `%%` above the rules");
  } else if (piece.is_bare("∅") || piece.is_bare("Ø")) {
    guesses.tell("∅", piece.span, fmt::format("{} was read as a terminal", ticked(piece.text)),
                 "for the empty string, write `ε`", Severity::Warning);
  }
}

}  // namespace

void drop_headings(DraftRules& rules, Conventions& conventions, Guesses& guesses) {
  const std::set<std::string> used = used_spellings(rules);
  const auto first_rule = std::ranges::find_if_not(rules, [&](const DraftRule& rule) {
    return !used.contains(rule.head.name) && is_heading(rule, conventions);
  });
  if (first_rule == rules.end()) {
    return;
  }
  for (const DraftRule& heading : std::span(rules.begin(), first_rule)) {
    guesses.tell("heading", heading.head.name_span, "this line was skipped as a heading",
                 "if it is a rule, move it below the start rule");
    conventions.rules.erase(heading.head.name);
  }
  rules.erase(rules.begin(), first_rule);
}

bool split_unspaced_words(DraftRules& rules, const Conventions& conventions, Guesses& guesses) {
  if (!std::ranges::all_of(conventions.rules, is_short_name)) {
    split_glued_rules(rules, conventions, guesses);
    return false;
  }
  const Spacing spacing = weigh_spacing(rules, conventions);
  const bool is_unspaced = spacing.with_rule != nullptr || (spacing.has_tight_arrows && !spacing.has_spaces);
  const TextbookPiece* const example = spacing.with_rule != nullptr ? spacing.with_rule : spacing.of_letters;
  if (example != nullptr && is_unspaced) {
    guesses.tell("spaces", example->span,
                 fmt::format("{} was read as {}, and other such words likewise", ticked(example->text),
                             spelled_out(split_word(*example, conventions))),
                 "to keep a word whole, put it in quotes or declare it with `%token`");
  } else if (example != nullptr && !spacing.has_spaces) {
    guesses.tell("spaces", example->span, fmt::format("{} was read as one terminal", ticked(example->text)),
                 fmt::format("for several, write {}", spelled_out(split_word(*example, conventions))));
  }
  if (is_unspaced) {
    for_each_alternative(rules, [&](DraftAlternative& alternative) {
      for (const TextbookPiece& word : std::exchange(alternative.pieces, {})) {
        const Pieces parts = split_word(word, conventions);
        alternative.pieces.insert(alternative.pieces.end(), parts.begin(), parts.end());
      }
    });
  }
  return is_unspaced;
}

void drop_epsilons(DraftRules& rules, const Conventions& conventions, bool is_unspaced, Guesses& guesses) {
  const auto is_surely_empty = [&](const TextbookPiece& piece) {
    if (piece.kind == Kind::Quoted) {
      return piece.text.empty();
    }
    return is_epsilon(piece.text) && !conventions.knows(piece.text);
  };
  bool has_epsilon = false;
  for_each_alternative(rules, [&](DraftAlternative& alternative) {
    has_epsilon = std::erase_if(alternative.pieces, is_surely_empty) > 0 || has_epsilon;
  });
  const std::map<std::string, Usage> usages = usage_of_doubtful_spellings(rules, conventions);
  has_epsilon = has_epsilon || (usages.contains("λ") && usages.at("λ").is_always_alone);
  for (const auto& entry : usages) {
    if (means_epsilon(entry.first, entry.second, has_epsilon, is_unspaced, guesses)) {
      has_epsilon = true;
      for_each_alternative(rules, [&](DraftAlternative& alternative) {
        std::erase_if(alternative.pieces,
                      [&](const TextbookPiece& piece) { return piece.is_bare(entry.first); });
      });
    }
  }
}

void find_end_markers(DraftRules& rules, Guesses& guesses) {
  std::vector<std::pair<const DraftRule*, DraftAlternative*>> marked;
  const auto is_dollar = [](const TextbookPiece& piece) { return piece.is_bare("$"); };
  for (DraftRule& rule : rules) {
    for (DraftAlternative& alternative : rule.alternatives) {
      if (std::ranges::any_of(alternative.pieces, is_dollar)) {
        marked.emplace_back(&rule, &alternative);
      }
    }
  }
  if (marked.empty()) {
    return;
  }
  const std::vector<bool> is_inner = find_inner_rules(rules);
  for (const auto& [rule, alternative] : marked) {
    const auto dollar = std::ranges::find_if(alternative->pieces, is_dollar);
    if (dollar + 1 != alternative->pieces.end() || is_inner[static_cast<std::size_t>(rule - rules.data())]) {
      guesses.tell("$", dollar->span,
                   "`$` was read as an ordinary terminal, since more input can follow it here",
                   "to mark the end of the input, write it last in a start rule that no other rule uses");
      return;
    }
  }
  for (const auto& [rule, alternative] : marked) {
    if (rule->head.name != rules.front().head.name || alternative->pieces.size() == 1) {
      guesses.tell("$", alternative->pieces.back().span, "`$` was read as the end of the input",
                   "if it is a terminal, write `'$'`");
    }
    alternative->ends_input = true;
  }
}

void tell_of_operator(const TextbookPiece* sign, Severity severity, Guesses& guesses) {
  if (sign != nullptr) {
    guesses.tell("operators", sign->span,
                 fmt::format("{} was read as a terminal, as are all brackets and signs", ticked(sign->text)),
                 "if `( ) [ ] { } * + ?` are EBNF's operators here, pass `--notation wirth`; if not, put "
                 "this in quotes",
                 severity);
  }
}

void warn_of_operators(const DraftRules& rules, Guesses& guesses) {
  bool has_spaces = false;
  for_each_alternative(rules, [&](const DraftAlternative& alternative) {
    for (std::size_t index = 1; index < alternative.pieces.size(); ++index) {
      has_spaces = has_spaces || !alternative.pieces[index].is_glued;
    }
  });
  for (const DraftRule& rule : rules) {
    tell_of_operator(bracket_around_bar(rule), Severity::Warning, guesses);
    for (const DraftAlternative& alternative : rule.alternatives) {
      tell_of_operator(likely_operator(alternative.pieces, !has_spaces), Severity::Warning, guesses);
      for (const TextbookPiece& piece : alternative.pieces) {
        warn_of_sign(piece, guesses);
      }
    }
  }
}

}  // namespace gramprobe
