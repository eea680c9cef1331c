#include "app/actions/filter_route.h"

#include "app/actions/devices.h"
#include "app/formats/export/channel_sheet.h"
#include "core/base/error.h"
#include "core/playback/board_filters.h"
#include "dsp_target/link/board_link.h"
#include "dsp_target/link/board_text.h"

namespace evenseat {
namespace {

std::vector<LikelyCause> askBoard(const std::string& port, const Filters& filters) {
    if (port.empty())
        return {};
    BoardLink board(QString::fromStdString(port));
    const dsp::BoardStatus status = board.status();
    if (status.playing().empty())
        throw Error("The board holds no filters.", "Push the design first.");
    if (status.mode == dsp::BoardMode::Muted)
        throw Error("The board is muted.", "Enable it, then verify again.");
    if (!status.meters.audioRunning)
        throw Error("The board's audio is not running.", "Start the board with its sound card.");

    std::vector<LikelyCause> causes;
    if (status.mode == dsp::BoardMode::Bypassed)
        causes.push_back({"board_bypassed", "The board says that it is bypassed. Enable it."});
    if (status.playing().digest ==
        dsp::digestOf(fitToBoard(filters, int(board.info().rateHz)).view()))
        return causes;
    const std::string other = "The board holds other filters, named \"" +
                              toText(status.playing().name).toStdString() + "\"";
    if (hasCrossovers(filters))
        throw Error(other + ", which may not protect these speakers from the test signal.",
                    "Push this design first.");
    causes.push_back({"other_design", other + ". Push this design."});
    return causes;
}

void requireOutputForEachSpeaker(const DeviceInfo& device, const Filters& filters) {
    if (device.outputs < filters.outputs())
        throw Error("Nothing confirms that the design's crossovers are playing, and " +
                        device.name + " has too few outputs to play them itself.",
                    "Connect the board. Or enter the crossovers in your processor, and confirm "
                    "that with Through a processor, or --through-processor.");
}

} // namespace

FilterRoute openFilterRoute(const Filters& filters, const VerifySetup& setup) {
    if (setup.plan.outputDevice.empty())
        throw Error("The project does not say which sound card feeds the board.", "Choose one.");
    MeasurePlan direct = setup.plan;
    direct.boardPort.clear();
    auto laptop = openPlanDevice(direct);
    const DeviceInfo info = laptop->info();
    if (info.simulated) // its own rate may be too low for an engine
        return {renderInto(std::move(laptop), filters, setup.fedInputs),
                std::max<double>(info.defaultRateHz, dsp::minRateHz), true};
    const std::optional<double> rateHz = setup.plan.settings.rateHz;
    if (playsHereForSafety(filters, setup)) {
        requireOutputForEachSpeaker(info, filters);
        return {renderInto(std::move(laptop), filters, setup.fedInputs), rateHz, true};
    }
    auto causes = askBoard(setup.throughProcessor ? std::string() : setup.plan.boardPort, filters);
    return {feedInputs(std::move(laptop), setup.fedInputs), rateHz, false, std::move(causes)};
}

Band widestSafeBand(const Cabin& cabin) {
    Band band = cabin.speakers.at(0).safeBand;
    for (const Speaker& speaker : cabin.speakers)
        band = {std::min(band.lowHz, speaker.safeBand.lowHz),
                std::max(band.highHz, speaker.safeBand.highHz)};
    return band;
}

Audio audioForInputs(const Samples& signal, int rateHz, const std::vector<int>& fedInputs) {
    Audio audio{rateHz, std::vector(dsp::maxInputs, Samples(signal.size()))};
    for (const int input : fedInputs)
        audio.channels.at(input - 1) = signal;
    return audio;
}

} // namespace evenseat
