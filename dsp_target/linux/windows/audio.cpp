#include "dsp_target/linux/audio.h"

#include "core/base/error.h"

namespace evenseat::board {

std::unique_ptr<Audio> openAudio(const CardNames& /*names*/, std::optional<int> /*outputs*/,
                                 bool /*wait*/) {
    throw Error("On Windows, the board plays through no sound card.",
                "Leave out --device and --capture, and use --render to hear what it would play.");
}

} // namespace evenseat::board
