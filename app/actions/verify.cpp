#include "app/actions/verify.h"

#include "app/actions/filter_route.h"
#include "app/actions/measure.h"
#include "app/formats/export/channel_sheet.h"
#include "core/base/error.h"
#include "core/verify/full_range.h"
#include "core/verify/upper_range.h"
#include "dsp_target/engine/filter_set.h"
#include "measurement/device/devices.h"

namespace evenseat {
namespace {

/// To a take, the filters with all their speakers are one speaker.
MeasurePlan planThroughFilters(const VerifySetup& setup) {
    if (setup.fedInputs.empty() || std::ranges::min(setup.fedInputs) < 1 ||
        std::ranges::max(setup.fedInputs) > dsp::maxInputs)
        throw Error("The filters have inputs 1 and 2.", "Feed one of them, or both.");
    MeasurePlan plan = setup.plan;
    plan.cabin.speakers = {{1, "The sound through the filters", widestSafeBand(plan.cabin)}};
    plan.boardPort.clear();
    plan.testFileBands.clear();
    // Only levels are compared, so the takes need no loopback to time them against each other.
    const bool sharedClock = plan.settings.timing.mode == TimingMode::SharedClock;
    plan.settings.timing = {sharedClock ? TimingMode::SharedClock : TimingMode::AcousticReference};
    return plan;
}

VerifyResult judge(const Project& project, const VerifySetup& setup, const TakeResult& take,
                   const Measurement& heardBefore, const std::vector<LikelyCause>& boardCauses) {
    throwIfRefused(take.report);
    Measurement heard = mergeTake(heardBefore, take);
    Verification verification =
        compareWithPrediction(prepareBass(heard), prepareBass(project.requireMeasurement()),
                              project.requireFilters(), setup.fedInputs, project.settings.band);
    if (project.settings.range == DesignRange::Full || hasCrossovers(project.requireFilters())) {
        checkUpperRange(verification, heard, project.requireMeasurement(), project.requireFilters(),
                        setup.fedInputs);
        verification.fullRange =
            compareFullRange(heard, project.requireMeasurement(), project.requireFilters(),
                             setup.fedInputs, verification.band);
    }
    // What the board reports replaces the causes that were guessed from the sound.
    if (!boardCauses.empty())
        verification.causes = boardCauses;
    const bool simulated = heard.origin == Origin::Simulated;
    return {std::move(heard), take.report, std::move(verification), simulated};
}

} // namespace

bool playsHereForSafety(const Filters& filters, const VerifySetup& setup) {
    return hasCrossovers(filters) && setup.plan.boardPort.empty() && !setup.throughProcessor;
}

VerifySetup defaultVerifySetup(const Project& project) {
    const Cabin& cabin = project.requireMeasurement().cabin;
    VerifySetup setup{project.plan()};
    if (!project.hasPlan()) {
        std::vector<Placement>& microphones = setup.plan.takes.emplace_back().microphones;
        for (const Position& position : cabin.positions)
            microphones.push_back({position.number, position.number});
        if (project.isSimulated())
            setup.plan.outputDevice = setup.plan.inputDevice = simulatedDeviceInfo().name;
    }
    if (!setup.plan.boardPort.empty() || (project.filters && project.filters->inputs() == 1))
        setup.fedInputs = {1};
    return setup;
}

VerifyResult verify(const Project& project, const VerifySetup& setup, const Progress& progress,
                    const Measurement& heardBefore) {
    const Filters& filters = project.requireFilters();
    MeasurePlan plan = planThroughFilters(setup);
    for (const Placement& microphone : plan.takes.at(setup.takeIndex).microphones)
        project.requireMeasurement().cabin.positionIndex(microphone.position);

    const FilterRoute route = openFilterRoute(filters, setup);
    plan.settings.rateHz = route.rateHz;
    if (route.device->info().simulated)
        plan.settings.order.reset();
    VerifyResult result =
        judge(project, setup, runTake(*route.device, plan, setup.takeIndex, progress), heardBefore,
              route.boardCauses);
    result.playedOnComputer = route.playsHere;
    return result;
}

std::shared_ptr<const StoredVerification>
toStored(const VerifyResult& result, const Project& project, const VerifySetup& setup) {
    return std::make_shared<const StoredVerification>(
        StoredVerification{digestOf(project.requireFilters()), QDateTime::currentDateTimeUtc(),
                           result.simulated || project.isSimulated(), result.playedOnComputer,
                           setup.fedInputs, result.verification});
}

void saveVerifyTestFile(const VerifySetup& setup, const QString& path) {
    const Audio audio = testFileOf(planThroughFilters(setup));
    writeWav(path, audioForInputs(audio.channels.front(), audio.rateHz, setup.fedInputs));
}

VerifyResult verifyRecording(const Project& project, const VerifySetup& setup, const QString& path,
                             const Progress& progress) {
    project.requireFilters();
    MeasurePlan plan = planThroughFilters(setup);
    Recording recording = readRecording(path, progress);
    if (recording.label) {
        if (!hasSpeakersOf(plan, *recording.label))
            throw Error("The recording is of a test file for measuring, not for verifying.",
                        "Save the test signal for verifying, and record that.");
        adoptTestFile(plan, *recording.label);
    }
    useSoleMicrophone(recording, plan, plan.takes.at(setup.takeIndex));
    const TakeResult take =
        takeFromRecording(std::move(recording), plan, setup.takeIndex, progress);
    return judge(project, setup, take, {}, {});
}

} // namespace evenseat
