// Arenas: allocators beside that of GxB_init.
#include <map>

#include "interface/support.hpp"

using model::Type;

namespace {

// An arena that knows its blocks. Freeing another's ends the test.
template <int Number>
class Arena {
 public:
  Arena() {
    int open = 0;
    OK(GxB_arena_initialized(&open, Number));
    if (open == 0) OK(GxB_arena_init(Number, allocate, nullptr, nullptr, release));
  }
  Arena(const Arena&) = delete;
  Arena& operator=(const Arena&) = delete;
  ~Arena() { CHECK(blocks.empty()); }

  operator int() const { return Number; }
  static void* allocate(size_t bytes) {
    return blocks.emplace(std::malloc(bytes), bytes).first->first;
  }
  static void release(void* block) {
    if (blocks.erase(block) == 0) std::abort();
    std::free(block);
  }
  bool holds(const void* block) const { return blocks.contains(const_cast<void*>(block)); }

 private:
  static inline std::map<void*, size_t> blocks;
};

// Through an iterator, which shows where the arrays are.
bool has_arrays_in(GrB_Matrix A, const auto& arena) {
  GB_Iterator_opaque it{};
  OK(GxB_Matrix_Iterator_attach(&it, A, nullptr));
  return std::ranges::all_of(
      std::array<const void*, 5>{it.Ap32, it.Ah32, it.Ai32, it.Ab, it.Ax},
      [&](const void* array) { return array == nullptr || arena.holds(array); });
}

}  // namespace

TEST_CASE("an arena is opened once, and only an open one can be named") {
  const Arena<2> arena;
  RETURNS(GrB_INVALID_VALUE, GxB_arena_init(0, malloc, nullptr, nullptr, free));
  RETURNS(GrB_INVALID_VALUE, GxB_arena_init(arena, malloc, nullptr, nullptr, free));
  RETURNS(GrB_INVALID_VALUE, GxB_arena_init(GxB_NARENAS, malloc, nullptr, nullptr, free));
  RETURNS(GrB_NULL_POINTER, GxB_arena_init(5, malloc, nullptr, nullptr, nullptr));
  test::Matrix A;
  for (const int closed : {-1, 5, GxB_NARENAS}) {
    RETURNS(GrB_INVALID_VALUE, GxB_Matrix_new_arena(A.out(), GrB_BOOL, 1, 1, closed, 0));
    RETURNS(GrB_INVALID_VALUE, GxB_Matrix_new_arena(A.out(), GrB_BOOL, 1, 1, arena, closed));
    RETURNS(GrB_INVALID_VALUE, GrB_Global_set_INT32(GrB_GLOBAL, closed, GxB_ARENA_DATA));
  }
  OK(GxB_Matrix_new_arena(A.out(), GrB_BOOL, 1, 1, GxB_ARENA_RMM, GxB_ARENA_RMM));

  void* function = nullptr;
  OK(GrB_Global_get_VOID(GrB_GLOBAL, &function, GxB_ARENA_FREE + arena));
  CHECK(function == reinterpret_cast<void*>(Arena<2>::release));
  RETURNS(GrB_INVALID_VALUE, GrB_Global_get_VOID(GrB_GLOBAL, &function, GxB_ARENA_FREE + 5));
}

TEST_CASE("a matrix keeps its arrays in its data arena, whatever changes it") {
  const Arena<2> arena;
  model::Random random(4);
  const model::Dense other = random.dense(Type::Int32, 40, 40);
  for (const model::Layout& layout : test::all_layouts()) {
    INFO(to_string(layout));
    model::Dense dense = random.dense(Type::Int32, 40, 40, {.values = model::Values::iso});
    const test::Matrix A = model::make_matrix(dense, layout);
    const auto check = [&] {
      model::expect(A, dense);
      CHECK(has_arrays_in(A, arena));
    };
    test::until_it_succeeds([&] { return GrB_Matrix_set_INT32(A, arena, GxB_ARENA_DATA); },
                            [&] { model::expect(A, dense); });
    check();
    for (const model::Entry& entry : {dense.entries().front(), model::Entry{3, 4, {}}}) {
      dense.at(entry.row, entry.col) = model::integer(Type::Int32, 77);
      OK(GrB_Matrix_setElement_INT32(A, 77, entry.row, entry.col));
      check();
    }
    OK(GrB_transpose(A, nullptr, GrB_PLUS_INT32, model::make_matrix(other), GrB_DESC_T0));
    dense = ewise_add(model::binary("PLUS", Type::Int32), dense, other);
    check();
    const model::Semiring count = model::semiring("PLUS", "PAIR", Type::Int32);
    OK(GrB_mxm(A, A, nullptr, handle(count), A, A, GrB_DESC_RST1));
    dense = write(dense, mxm(count, dense, transpose(dense)),
                  {.mask = &dense, .replace = true, .structure = true});
    check();

    test::Matrix copy;
    OK(GrB_Matrix_dup(copy.out(), A));
    CHECK(test::field_of(copy, GxB_ARENA_DATA) == 0);
    CHECK(!has_arrays_in(copy, arena));
  }
}

