/// RapidCheck generators of inputs. A counterexample shrinks within the grammar, so its label stays true.
///
///     const std::string text = *gramprobe::valid_inputs(json);
#pragma once

#include <cstddef>
#include <string>

#include <rapidcheck.h>

#include "gramprobe/gramprobe.hpp"

namespace gramprobe {
namespace detail {

inline rc::Gen<std::string> inputs_of(const Probe& probe, bool are_valid) {
  return [probe, are_valid](rc::Random random, int size) {
    const auto tokens = static_cast<std::size_t>(size);
    return rc::shrinkable::shrinkRecur(
        are_valid ? probe.valid(random.next(), tokens) : probe.invalid(random.next(), tokens),
        [probe](const std::string& text) { return rc::seq::fromContainer(probe.smaller(text)); });
  };
}

}  // namespace detail

inline rc::Gen<std::string> valid_inputs(const Probe& probe) {
  return detail::inputs_of(probe, true);
}

inline rc::Gen<std::string> invalid_inputs(const Probe& probe) {
  return detail::inputs_of(probe, false);
}

}  // namespace gramprobe
