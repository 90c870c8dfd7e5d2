// The one copy of fmt's formatting engine. Every other file sees only its declaration, which saves each of
// them several seconds; and the library needs no libfmt, of which Debian has no static form.
#include <fmt/format.h>

#if FMT_VERSION / 10000 == 9
namespace gramprobe {

// Taking their addresses makes the compiler emit them, as weak symbols that clash with no user's fmt.
[[gnu::used]] constexpr std::string (*kFormatEngine)(fmt::string_view, fmt::format_args) = &fmt::vformat;
[[gnu::used]] constexpr auto kFormatError = &fmt::detail::throw_format_error;
[[gnu::used]] constexpr auto kFormatAssertion = &fmt::detail::assert_fail;

}  // namespace gramprobe
#endif
