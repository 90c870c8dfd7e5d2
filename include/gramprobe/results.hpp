/// What a `Probe` answers, as plain data that does not refer back to it. Needs C++17.
///
/// Symbols are named as the grammar spells them, quotes included, and `$` is the end of the input. A string
/// that names a kind of thing has the values of the JSON field of that name. Later releases may add such
/// values, and may add members at the end of a struct.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace gramprobe {

/// Some questions about grammars cannot always be decided, so there are three answers.
struct ProbeAnswer {
  enum class Kind { Yes, No, Unknown };

  Kind kind = Kind::Unknown;
  std::string explanation{};  ///< For people to read; its wording may change.

  explicit operator bool() const { return kind == Kind::Yes; }
};

/// A stretch of a text. Line 0 is nowhere.
struct ProbePlace {
  std::size_t line = 0;    ///< From 1.
  std::size_t column = 0;  ///< From 1, in code points.
  std::size_t begin = 0;   ///< In bytes from 0, like `end`.
  std::size_t end = 0;
};

struct ProbeFinding {
  enum class Severity { Note, Warning, Error };

  std::string code{};  ///< Such as `ll1-conflict`; docs/findings.md lists them.
  Severity severity = Severity::Error;
  std::string message{};
  std::string file{};
  ProbePlace place{};
  std::string details{};  ///< The whole finding, as the command line prints it.
};

struct ProbeSentence {
  std::vector<std::string> tokens{};
  std::optional<std::string> text{};  ///< Input that the scanner cuts into those tokens, if there is any.
};

/// One alternative of the flat grammar, in which each `?`, `*` or group is a helper rule such as `list#1`.
struct ProbeProduction {
  std::size_t number = 0;  ///< From 1.
  std::string lhs{};
  std::vector<std::string> rhs{};
  std::string rule{};  ///< The grammar's own rule that `lhs` is, or is a part of.
  ProbePlace place{};
};

struct ProbeSets {
  std::string nonterminal{};
  bool nullable = false;
  std::vector<std::string> first{};
  std::vector<std::string> follow{};
};

/// A filled cell of an LL(1) table.
struct ProbeCell {
  std::string nonterminal{};
  std::string token{};
  std::vector<std::size_t> productions{};  ///< Their numbers. Several make a conflict.
};

struct ProbeNode {
  enum class Kind {
    Rule,
    Token,
    Construct,  ///< A `?`, `*`, `+` or group. Only two trees that would otherwise be equal have these.
  };

  Kind kind = Kind::Rule;
  std::string name{};
  ProbePlace place{};                   ///< In the text. A rule that matches nothing has an empty one.
  std::vector<std::size_t> children{};  ///< Indices into the tree's nodes.
};

/// Being flat, a tree of any depth is copied and destroyed without recursion.
struct ProbeTree {
  std::vector<ProbeNode> nodes{};         ///< The root is first, and each node comes before its children.
  std::vector<std::size_t> derivation{};  ///< The production numbers of its leftmost derivation.
};

struct ProbeParse {
  ProbeAnswer accepted{};  ///< Unknown if the engine gave up.
  ProbeTree tree{};        ///< If it is accepted.

  /// If it is rejected: where, and the tokens that could stand there.
  ProbePlace error{};
  std::vector<std::string> expected{};

  std::vector<ProbeFinding> findings{};  ///< The rejection, and what was guessed or assumed.
};

struct ProbeDisagreement {
  ProbeSentence input{};
  std::string fault{};  ///< For people to read.

  /// The first cell on the parser's way in which the table under test is wrong, as that table has it.
  std::optional<ProbeCell> cell{};
};

struct ProbeCrosscheck {
  ProbeAnswer agree{};                             ///< Unknown if no input got two verdicts.
  std::size_t checked = 0;                         ///< Inputs that did.
  std::optional<std::size_t> exhaustive_length{};  ///< Every string of up to so many tokens is among them.
  std::vector<ProbeDisagreement> disagreements{};
};

/// A cell of the LL(1) table in which the parser cannot choose.
struct ProbeConflict {
  struct Choice {
    std::size_t production = 0;
    std::optional<ProbeSentence> sentence{};  ///< One that needs it in this cell, unless that is too large.
  };

  std::string nonterminal{};
  std::string token{};
  std::string rule{};              ///< As in a `ProbeProduction`.
  std::string kind{};              ///< Such as `first-follow`.
  std::string cause{};             ///< Such as `left-recursion`.
  std::optional<std::size_t> k{};  ///< The least lookahead that decides, if one was found.
  std::size_t prefix_length = 0;   ///< The tokens that all the sentences share before `token`.
  std::vector<Choice> choices{};
};

/// A sentence with two trees. Their places are in its text.
struct ProbeWitness {
  ProbeSentence sentence{};
  std::array<ProbeTree, 2> trees{};
  std::string kind{};  ///< Such as `dangling-else`.
  std::string rule{};
  bool guarded = false;  ///< A predicate, which is not evaluated, may rule out one of the trees.
};

struct ProbeAmbiguity {
  ProbeAnswer unambiguous{};
  std::string proof{};                ///< If it is.
  std::uint64_t searched_length = 0;  ///< The search has covered every sentence of up to so many tokens.
  std::vector<ProbeWitness> witnesses{};
};

struct ProbeCheck {
  ProbeAnswer passed{};      ///< Yes, No and Unknown are the exit codes 0, 1 and 3 of `gramprobe check`.
  bool has_unknown = false;  ///< Something required was neither shown nor refuted.
  std::vector<ProbeFinding> findings{};
  std::vector<std::string> assumptions{};
};

/// A sentence that only one of two grammars has.
struct ProbeDifference {
  ProbeSentence sentence{};
  std::string cause{};  ///< Such as `rule` or `token`.
  std::string rule{};   ///< The rule or token that is responsible.
};

/// Yes takes a proof, and No a sentence.
struct ProbeDiff {
  ProbeAnswer same{};
  ProbeAnswer loses_nothing{};
  std::vector<ProbeDifference> removed{};
  std::vector<ProbeDifference> added{};
  std::vector<ProbeSentence> changed_trees{};  ///< Both have these, and group their tokens differently.
  std::vector<std::string> assumptions{};
};

struct ProbeFix {
  struct Step {
    std::string kind{};  ///< Such as `left-factor`.
    std::string rule{};
    std::string description{};
    std::string warning{};  ///< How trees change, if they do.
  };

  std::string grammar{};  ///< The text of the result, which is the old one if there are no steps.
  bool ll1 = false;
  std::vector<Step> steps{};
  std::vector<ProbeFinding> findings{};  ///< What was dropped or left alone, and the conflicts that remain.
};

struct ProbeInputs {
  std::vector<ProbeSentence> inputs{};  ///< Each has its text.
  bool gave_up = false;                 ///< It stopped before it had all that was asked for.
  std::vector<ProbeFinding> findings{};
};

struct ProbeBug {
  std::string code{};     ///< `rejects-valid`, `accepts-invalid` or `crash`.
  std::string text{};     ///< The input, shrunk.
  bool valid = false;     ///< What the grammar says of it.
  std::string cause{};    ///< What in the grammar it is put down to.
  std::string message{};  ///< Of the exception, if it is a crash.
};

struct ProbeFuzz {
  ProbeAnswer passed{};  ///< Unknown if the time was up too early to tell.
  std::uint64_t valid_inputs = 0;
  std::uint64_t invalid_inputs = 0;
  std::vector<ProbeBug> bugs{};  ///< One for each cause.
};

struct ProbeReduction {
  std::string text{};
  bool finished = false;  ///< False if the time was up first.
};

}  // namespace gramprobe
