#include "dsp_target/link/refusals.h"

#include "core/base/error.h"
#include "dsp_target/engine/rate_stages.h"

namespace evenseat {

void requireDone(dsp::Outcome outcome) {
    using dsp::Outcome;
    switch (outcome) {
    case Outcome::Done:
        return;
    case Outcome::NeedHello:
    case Outcome::OutOfOrder:
    case Outcome::Incomplete:
    case Outcome::WrongDigest:
        throw Error("The exchange with the board kept breaking off or arrived damaged.",
                    "Check its power and cable, then try again.");
    case Outcome::DoesNotFit:
        throw Error("The filters are for another sample rate or a larger board.",
                    "Push the design again.");
    case Outcome::NotFinite:
        throw Error("The board refused filters with a value that is not a finite number.",
                    "Make the design again.");
    case Outcome::StorageFailed:
        throw Error("The board could not store the change.",
                    "Check that its storage is neither full nor read-only.");
    case Outcome::EmptyPreset:
        throw Error("The board has no design in that preset.", "Push one first.");
    case Outcome::DamagedPreset:
        throw Error("That preset is damaged on the board.", "Push its design again.");
    case Outcome::Busy:
        throw Error("The board is stuck in its last change of filters.",
                    "Check its sound card, or restart it.");
    case Outcome::NoRoute:
        throw Error("The board broke off the measurement: it restarted, or lost touch and muted.",
                    "Check its power and cable, and measure again. Enable it afterwards.");
    case Outcome::AudioNotHeld:
        throw Error("This board cannot be tested while its audio runs.",
                    "Start it without its sound card, and test again.");
    default:
        throw Error("The board refused the request (code " + std::to_string(int(outcome)) + ").",
                    "Update the board and EvenSeat to the same version.");
    }
}

void requireFit(const dsp::FilterLayout& layout, const dsp::BoardInfo& board) {
    if (layout.rateHz != board.rateHz)
        throw Error("The filters are for " + std::to_string(layout.rateHz) +
                        " Hz, but the board runs at " + std::to_string(board.rateHz) + " Hz.",
                    "Push again, so that they are fitted to its rate.");

    const auto require = [](double needed, double limit, const char* what, const char* remedy) {
        if (needed > limit)
            throw Error("The design does not fit: it needs " + numberText(needed, 2) + " " + what +
                            ", and the board takes " + numberText(limit, 2) + ".",
                        remedy);
    };
    const double frameMs = 1000.0 / board.rateHz;
    const double tapMs = 1000 / dsp::lowRateHzFor(board.rateHz);
    require(layout.inputs, board.inputs, "inputs", "Use a board with more inputs.");
    require(layout.outputs, board.outputs, "outputs",
            "Design for fewer speakers, or use a board with more outputs.");
    require(layout.latencyFrames() * frameMs, board.maxLatencyFrames * frameMs, "ms of latency",
            "Design with less latency.");
    require(layout.bassTaps * tapMs, board.maxBassTaps * tapMs, "ms of bass filter",
            "Design shorter filters.");
    require(layout.driverTaps, board.maxDriverTaps, "taps of driver correction",
            "Shorten the driver correction, or leave it out.");
}

} // namespace evenseat
