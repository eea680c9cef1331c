#include "dsp_target/link/port_hold.h"

namespace evenseat {

// Holding a COM port would lock out every BoardLink, this program's too.
PortHold::PortHold(const QString& /*path*/) {}
PortHold::~PortHold() = default;

} // namespace evenseat
