// Replaces operator new in the tools, never in the library. Most graphs take a microsecond or two,
// and their few dozen small vectors would spend a sixth of that in malloc. Freed blocks wait in
// short lists, one for each thread and size.

#include <malloc.h>

#include <array>
#include <cstdlib>
#include <new>

namespace {

constexpr std::size_t size_step = 64;
constexpr std::size_t size_classes = 64;
constexpr unsigned most_waiting = 64;

struct Block {
  Block* next;
};

struct FreeList {
  Block* first;
  unsigned length;
};

thread_local std::array<FreeList, size_classes> free_lists{};

#ifdef __GLIBC__
// Batches come and go by the thousand. By default their pages would go back to the system, and be
// faulted in again. These are the values that glibc only reaches after a large graph.
[[gnu::constructor]] void keep_freed_pages() {
  mallopt(M_TRIM_THRESHOLD, 64 << 20);  // NOLINT(concurrency-mt-unsafe): no thread has started
  mallopt(M_MMAP_THRESHOLD, 32 << 20);  // NOLINT(concurrency-mt-unsafe)
}
#endif

}  // namespace

void* operator new(std::size_t size) {
  if (const std::size_t index = size / size_step; index < size_classes) {
    FreeList& list = free_lists[index];
    if (Block* const block = list.first) {
      list = {block->next, list.length - 1};
      return block;
    }
    size = (index + 1) * size_step;
  }
  if (void* const memory = std::malloc(size)) return memory;
  throw std::bad_alloc();
}

void operator delete(void* memory, std::size_t size) noexcept {
  const std::size_t index = size / size_step;
  if (memory == nullptr || index >= size_classes || free_lists[index].length == most_waiting)
    return std::free(memory);
  FreeList& list = free_lists[index];
  list = {new (memory) Block{list.first}, list.length + 1};
}

void operator delete(void* memory) noexcept { std::free(memory); }