TEST_CASE("a matrix moves to other arenas whole") {
  const Arena<2> headers;
  const Arena<3> data;
  const model::Dense dense = test::sample_matrices().front();
  GrB_Matrix A = model::make_matrix(dense, {.sparsity = GxB_SPARSE, .pending = true}).release();
  char name[] = "roads";
  OK(GrB_Matrix_set_String(A, name, GrB_NAME));
  test::until_it_succeeds([&] { return GxB_Matrix_set_arenas(&A, headers, data); },
                          [&] { model::expect(A, dense); });
  const test::Matrix owner(A);
  CHECK((headers.holds(A) && has_arrays_in(A, data)));
  CHECK(test::field_of(A, GxB_ARENA_HEADER) == headers);
  CHECK(test::field_of(A, GxB_SPARSITY_CONTROL) == GxB_SPARSE);
  name[0] = '\0';
  OK(GrB_Matrix_get_String(A, name, GrB_NAME));
  CHECK(std::string(name) == "roads");
  model::expect(A, dense);
}

TEST_CASE("a context says where new objects go, and who frees the arrays that cross the API") {
  const Arena<2> headers;
  const Arena<3> data;
  const model::Dense dense = model::vector(Type::Int32, {4, 5, 6});
  const test::Vector older = model::make_vector(dense);
  const test::Extension<GxB_Context, GxB_Context_new, GxB_Context_free> context;
  OK(GxB_Context_set_INT(context, headers, GxB_ARENA_HEADER));
  OK(GxB_Context_set_INT(context, data, GxB_ARENA_DATA));
  OK(GxB_Context_engage(context));

  const test::Vector v = model::make_vector(dense);
  const test::Container container;
  const test::Iterator iterator;
  const test::Descriptor descriptor = test::descriptor_with(GrB_OUTP, GrB_REPLACE);
  test::Type type;
  test::Monoid monoid;
  OK(GrB_Type_new(type.out(), 3));
  OK(GrB_Monoid_new_INT32(monoid.out(), GrB_PLUS_INT32, 0));
  for (const void* object :
       std::array<const void*, 7>{v, container, container->p, iterator, descriptor, type, monoid}) {
    CHECK(headers.holds(object));
  }

  void* array = nullptr;
  GrB_Index bytes = 0;
  OK(GxB_Vector_serialize(&array, &bytes, older, nullptr));
  Arena<3>::release(array);
  OK(GxB_Vector_unpack_Full(older, &array, &bytes, nullptr, nullptr));
  CHECK(data.holds(array));
  OK(GxB_Vector_pack_Full(older, &array, bytes, false, nullptr));
  OK(GxB_Context_disengage(context));
  model::expect(older, dense);
}

TEST_CASE("a loaded array names its arena, and comes back with it") {
  const Arena<2> arena;
  const test::Vector v = test::new_vector(GrB_BOOL, 1);
  void* const address = std::memset(Arena<2>::allocate(12), 0, 12);
  for (const int handling : {int{GxB_IS_READONLY}, int{GrB_DEFAULT}}) {
    void* array = address;
    OK(GxB_Vector_load(v, &array, GrB_INT32, 3, 12, handling + arena, nullptr));
    test::Unloaded back;
    OK(back.from(v));
    CHECK((back.data == address && back.handling == handling + arena));
  }
  void* array = address;
  OK(GxB_Vector_load(v, &array, GrB_INT32, 3, 12, GrB_DEFAULT + arena, nullptr));
}
