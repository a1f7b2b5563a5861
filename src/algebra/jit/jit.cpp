#include "algebra/jit/jit.hpp"

#include "algebra/jit/cache.hpp"
#include "algebra/jit/settings.hpp"
#include "algebra/jit/source.hpp"

namespace bitgb::jit {
namespace {

bool is_complete(SourceText source) {
  return source.name != nullptr && source.definition != nullptr;
}

}  // namespace

size_t size_of_type(SourceText type) {
  if (!is_complete(type)) {
    fail(GrB_INVALID_VALUE, "a type needs a size above 0, or else a name and a C definition");
  }
  Module module = module_for(type.name, type_source(type), GrB_INVALID_VALUE);
  const size_t size = *static_cast<const size_t*>(symbol_in(module, kSizeSymbol));
  if (size == 0) fail(GrB_INVALID_VALUE, "the type %s has a size of 0", type.name);
  return size;
}

CompiledLoops compile_operator(const Operator& op) {
  if (!is_complete(op.source)) {
    fail(GrB_NULL_POINTER, "the function is null, and no name and C definition stand in for it");
  }
  for (const Type* type : {op.z_type, op.x_type, op.y_type, op.theta_type}) {
    if (type == nullptr || type->predefined || is_complete(type->source)) continue;
    fail(GrB_NULL_POINTER,
         "%s is given only as C source, so %.128s needs a C name and definition too",
         op.source.name, type_name(*type));
  }
  Module module = module_for(op.source.name, operator_source(op), GrB_NULL_POINTER);
  CompiledLoops loops;
  loops.loop = reinterpret_cast<decltype(loops.loop)>(symbol_in(module, kLoopSymbol));
  if (has_fold(op))
    loops.fold = reinterpret_cast<decltype(loops.fold)>(symbol_in(module, kFoldSymbol));
  return loops;
}

void reset() noexcept {
  reset_settings();
  forget_modules();
}

}  // namespace bitgb::jit
