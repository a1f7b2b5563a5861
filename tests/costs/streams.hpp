#pragma once

namespace costs {

// Throws what it finds.
void check_streams();

}  // namespace costs
