#pragma once

namespace costs {

// Throws what it finds.
void check_thin_matrices();

}  // namespace costs
