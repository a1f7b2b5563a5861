// Time as the device measures it.
#pragma once

#include <functional>

namespace bench {

extern const char* const kTimeUnit;

// From the first to the last of the launches that `work` makes on the plug-in's stream.
double time_on_device(const std::function<void()>& work);

}  // namespace bench
