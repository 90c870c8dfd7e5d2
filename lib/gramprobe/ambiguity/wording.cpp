// The results of `find_ambiguity` in words.
#include "gramprobe/grammar/wording.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "gramprobe/ambiguity/ambiguity.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/findings/witness_text.hpp"
#include "gramprobe/grammar/derivation.hpp"

namespace gramprobe {
namespace {

using Kind = AmbiguityKind;

constexpr std::size_t kWidestSentence = 400;
constexpr std::size_t kWidestTree = 1600;
constexpr std::size_t kLargestTreeShown = 120;

std::string alternative(const Grammar& grammar, Production production) {
  return ticked(abridged(shown_alternative(grammar, production)));
}

std::string headline(const Grammar& grammar, const AmbiguityCause& cause) {
  const Nonterminal owner = grammar.lhs(cause.productions[0]);
  const std::string rule = ticked(rule_name(grammar, owner));
  const std::string part = grammar.is_helper(owner) ? ticked(shown_name(grammar, owner)) : "it";
  const auto [earlier, later] = std::minmax(cause.productions[0], cause.productions[1]);
  const std::string first = alternative(grammar, earlier);
  const std::string second = alternative(grammar, later);
  const std::string opening = rule + " is ambiguous: ";
  switch (cause.kind) {
    case Kind::DuplicateAlternative:
      return opening + fmt::format("{} has the alternative {} twice", part, first);
    case Kind::Cycle:
      return opening + fmt::format("{} derives itself, through {}", part, first);
    case Kind::NullableItems:
      return opening + fmt::format("{} is a list of items that can be empty", part);
    case Kind::EmptyTwice:
      return opening + fmt::format("{} can match nothing in two ways", part);
    case Kind::Associativity:
      return opening + fmt::format("{} has no associativity", first);
    case Kind::Precedence:
      return opening + fmt::format("{} and {} have no order of precedence", first, second);
    case Kind::DanglingElse:
      return opening + "a dangling else, where an optional ending fits the inner or the outer construct";
    case Kind::OverlappingAlternatives:
      return opening + fmt::format("the alternatives {} and {} overlap", first, second);
    case Kind::Boundary:
      break;
  }
  return opening + fmt::format("the parts of {} can divide the same tokens in two ways", first);
}

std::string operator_cure(const Grammar& grammar, const AmbiguityCause& cause) {
  const PrecedenceStyle style = grammar.precedence_style();
  const Kind kind = cause.kind;
  const auto has_level = [&](Production production) {
    return grammar.info(production).precedence.has_value();
  };
  if (style == PrecedenceStyle::Yacc && std::ranges::all_of(cause.productions, has_level)) {
    return fmt::format(
        "{} compares an alternative with the token that comes next: declare that token too, with "
        "`%left`, `%right` or `%nonassoc`",
        generator_name(grammar));
  }
  if (style == PrecedenceStyle::Yacc) {
    return kind == Kind::Associativity
               ? fmt::format(
                     "declare the operator with `%left`, `%right` or `%nonassoc`, or give the alternative a "
                     "{}",
                     grammar.lr().is_lemon ? "`[MARK]`" : "`%prec`")
               : "declare both operators with `%left` or `%right`; a later line binds tighter";
  }
  if (grammar.sitter() != nullptr) {
    return "put `prec.left` or `prec.right` around each operator's alternative; a higher number binds "
           "tighter";
  }
  const auto is_enclosed = [&](Production production) {
    return grammar.info(production).precedence.value_or(Precedence()).associativity ==
           Associativity::Unstated;
  };
  if (const auto enclosed = std::ranges::find_if(cause.productions, is_enclosed);
      style == PrecedenceStyle::Antlr && enclosed != cause.productions.end()) {
    return fmt::format(
        "remove the parentheses around the last operand of {}: they stop ANTLR's rewrite of left recursion "
        "from giving it a precedence",
        ticked(abridged(shown_alternative(grammar, *enclosed))));
  }
  if (style == PrecedenceStyle::Antlr) {
    return "write the operators as alternatives of one directly left-recursive rule, the tightest first";
  }
  return kind == Kind::Associativity
             ? "recurse on one side only, as in `Sum -> Sum + Term | Term`"
             : "give each level its own rule, whose operands are the next tighter level";
}

std::string cure(const Grammar& grammar, const AmbiguityCause& cause) {
  switch (cause.kind) {
    case Kind::DuplicateAlternative:
      return "remove one of the two";
    case Kind::Cycle:
      return "remove the step that leads back without reading a token";
    case Kind::NullableItems:
      return "make each item match at least one token; the list can still be empty";
    case Kind::EmptyTwice:
      return "let only one alternative match nothing";
    case Kind::Associativity:
    case Kind::Precedence:
      return operator_cure(grammar, cause);
    case Kind::DanglingElse:
      return grammar.precedence_style() == PrecedenceStyle::Yacc
                 ? fmt::format(
                       "give the ending's token a higher precedence than the short alternative, with `{}`",
                       grammar.lr().is_lemon ? "%right" : "%precedence")
                 : "close the construct with a token, or allow only complete constructs before the ending";
    case Kind::OverlappingAlternatives:
      return "take what both match out of one of them, or merge the two";
    case Kind::Boundary:
      break;
  }
  return "put a separator between the parts, or let only one of them match what lies between";
}

/// Whether a Bison alternative has an operator whose declaration settles how it groups.
bool is_declared_operator(const Grammar& grammar, Production production) {
  const auto settles = [&](Symbol symbol) {
    const auto level = symbol.is_terminal() ? grammar.info(symbol.terminal()).precedence : std::nullopt;
    return level && level->associativity != Associativity::Unstated;
  };
  return grammar.info(production).precedence && std::ranges::any_of(grammar.rhs(production), settles);
}

/// A rule's operators are one cause. Naming all that are undeclared, whichever a search happened to meet,
/// makes one more of them a new finding.
std::vector<Production> undeclared_operators(const Grammar& grammar, Nonterminal rule) {
  std::vector<Production> operators;
  std::ranges::copy_if(grammar.alternatives(rule), std::back_inserter(operators), [&](Production production) {
    const Symbols rhs = grammar.rhs(production);
    return rhs.size() > 1 && (rhs.front() == rule || rhs.back() == rule) &&
           !is_declared_operator(grammar, production);
  });
  return operators;
}

/// The alternatives by which one side of a cause is known.
std::vector<Production> alternatives_of(const Grammar& grammar, const AmbiguityCause& cause,
                                        Production side) {
  const bool is_of_operators = cause.kind == Kind::Precedence || cause.kind == Kind::Associativity;
  return is_of_operators ? undeclared_operators(grammar, grammar.lhs(side)) : std::vector{side};
}

std::vector<Label> labels_of(const Grammar& grammar, const AmbiguityCause& cause) {
  const auto [first, second] = cause.productions;
  if (cause.kind == Kind::Boundary) {
    return {
        {grammar.span_at(grammar.item(first, cause.part)), "the trees end this part at different tokens"}};
  }
  if (first == second) {
    const bool is_cycle = cause.kind == Kind::Cycle || cause.kind == Kind::NullableItems;
    return {
        {grammar.info(first).span, is_cycle ? "can repeat without reading a token" : "both trees use this"}};
  }
  return {{grammar.info(first).span, "tree 1 takes this"}, {grammar.info(second).span, "tree 2 takes this"}};
}

std::string sentence_text(const Grammar& grammar, Tokens tokens) {
  return tokens.empty() ? "the empty input"
                        : ticked(abridged(shown_tokens(grammar, tokens), kWidestSentence));
}

/// In `a or not b or c`, the trees part at the two `or`s, which are declared. The fault is that of `not`.
void blame_undeclared_operator(const Grammar& grammar, const AmbiguityWitness& witness, Diagnostic& finding) {
  const AmbiguityCause& cause = witness.cause;
  const auto is_declared = [&](Production each) { return is_declared_operator(grammar, each); };
  if ((cause.kind != Kind::Associativity && cause.kind != Kind::Precedence) ||
      grammar.precedence_style() != PrecedenceStyle::Yacc ||
      !std::ranges::all_of(cause.productions, is_declared)) {
    return;
  }
  const Nonterminal rule = grammar.lhs(cause.productions[0]);
  const std::vector<Production> undeclared = undeclared_operators(grammar, rule);
  const DerivationView tree = subtree_at(grammar, witness.derivations[0], witness.fork);
  const auto culprit = std::ranges::find_if(undeclared, [&](Production each) {
    return !grammar.info(each).precedence && std::ranges::count(tree, each) > 0;
  });
  if (culprit != undeclared.end()) {
    finding.message = fmt::format("{} is ambiguous: {} has no precedence, so {} groups in two ways around it",
                                  ticked(rule_name(grammar, rule)), alternative(grammar, *culprit),
                                  alternative(grammar, cause.productions[0]));
    finding.labels.push_back({grammar.info(*culprit).span, "has no precedence"});
    finding.help = operator_cure(grammar, {Kind::Associativity, {*culprit, *culprit}});
  }
}

Diagnostic describe(const Grammar& grammar, const AmbiguityWitness& witness) {
  Diagnostic diagnostic{.code = Code::Ambiguity,
                        .severity = witness.is_guarded ? Severity::Warning : Severity::Error,
                        .message = headline(grammar, witness.cause),
                        .labels = labels_of(grammar, witness.cause),
                        .help = cure(grammar, witness.cause),
                        .subject = subject_of(grammar, witness.cause)};
  blame_undeclared_operator(grammar, witness, diagnostic);
  const std::string start =
      grammar.starts().size() > 1 ? " as " + ticked(rule_name(grammar, witness.start)) : "";
  diagnostic.notes.push_back(
      {fmt::format("{} has two trees{}{}", sentence_text(grammar, witness.tokens), start,
                   witness.is_shortest ? "; it is a shortest such sentence" : "")});
  const std::vector<Tree> trees = differing_trees(grammar, witness.derivations, witness.fork);
  const Sentence part = yield_of(grammar, subtree_at(grammar, witness.derivations[0], witness.fork));
  if (trees[0] == trees[1]) {
    diagnostic.notes.push_back({"they look alike, and differ only in the alternative taken",
                                {{abridged(bracketed(trees[0]), kWidestTree)}}});
  } else {
    Note note{part.empty()                          ? "they differ in a part that is empty"
              : part.size() < witness.tokens.size() ? "they differ in " + sentence_text(grammar, part)
                                                    : "they are",
              {{"tree 1", abridged(bracketed(trees[0]), kWidestTree)},
               {"tree 2", abridged(bracketed(trees[1]), kWidestTree)}}};
    if (std::max(trees[0].size(), trees[1].size()) <= kLargestTreeShown) {
      note.trees = trees;
    }
    diagnostic.notes.push_back(std::move(note));
  }
  std::vector<std::string> alike;
  for (const Production production : witness.alike) {
    // A declared operator can be at the root of both trees, with the fault in an undeclared one below.
    if (witness.cause.kind != Kind::Associativity || !is_declared_operator(grammar, production)) {
      alike.push_back(alternative(grammar, production));
    }
  }
  if (!alike.empty()) {
    diagnostic.notes.push_back({"the same goes for " + listed(alike)});
  }
  if (witness.is_guarded) {
    diagnostic.notes.push_back(
        {"a predicate or resolver, which is not evaluated here, may rule out one of them"});
  }
  return diagnostic;
}

Diagnostic describe(const Grammar& grammar, const LostSentence& lost) {
  using Reason = LostSentence::Reason;
  const bool is_meant = lost.reason != Reason::Default;
  const bool is_nonassoc = lost.reason == Reason::Nonassoc;
  const Terminal token = lost.position < lost.tokens.size() ? lost.tokens[lost.position] : kEndOfInput;
  const std::string settler =
      is_nonassoc ? "`%nonassoc` makes that an error"
      : lost.reason == Reason::Precedence
          ? "the precedence declarations decide against that"
          : fmt::format("{} prefers a shift, or else the earlier rule", generator_name(grammar));
  return {
      .code = Code::LostSentence,
      .severity = is_meant ? Severity::Note : Severity::Warning,
      .message = fmt::format("{} rejects {}, which the rules derive",
                             is_nonassoc ? "`%nonassoc`"
                                         : (is_meant ? "the declared precedence"
                                                     : fmt::format("{}'s parser", generator_name(grammar))),
                             sentence_text(grammar, lost.tokens)),
      .labels = {{grammar.info(lost.needed).span,
                  fmt::format("must {} {}", lost.needs_shift ? "go on with" : "end before",
                              token_phrase(grammar, token))}},
      .notes = {{fmt::format(
          "at {} the parser would have to {}, but {}",
          ticked(abridged(shown_tokens(grammar, lost.tokens, lost.position), kWidestSentence)),
          lost.needs_shift ? "shift" : "reduce", settler)}},
      .help = is_meant ? "" : "`explain --parser` shows the conflict and its cause",
      .subject = fmt::format("{} on {}", shown_production(grammar, lost.needed), grammar.name(token))};
}

std::string grounds(const AmbiguityResult& result) {
  if (result.verdict == AmbiguityVerdict::Unambiguous) {
    return "proof: " + result.proof;
  }
  if (result.verdict == AmbiguityVerdict::Ambiguous) {
    const AmbiguityWitness& first = result.witnesses.front();
    const bool is_guarded = std::ranges::all_of(result.witnesses, &AmbiguityWitness::is_guarded);
    return fmt::format("{} found{}; the shortest witness{} has {}", counted(result.witnesses.size(), "cause"),
                       is_guarded ? ", which predicates, resolvers or ordered choices may settle" : "",
                       first.is_shortest ? "" : " found", counted(first.tokens.size(), "token"));
  }
  if (!result.limit.empty()) {
    return result.limit;
  }
  return result.searched_length == 0
             ? "no proof and no witness was found"
             : fmt::format("no proof was found, and no sentence of up to {} has two trees",
                           counted(result.searched_length, "token"));
}

}  // namespace

std::string_view name_of(AmbiguityVerdict verdict) {
  constexpr std::array kNames{"ambiguous", "unambiguous", "unknown"};
  return kNames[static_cast<std::size_t>(verdict)];
}

std::string_view name_of(AmbiguityKind kind) {
  constexpr std::array kNames{"duplicate-alternative",
                              "cycle",
                              "nullable-items",
                              "empty-twice",
                              "associativity",
                              "precedence",
                              "dangling-else",
                              "overlapping-alternatives",
                              "boundary"};
  return kNames[static_cast<std::size_t>(kind)];
}

std::string subject_of(const Grammar& grammar, const AmbiguityCause& cause) {
  std::array<std::string, 2> names;
  for (const std::size_t side : {0U, 1U}) {
    std::vector<std::string> shown;
    for (const Production production : alternatives_of(grammar, cause, cause.productions[side])) {
      shown.push_back(shown_alternative(grammar, production));
    }
    std::ranges::sort(shown);
    names[side] = fmt::format("{} -> {}", rule_name(grammar, grammar.lhs(cause.productions[side])),
                              joined(shown, " | "));
  }
  std::ranges::sort(names);
  return fmt::format("{}: {}{}", name_of(cause.kind), names[0] == names[1] ? names[0] : joined(names, " / "),
                     cause.kind == Kind::Boundary ? fmt::format(", part {}", cause.part + 1) : "");
}

Digests digests_behind(const RuleDigests& digests, const Grammar& grammar, const AmbiguityWitness& witness) {
  std::vector<Production> named = alternatives_of(grammar, witness.cause, witness.cause.productions[0]);
  std::ranges::copy(alternatives_of(grammar, witness.cause, witness.cause.productions[1]),
                    std::back_inserter(named));
  return digests.behind({subtree_at(grammar, witness.derivations[0], witness.fork),
                         subtree_at(grammar, witness.derivations[1], witness.fork)},
                        named);
}

Diagnostics ambiguity_diagnostics(const Grammar& grammar, const AmbiguityResult& result) {
  Diagnostics diagnostics;
  for (const AmbiguityWitness& witness : result.witnesses) {
    diagnostics.push_back(describe(grammar, witness));
  }
  const LostSentence* declared = nullptr;
  for (const LostSentence& lost : result.lost_sentences) {
    if (lost.reason == LostSentence::Reason::Default) {
      diagnostics.push_back(describe(grammar, lost));
    } else if (declared == nullptr || lost.reason < declared->reason) {
      declared = &lost;  // To reject is what `%nonassoc` is for, so any other loss is more of a surprise.
    }
  }
  if (declared != nullptr) {
    diagnostics.push_back(describe(grammar, *declared));
  }
  return diagnostics;
}

Diagnostics ambiguity_findings(const Language& language, const AmbiguityResult& result) {
  Diagnostics findings = ambiguity_diagnostics(language.grammar(), result);
  const std::uint32_t expected = language.syntax().expected_shift_reduce.value_or(0);
  for (std::size_t index = 0; index < result.witnesses.size(); ++index) {
    const std::optional<std::string> text = pasteable_text(language, result.witnesses[index].tokens);
    if (text && text->size() <= kWidestSentence) {
      Note& note = findings[index].notes.front();
      const std::string tokens = sentence_text(language.grammar(), result.witnesses[index].tokens);
      note.text.replace(0, tokens.size(), ticked(*text));
      note.rows.push_back({"as tokens", tokens});
    }
    if (expected > 0) {
      findings[index].notes.push_back({fmt::format(
          "`%expect {}` only silences Bison; a baseline accepts this finding in `check`", expected)});
    }
  }
  return findings;
}

std::string ambiguity_summary(const Grammar& grammar, const AmbiguityResult& result) {
  std::string summary = fmt::format("{} ({})", name_of(result.verdict), grounds(result));
  if (!result.resolved_rules.empty()) {
    const std::vector<std::string> names = ticked_rules(grammar, result.resolved_rules);
    summary += fmt::format("; choices in {} are resolved by precedence", listed(names, "and", 4));
  }
  return summary;
}

}  // namespace gramprobe
