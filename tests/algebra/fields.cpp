// GrB_get and GrB_set, and their historical forms.
#include <string>

#include "algebra/values.hpp"

using namespace test;

namespace {

template <class Raw>
struct Getters {
  GrB_Info (*size)(Raw, size_t*, int);
  GrB_Info (*string)(Raw, char*, int);
  GrB_Info (*integer)(Raw, int32_t*, int);

  // The size must be exactly that of the text.
  std::string text_of(Raw object, int field) const {
    size_t bytes = 0;
    OK(size(object, &bytes, field));
    std::string text(bytes, '?');
    OK(string(object, text.data(), field));
    REQUIRE(text.find('\0') == bytes - 1);
    return text.substr(0, bytes - 1);
  }
  int32_t integer_of(Raw object, int field) const {
    int32_t value = -2;
    OK(integer(object, &value, field));
    return value;
  }
};

#define GETTERS(Kind)                                                      \
  constexpr Getters<GrB_##Kind> k##Kind {                                  \
    GrB_##Kind##_get_SIZE, GrB_##Kind##_get_String, GrB_##Kind##_get_INT32 \
  }
GETTERS(Type);
GETTERS(BinaryOp);
GETTERS(IndexUnaryOp);
GETTERS(Monoid);
GETTERS(Semiring);
GETTERS(Descriptor);
GETTERS(Vector);
GETTERS(Matrix);
GETTERS(Global);

char* text(const char* literal) { return const_cast<char*>(literal); }

}  // namespace

TEST_CASE("predefined objects give their standard names and their types") {
  CHECK(kType.text_of(GxB_FC32, GrB_NAME) == "GxB_FC32");
  CHECK(kType.text_of(GrB_UINT16, GxB_JIT_C_NAME) == "uint16_t");
  CHECK(kType.integer_of(GrB_FP64, GrB_EL_TYPE_CODE) == GrB_FP64_CODE);
  CHECK(kBinaryOp.text_of(GxB_LOR_BOOL, GrB_NAME) == "GrB_LOR");
  CHECK(kBinaryOp.text_of(GxB_BSHIFT_UINT64, GrB_INP1_TYPE_STRING) == "GrB_INT8");
  CHECK(kBinaryOp.integer_of(GxB_CMPLX_FP32, GrB_OUTP_TYPE_CODE) == GxB_FC32_CODE);
  CHECK(kMonoid.text_of(GxB_MIN_INT8_MONOID, GrB_NAME) == "GrB_MIN_MONOID_INT8");
  CHECK(kSemiring.text_of(GxB_MIN_PLUS_FP32, GrB_NAME) == "GrB_MIN_PLUS_SEMIRING_FP32");
  CHECK(kSemiring.integer_of(GxB_LOR_GT_INT16, GrB_INP0_TYPE_CODE) == GrB_INT16_CODE);
  CHECK(kDescriptor.text_of(GrB_DESC_RSCT0, GrB_NAME) == "GrB_DESC_RSCT0");
  CHECK(kDescriptor.text_of(nullptr, GrB_NAME) == "GrB_NULL");
  int32_t code = 0;
  RETURNS(GrB_NO_VALUE, kIndexUnaryOp.integer(GrB_TRIL, &code, GrB_INP0_TYPE_CODE));
  RETURNS(GrB_INVALID_VALUE, GrB_Type_set_String(GrB_BOOL, text("mine"), GrB_NAME));
  RETURNS(GrB_INVALID_VALUE, GrB_Descriptor_set_INT32(GrB_DESC_T0, GrB_REPLACE, GrB_OUTP));
}

TEST_CASE("a type is named once, and a matrix as often as one likes") {
  Type type;
  OK(GxB_Type_new(type.out(), 24, "triple", "the source"));
  CHECK(kType.text_of(type, GrB_NAME).empty());
  OK(GrB_Type_set_String(type, text("first"), GrB_NAME));
  RETURNS(GrB_ALREADY_SET, GrB_Type_set_String(type, text("second"), GrB_NAME));
  RETURNS(GrB_ALREADY_SET, GrB_Type_set_String(type, text("other"), GxB_JIT_C_NAME));
  CHECK(kType.text_of(type, GxB_JIT_C_DEFINITION) == "the source");
  size_t size = 0;
  OK(GrB_Type_get_SIZE(type, &size, GrB_SIZE));
  CHECK(size == 24);

  const Matrix matrix = new_matrix(type, 2, 2);
  OK(GrB_Matrix_set_String(matrix, text("first"), GrB_NAME));
  OK(GrB_Matrix_set_String(matrix, text("second"), GrB_NAME));
  {
    const AllocationFault fault(0);
    RETURNS(GrB_OUT_OF_MEMORY, GrB_Matrix_set_String(matrix, text("third"), GrB_NAME));
  }
  CHECK(kMatrix.text_of(matrix, GrB_NAME) == "second");
  CHECK(kMatrix.text_of(matrix, GrB_EL_TYPE_STRING) == "first");
  char name[GxB_MAX_NAME_LEN];
  OK(GxB_Matrix_type_name(name, matrix));
  CHECK(std::string(name) == "triple");
}

