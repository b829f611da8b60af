#pragma once

#include "mfd/exact/search/prelude.hpp"

namespace mfd {

/// A value for each row of a block, held in as many vector registers of `Bytes` as that takes.
/// The block size is the same for every instruction set, so all of them search the same tree.
/// A comparison gives -1 where it holds and 0 elsewhere.
template <typename Integer, std::size_t Bytes>
struct Lanes {
  using Int = Integer;
  using Word = std::make_unsigned_t<Int>;
  using Native [[gnu::vector_size(Bytes)]] = Int;

  static constexpr std::size_t part_count = block_rows * sizeof(Int) / Bytes;

  template <typename Make>
  [[gnu::always_inline]] static Lanes build(Make make) {
    Lanes result;
#pragma GCC unroll 8
    for (std::size_t at = 0; at < part_count; ++at) result.part[at] = make(at);
    return result;
  }

  [[gnu::always_inline]] static Lanes all(Int value) {
    return build([&](std::size_t) { return Native{} + value; });
  }
  [[gnu::always_inline]] static Lanes load(const void* from) {
    return build([&](std::size_t at) {
      Native native;
      std::memcpy(&native, static_cast<const char*>(from) + at * Bytes, Bytes);
      return native;
    });
  }
  [[gnu::always_inline]] void store(void* to) const { std::memcpy(to, part, sizeof part); }

#define MFD_LANE_WISE(signature, expression)                    \
  [[gnu::always_inline]] Lanes signature const {                \
    return build([&](std::size_t at) { return (expression); }); \
  }
  MFD_LANE_WISE(operator+(Lanes other), part[at] + other.part[at])
  MFD_LANE_WISE(operator-(Lanes other), part[at] - other.part[at])
  MFD_LANE_WISE(operator*(Lanes other), part[at] * other.part[at])
  MFD_LANE_WISE(operator&(Lanes other), part[at] & other.part[at])
  MFD_LANE_WISE(operator|(Lanes other), part[at] | other.part[at])
  MFD_LANE_WISE(operator>(Lanes other), part[at] > other.part[at])
  MFD_LANE_WISE(operator==(Lanes other), part[at] == other.part[at])
  MFD_LANE_WISE(without(Lanes other), part[at] & ~other.part[at])
  MFD_LANE_WISE(min(Lanes other), part[at] < other.part[at] ? part[at] : other.part[at])
  MFD_LANE_WISE(max(Lanes other), part[at] > other.part[at] ? part[at] : other.part[at])
  MFD_LANE_WISE(select(Lanes yes, Lanes no), part[at] < 0 ? yes.part[at] : no.part[at])
#undef MFD_LANE_WISE

  [[gnu::always_inline]] Lanes has(Lanes bit) const { return (*this & bit) == bit; }

  [[gnu::always_inline]] Word union_of_all() const {
    return static_cast<Word>(fold([](auto a, auto b) { return a | b; }));
  }
  [[gnu::always_inline]] Int least() const {
    return fold([](auto a, auto b) { return a < b ? a : b; });
  }
  [[gnu::always_inline]] Int greatest() const {
    return fold([](auto a, auto b) { return a > b ? a : b; });
  }

  /// A bit for each row, set where the value is negative, as it is where a comparison holds.
  [[gnu::always_inline]] unsigned signs() const {
    unsigned bits = 0;
#pragma GCC unroll 8
    for (std::size_t at = 0; at < part_count; ++at)
      bits |= signs_of(part[at]) << at * (Bytes / sizeof(Int));
    return bits;
  }

  Native part[part_count];  // NOLINT(*-avoid-c-arrays): std::array would drop the vector attribute

 private:
  [[gnu::always_inline]] static unsigned signs_of(Native native) {
#ifdef __x86_64__
    if constexpr (sizeof(Int) == 4 && Bytes == 16)
      return _mm_movemask_ps(reinterpret_cast<__m128>(native));
    if constexpr (sizeof(Int) == 4 && Bytes == 32)
      return _mm256_movemask_ps(reinterpret_cast<__m256>(native));
    if constexpr (sizeof(Int) == 4 && Bytes == 64)
      return _mm512_movepi32_mask(reinterpret_cast<__m512i>(native));
#endif
    unsigned bits = 0;
    for (std::size_t at = 0; at < Bytes / sizeof(Int); ++at)
      bits |= (native[at] < 0 ? 1U : 0U) << at;
    return bits;
  }

  template <std::size_t Size, typename Vector, typename Combine>
  [[gnu::always_inline]] static Int fold_halves(Vector vector, Combine combine) {
    if constexpr (Size == 2 * sizeof(Int)) {
      return combine(vector[0], vector[1]);
    } else {
      using Half [[gnu::vector_size(Size / 2)]] = Int;
      Half first;
      Half second;
      std::memcpy(&first, &vector, Size / 2);
      std::memcpy(&second, reinterpret_cast<const char*>(&vector) + Size / 2, Size / 2);
      return fold_halves<Size / 2>(combine(first, second), combine);
    }
  }

  template <typename Combine>
  [[gnu::always_inline]] Int fold(Combine combine) const {
    Native joined = part[0];
    for (std::size_t at = 1; at < part_count; ++at) joined = combine(joined, part[at]);
    return fold_halves<Bytes>(joined, combine);
  }
};

}  // namespace mfd
