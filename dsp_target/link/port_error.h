#pragma once

#include "core/base/error.h"

#include <cstdint>

namespace evenseat {

/// What is behind a port.
enum class PortState : std::uint8_t { Board, Absent, NoPermission, Busy, NotABoard, Failed };

/// Why no board could be greeted on a port.
class PortError : public Error {
public:
    PortError(PortState state, const std::string& cause, const std::string& remedy)
        : Error(cause, remedy), state_(state) {}

    PortState state() const { return state_; }

private:
    PortState state_;
};

} // namespace evenseat
