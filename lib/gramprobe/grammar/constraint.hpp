/// What a language asks of an input beyond its rules, as an overlay declares it:
///
///     %same element/Name in element
///
/// A constraint is about *places*: the nodes of a parse tree that a path picks out. generate/constraints.hpp
/// checks them.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "gramprobe/grammar/source.hpp"

namespace gramprobe {

struct Constraint {
  enum class Kind : std::uint8_t {
    Same,     ///< The places in one scope have one text.
    Unique,   ///< They all differ.
    Defined,  ///< Each has the text of an earlier definition, in its scope or one around that.
    Only,     ///< Each lies in a scope.
    Tight,    ///< Nothing is skipped before any of them.
    Spaced,   ///< Something is.
  };

  /// A rule or a token, by its name or, if `is_literal`, by its text.
  struct Word {
    std::string text{};
    bool is_literal = false;
    Span span{};
  };

  /// `statement['while' 'for']`: a node of that symbol, with one of those among its children.
  struct Step {
    Word symbol{};
    std::vector<Word> with_one_of{};
  };

  struct Place {
    std::vector<Step> path{};  ///< From parent to child; the last is the node itself.

    /// The name in its text begins after the one mark and ends before the other: `&` and `;` in `&amp;`.
    std::string after{};
    std::string before{};
  };

  Kind kind = Kind::Same;
  std::vector<Place> places{};
  std::vector<Place> definitions{};
  std::vector<std::string> predefined{};  ///< Names that need no definition.
  std::vector<Place> scopes{};            ///< Besides the whole input, except for `Only`.
  std::vector<Place> barriers{};          ///< Scopes from inside which nothing outside counts.
};

}  // namespace gramprobe
