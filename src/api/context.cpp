#include "api/context.hpp"

#include <algorithm>

#include "api/fields.hpp"

namespace bitgb {
namespace {

constinit Context world{{ObjectKind::Context, true, "GxB_CONTEXT_WORLD"}};

int allowed_threads(int wanted) { return threads_are_forbidden() ? 1 : std::max(wanted, 1); }

GrB_Info new_context(GxB_Context* handle, int arena, Caller caller = {}) {
  const auto body = [&] {
    GxB_Context& result = new_handle(handle);
    Owned<Context> context = make_owned_in<Context>(arena);
    context->kind = ObjectKind::Context;
    context->own_limits.threads = world_thread_limits().threads.load();
    context->own_limits.chunk = world_thread_limits().chunk.load();
    result = handle_of<GxB_Context>(context.release());
  };
  return guarded(body, caller);
}

}  // namespace

void reset_thread_limits() noexcept {
  world_thread_limits().threads = allowed_threads(default_thread_count());
  world_thread_limits().chunk = kDefaultChunk;
  world_thread_limits().header_arena = world_thread_limits().data_arena = 0;
  engaged_thread_limits() = nullptr;
}

// The GxB_ fields for GPUs steer SuiteSparse's back end and find none here: BitGB_DEVICE does that.
Property get_limit(const ThreadLimits& limits, int field, const char* owner) {
  switch (field) {
    case GxB_NTHREADS: return Property::integer(allowed_threads(limits.threads));
    case GxB_CHUNK: return Property::number(limits.chunk.load());
    case GxB_GPU_IDS: return {Property::Kind::Array, &builtin_type(TypeCode::Int32), 0};
    case GxB_GPU_ID: return Property::integer(-1);
    case GxB_NGPUS: return Property::integer(0);
    case GxB_ARENA_DATA: return Property::integer(limits.data_arena);
    case GxB_ARENA_HEADER: return Property::integer(limits.header_arena);
    default: fail_field(field, "read", owner);
  }
}

void set_limit(ThreadLimits& limits, int field, const Argument& value, const char* owner) {
  switch (field) {
    case GxB_NTHREADS: limits.threads = allowed_threads(value.integer()); break;
    case GxB_CHUNK: {
      const double chunk = value.real();
      limits.chunk = chunk >= 1 ? chunk : kDefaultChunk;
      break;
    }
    case GxB_GPU_IDS: value.ignore(Form::Void); break;
    case GxB_GPU_ID: value.integer(); break;
    case GxB_NGPUS:
      if (value.integer() > 0) fail(GrB_INVALID_VALUE, "set BitGB_DEVICE to use a GPU");
      break;
    case GxB_ARENA_DATA:
    case GxB_ARENA_HEADER: {
      const int arena = value.integer();
      require_arena(arena);
      (field == GxB_ARENA_DATA ? limits.data_arena : limits.header_arena) = arena;
      break;
    }
    default: fail_field(field, "set", owner);
  }
}

Property get_field(const Context& context, int field) {
  if (field == GrB_NAME) return Property::text(context.name);
  return get_limit(context.limits(), field, "a context");
}

void set_field(Context& context, int field, const Argument& value) {
  if (field != GrB_NAME) return set_limit(context.limits(), field, value, "a context");
  require_user_defined(context);
  replace_text(context.name, value.text());
}

}  // namespace bitgb

using namespace bitgb;

GxB_Context GxB_CONTEXT_WORLD = reinterpret_cast<GxB_Context>(&world);

GrB_Info GxB_Context_new(GxB_Context* context) { return new_context(context, Arenas{}.header); }

GrB_Info GxB_Context_new_arena(GxB_Context* context, int header_arena) {
  return new_context(context, header_arena);
}

GrB_Info GxB_Context_free(GxB_Context* object) {
  const Context* context = object != nullptr ? live(*object) : nullptr;
  if (context != nullptr && engaged_thread_limits() == &context->own_limits) {
    engaged_thread_limits() = nullptr;
  }
  return free_object(object);
}

GrB_Info GxB_Context_engage(GxB_Context context) {
  return guarded([&] {
    const Context& engaged = required(context, "the context");
    engaged_thread_limits() = engaged.predefined ? nullptr : &engaged.own_limits;
  });
}

GrB_Info GxB_Context_disengage(GxB_Context context) {
  return guarded([&] {
    const Context* named = nullable(context, "the context");
    const ThreadLimits*& engaged = engaged_thread_limits();
    if (named != nullptr && !named->predefined && engaged != nullptr &&
        engaged != &named->own_limits) {
      fail(GrB_INVALID_VALUE, "this thread has engaged another context");
    }
    engaged = nullptr;
  });
}