TEST_CASE("a field is refused in a form that does not suit it") {
  const Matrix matrix = new_matrix(GrB_FP32, 2, 2);
  int32_t integer = 0;
  char name[8];
  RETURNS(GrB_INVALID_VALUE, GrB_Matrix_get_INT32(matrix, &integer, GrB_NAME));
  RETURNS(GrB_INVALID_VALUE, GrB_Matrix_get_INT32(matrix, &integer, GxB_HYPER_SWITCH));
  RETURNS(GrB_INVALID_VALUE, GrB_Matrix_get_String(matrix, name, GxB_FORMAT));
  RETURNS(GrB_INVALID_VALUE, GrB_Matrix_get_INT32(matrix, &integer, 12345));
  RETURNS(GrB_NULL_POINTER, GrB_Matrix_get_INT32(matrix, nullptr, GxB_FORMAT));
  RETURNS(GrB_NULL_POINTER, GrB_Matrix_set_String(matrix, nullptr, GrB_NAME));
  RETURNS(GrB_EMPTY_OBJECT, GrB_Matrix_set_Scalar(matrix, new_scalar(GrB_INT32), GxB_FORMAT));
  RETURNS(GrB_INVALID_VALUE, GrB_Matrix_set_INT32(matrix, 3, GrB_EL_TYPE_CODE));
  RETURNS(GrB_INVALID_VALUE, GrB_Matrix_set_INT32(matrix, 3, GrB_NAME));
  CHECK(error_text(matrix).find("takes a string") != std::string::npos);
  RETURNS(GrB_DOMAIN_MISMATCH,
          GrB_Monoid_get_Scalar(GrB_PLUS_MONOID_INT8, new_scalar(GrB_FP64), GxB_MONOID_IDENTITY));
}

TEST_CASE("the mask flags of a descriptor add up") {
  Descriptor descriptor;
  OK(GrB_Descriptor_new(descriptor.out()));
  OK(GrB_Descriptor_set(descriptor, GrB_MASK, GrB_COMP));
  OK(GxB_Desc_set(descriptor, GrB_MASK, GrB_STRUCTURE));
  CHECK(kDescriptor.integer_of(descriptor, GrB_MASK) == GrB_COMP_STRUCTURE);
  RETURNS(GrB_INVALID_VALUE, GrB_Descriptor_set(descriptor, GrB_MASK, GrB_TRAN));
  OK(GrB_Descriptor_set_Scalar(descriptor, scalar_of(0.0), GrB_MASK));
  CHECK(kDescriptor.integer_of(descriptor, GrB_MASK) == GrB_DEFAULT);
  CHECK(kDescriptor.integer_of(GrB_DESC_T1, GrB_INP1) == GrB_TRAN);
}

TEST_CASE("format controls convert a matrix at once and keep its entries") {
  const Matrix matrix = new_matrix(GrB_FP64, 6, 5);
  OK(GrB_Matrix_setElement_FP64(matrix, 1.5, 4, 1));
  for (const int format : {GxB_HYPERSPARSE, GxB_BITMAP, GxB_SPARSE}) {
    OK(GxB_Matrix_Option_set(matrix, GxB_SPARSITY_CONTROL, format));
    CHECK(kMatrix.integer_of(matrix, GxB_SPARSITY_STATUS) == format);
    bool hyper[2] = {false, true};  // a bool is written, and no more
    OK(GxB_Matrix_Option_get(matrix, GxB_IS_HYPER, hyper));
    CHECK((hyper[0] == (format == GxB_HYPERSPARSE) && hyper[1]));
  }
  OK(GrB_Matrix_set_INT32(matrix, GrB_COLMAJOR, GrB_STORAGE_ORIENTATION_HINT));
  CHECK(kMatrix.integer_of(matrix, GxB_FORMAT) == GxB_BY_COL);
  for (const int iso : {0, 1}) {
    OK(GrB_Matrix_set_INT32(matrix, iso, GxB_ISO));
    CHECK(kMatrix.integer_of(matrix, GxB_ISO) == iso);
  }
  double value = 0;
  OK(GxB_Matrix_Option_set(matrix, GxB_HYPER_SWITCH, 0.5));
  OK(GxB_Matrix_Option_get(matrix, GxB_HYPER_SWITCH, &value));
  CHECK(value == 0.5);
  OK(GrB_Matrix_extractElement_FP64(&value, matrix, 4, 1));
  CHECK(value == 1.5);

  const Vector vector = new_vector(GrB_BOOL, 9);
  OK(GrB_Vector_set_INT32(vector, GrB_ROWMAJOR, GrB_STORAGE_ORIENTATION_HINT));
  CHECK(kVector.integer_of(vector, GrB_STORAGE_ORIENTATION_HINT) == GrB_COLMAJOR);
}

