#include "gramprobe/parse/engines/row_join.hpp"

#if defined(__x86_64__)
#include <cpuid.h>
#include <immintrin.h>
#endif

namespace gramprobe {
namespace {

constexpr std::size_t kVectorWords = 4;

#if defined(__x86_64__)
/// `__builtin_cpu_supports` would ask the processor whenever the program starts, which is slow in a virtual
/// machine.
__attribute__((target("xsave"))) bool has_avx2() {
  constexpr unsigned kSavesVectorRegisters = 0x6;
  unsigned eax = 0;
  unsigned ebx = 0;
  unsigned ecx = 0;
  unsigned edx = 0;
  return __get_cpuid(1, &eax, &ebx, &ecx, &edx) != 0 && (ecx & bit_OSXSAVE) != 0 &&
         (_xgetbv(0) & kSavesVectorRegisters) == kSavesVectorRegisters &&
         __get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx) != 0 && (ebx & bit_AVX2) != 0;
}

__attribute__((target("avx2"))) void join_rows_avx2(std::uint64_t* target, const std::uint64_t* source,
                                                    std::size_t first_word, std::size_t words, bool is_many) {
  const __m256i doubled = _mm256_set1_epi64x(is_many ? -1 : 0);
  for (std::size_t word = first_word - first_word % kVectorWords; word < words; word += kVectorWords) {
    auto* const some = reinterpret_cast<__m256i*>(target + word);
    auto* const many = reinterpret_cast<__m256i*>(target + words + word);
    const __m256i added = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(source + word));
    const __m256i added_many = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(source + words + word));
    const __m256i known = _mm256_loadu_si256(some);
    _mm256_storeu_si256(many, _mm256_loadu_si256(many) | added_many | (added & (known | doubled)));
    _mm256_storeu_si256(some, known | added);
  }
}
#endif

}  // namespace

std::size_t row_words(std::size_t positions) {
  const std::size_t words = (positions + 63) / 64;
  return words == 1 ? 1 : (words + kVectorWords - 1) / kVectorWords * kVectorWords;
}

void join_rows(std::uint64_t* target, const std::uint64_t* source, std::size_t first_word, std::size_t words,
               bool is_many) {
#if defined(__x86_64__)
  if (static const bool uses_avx2 = has_avx2(); uses_avx2 && words > 1) {
    join_rows_avx2(target, source, first_word, words, is_many);
    return;
  }
#endif
  join_rows_portably(target, source, first_word, words, is_many);
}

void join_rows_portably(std::uint64_t* target, const std::uint64_t* source, std::size_t first_word,
                        std::size_t words, bool is_many) {
  const std::uint64_t doubled = is_many ? ~std::uint64_t{0} : 0;
  for (std::size_t word = first_word; word < words; ++word) {
    target[words + word] |= source[words + word] | (source[word] & (target[word] | doubled));
    target[word] |= source[word];
  }
}

}  // namespace gramprobe