TEST_CASE("the name and version are the interface's, and the about field says what this is") {
  const char* name = nullptr;
  int version[3] = {};
  OK(GxB_Global_Option_get(GxB_LIBRARY_NAME, &name));
  OK(GxB_Global_Option_get(GxB_LIBRARY_VERSION, version));
  CHECK(std::string(name) == "SuiteSparse:GraphBLAS");
  CHECK(version[0] == 10);
  CHECK(kGlobal.integer_of(GrB_GLOBAL, GrB_LIBRARY_VER_MINOR) == version[1]);
  CHECK(kGlobal.integer_of(GrB_GLOBAL, GrB_API_VER_MAJOR) == 2);
  CHECK(kGlobal.text_of(GrB_GLOBAL, GxB_LIBRARY_ABOUT).find("Bit-GraphBLAS") == 0);
}

TEST_CASE("JIT settings are kept, and the control level starts at its highest") {
  CHECK(kGlobal.integer_of(GrB_GLOBAL, GxB_JIT_C_CONTROL) == GxB_JIT_ON);
  for (const auto& [given, kept] : {std::pair{-1, GxB_JIT_OFF}, std::pair{99, GxB_JIT_ON}}) {
    OK(GrB_Global_set_INT32(GrB_GLOBAL, given, GxB_JIT_C_CONTROL));
    CHECK(kGlobal.integer_of(GrB_GLOBAL, GxB_JIT_C_CONTROL) == kept);
  }
  OK(GxB_Global_Option_set(GxB_JIT_C_COMPILER_FLAGS, "-O2"));
  CHECK(kGlobal.text_of(GrB_GLOBAL, GxB_JIT_C_COMPILER_FLAGS) == "-O2");
}

TEST_CASE("global format defaults reach new matrices") {
  double switches[GxB_NBITMAP_SWITCH] = {0, 0, 0, 0, 0, 0, 0, 0.75};
  RETURNS(GrB_INVALID_VALUE, GrB_Global_set_VOID(GrB_GLOBAL, switches, GxB_BITMAP_SWITCH, 8));
  OK(GrB_Global_set_VOID(GrB_GLOBAL, switches, GxB_BITMAP_SWITCH, sizeof switches));
  OK(GxB_Global_Option_set(GxB_FORMAT, GxB_BY_COL));
  const Matrix matrix = new_matrix(GrB_BOOL, 100, 100);
  OK(GxB_Global_Option_set_FP64_ARRAY(GxB_BITMAP_SWITCH, nullptr));
  OK(GxB_Global_Option_set(GxB_FORMAT, GxB_BY_ROW));

  CHECK(kMatrix.integer_of(matrix, GxB_FORMAT) == GxB_BY_COL);
  OK(GxB_Matrix_Option_get_FP64(matrix, GxB_BITMAP_SWITCH, switches));
  CHECK(switches[0] == 0.75);
  OK(GxB_Global_Option_get_FP64(GxB_BITMAP_SWITCH, switches));
  CHECK(switches[7] == 0.4F);
}

TEST_CASE("a bad value of a BitGB_ setting leaves the old one") {
  const Setting tiles(BitGB_TILES, "16");
  RETURNS(GrB_INVALID_VALUE, GrB_Global_set_String(GrB_GLOBAL, text("5"), BitGB_TILES));
  CHECK(error_text(GrB_Matrix{}).find("BITGB_TILES") != std::string::npos);
  CHECK(global_string(BitGB_TILES) == "16");
}
